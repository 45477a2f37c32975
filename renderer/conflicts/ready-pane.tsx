import type { ReactNode } from 'react';
import type { Resolution } from '../../shared/api/resolution';
import { Notice } from '../controls/notice';
import { count } from '../format/words';
import { ChangeCard } from './change-card';

export function countCommits({ patches }: Resolution): number {
  return patches.filter(({ outcome }) => outcome === 'applies' || outcome === 'resolved').length;
}

/** The last look before a resolved series lands. */
export function ReadyPane({ resolution }: { resolution: Resolution }): ReactNode {
  const commits = countCommits(resolution);
  return (
    <div className="conflict-page stack" role="group" aria-label="What will land" tabIndex={0}>
      <Notice tone={commits > 0 ? 'good' : 'caution'}>
        <strong>Every conflict is settled.</strong>{' '}
        {commits > 0
          ? `Nothing has landed yet. Apply series makes ${count(commits, 'commit')} on ${resolution.branch}.`
          : 'No patch is left to land. Reopen one, or abort.'}
      </Notice>
      {resolution.patches.map(
        ({ id, number, subject, result }) =>
          result && (
            <section key={id} className="stack">
              <h3>
                Patch {number} as you resolved it: {subject}
              </h3>
              {result.changes.map((change) => (
                <ChangeCard key={change.path} change={change} />
              ))}
              {result.unshown > 0 && <p className="faint">And {count(result.unshown, 'more file')}.</p>}
            </section>
          ),
      )}
    </div>
  );
}
