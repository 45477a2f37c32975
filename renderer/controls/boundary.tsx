import { CircleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { problemOf, type Problem } from '../../shared/problem';
import { Button } from './button';
import { Blank } from './notice';

/** Keeps a fault in one pane from blanking the window. */
export class Boundary extends Component<{ children: ReactNode }, { problem: Problem | null }> {
  override state: { problem: Problem | null } = { problem: null };

  static getDerivedStateFromError(error: unknown): { problem: Problem } {
    return { problem: problemOf(error) };
  }

  override render(): ReactNode {
    const { problem } = this.state;
    if (!problem) return this.props.children;
    return (
      <Blank
        icon={CircleAlert}
        title={`This could not be shown: ${problem.message}`}
        actions={<Button onPress={() => this.setState({ problem: null })}>Try again</Button>}
      >
        {problem.next}
      </Blank>
    );
  }
}
