import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert, CircleCheck, Info, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { problemOf, type Problem } from '../../shared/problem';
import { Button, Spinner } from './button';
import './notice.css';

export type Tone = 'neutral' | 'accent' | 'good' | 'caution' | 'bad';

const ICONS: Record<Tone, LucideIcon> = {
  neutral: Info,
  accent: Info,
  good: CircleCheck,
  caution: TriangleAlert,
  bad: CircleAlert,
};

interface NoticeProps {
  tone: Tone;
  role?: 'alert';
  actions?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone, role, actions, children }: NoticeProps): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className="notice" data-tone={tone} role={role}>
      <Icon aria-hidden />
      <div className="grow">{children}</div>
      {actions && <div className="notice-actions row">{actions}</div>}
    </div>
  );
}

export function ProblemNotice({
  problem,
  tone = 'bad',
  actions,
}: {
  problem: Problem;
  tone?: Tone;
  actions?: ReactNode;
}): ReactNode {
  return (
    <Notice tone={tone} role="alert" actions={actions}>
      <strong>{problem.message}</strong> {problem.next}
    </Notice>
  );
}

interface BlankProps {
  icon: LucideIcon;
  title: string;
  /** What to do next. */
  children: ReactNode;
  actions?: ReactNode;
}

/** Fills a pane that has nothing to show. */
export function Blank({ icon: Icon, title, children, actions }: BlankProps): ReactNode {
  return (
    <div className="blank">
      <Icon aria-hidden />
      <p>
        <strong>{title}</strong>
      </p>
      <div className="faint">{children}</div>
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}

/** Stands in for an answer that has not come, or has failed. */
export function Pending({
  query,
  doing,
  actions,
}: {
  query: Pick<UseQueryResult, 'error' | 'refetch'>;
  doing: string;
  actions?: ReactNode;
}): ReactNode {
  if (!query.error) {
    return (
      <div className="blank blank-waiting faint" role="status">
        <Spinner />
        {doing}…
      </div>
    );
  }
  const { message, next } = problemOf(query.error);
  return (
    <Blank
      icon={CircleAlert}
      title={message}
      actions={actions ?? <Button onPress={() => void query.refetch()}>Try again</Button>}
    >
      <span role="alert">{next}</span>
    </Blank>
  );
}

export function Tag({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="tag" data-tone={tone}>
      {children}
    </span>
  );
}
