import type { ReactNode } from 'react';
import type { ConflictView } from '../../shared/api/resolution';
import { Comparison } from '../diff/comparison';
import { shortId } from '../format/words';
import { useCall } from '../service/calls';
import { Exact } from '../text/text';

const MOST_CHARACTERS = 100_000;

/** Names the commits of the target branch that last changed the lines, or without a conflict the file. */
export function ChangedBy({
  seriesId,
  path,
  conflict,
}: {
  seriesId: string;
  path: string;
  conflict?: ConflictView;
}): ReactNode {
  // Lines that the branch has deleted are found by their neighbours.
  const lines = (conflict ? conflict.ours || conflict.before + conflict.after : '').slice(0, MOST_CHARACTERS);
  const commits =
    useCall('getLineHistory', { seriesId, path, lines, near: conflict?.lines.ours ?? 1 }).data ?? [];
  if (commits.length === 0) return null;
  return (
    <div className="changed-by">
      <span className="caption">Last changed by</span>
      <ul>
        {commits.map(({ id, subject, author }) => (
          <li key={id} className="clip" title={`${subject} (${author})`}>
            <code>{shortId(id)}</code> {subject} <span className="faint">{author}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Excerpt({ title, text }: { title: string; text: string }): ReactNode {
  return (
    <section className="conflict-excerpt" aria-label={title}>
      <p className="caption">{title}</p>
      {text === '' ? (
        <p className="faint">No lines.</p>
      ) : (
        <pre>
          <Exact text={text} />
        </pre>
      )}
    </section>
  );
}

interface Props {
  path: string;
  conflict: ConflictView;
  withBase: boolean;
}

export function Sides({ path, conflict, withBase }: Props): ReactNode {
  const { before, ours, theirs, after, lines } = conflict;
  const { base, earlier } = conflict;
  return (
    <div className="conflict-columns">
      <div className="conflict-comparison" role="group" aria-label="The two sides" tabIndex={0}>
        <Comparison
          path={path}
          left={{ title: 'Your branch', start: lines.ours, text: before + ours + after }}
          right={{ title: 'The patch', start: lines.theirs, text: before + theirs + after }}
        />
      </div>
      {(withBase || earlier !== null) && (
        <div className="conflict-excerpts" role="group" aria-label="Other versions" tabIndex={0}>
          {withBase && <Excerpt title="The base, which the patch was made from" text={base} />}
          {earlier !== null && <Excerpt title="How you resolved this before" text={earlier} />}
        </div>
      )}
    </div>
  );
}
