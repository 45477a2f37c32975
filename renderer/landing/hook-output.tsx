import type { ReactNode } from 'react';
import { toText } from '../../shared/utf8';
import { Button } from '../controls/button';
import { Exact } from '../text/text';
import { dismissHookOutput, useActivity } from './activity';
import './landing.css';

/** Colours and cursor movements, and a line that a CR has the next one overwrite. */
const FOR_TERMINALS = /\x1b\[[0-9;?]*[A-Za-z]|(?<=^|[\r\n])[^\r\n]*\r(?!\n)|\r/g;

export function HookOutput({ seriesId }: { seriesId: string }): ReactNode {
  const { hookOutput, doing } = useActivity(seriesId);
  const text = toText(hookOutput).replace(FOR_TERMINALS, '').trimEnd();
  if (text === '') return null;
  return (
    <section className="hook-output" aria-label="What the hooks printed">
      <div className="row">
        <span className="caption grow">What the hooks printed</span>
        {!doing && (
          <Button variant="link" onPress={() => dismissHookOutput(seriesId)}>
            Hide
          </Button>
        )}
      </div>
      <div className="hook-lines" tabIndex={0}>
        <pre>
          <Exact text={text} />
        </pre>
      </div>
    </section>
  );
}
