import type { ReactNode } from 'react';
import type { Prerequisite } from '../../shared/api/inbox';
import { openSeries } from '../app/place';
import { Button } from '../controls/button';
import { Notice } from '../controls/notice';
import { count, shortId } from '../format/words';
import { Commits } from '../landing/commits';
import { Troubles } from '../landing/troubles';
import { CoverLetter } from '../replies/cover-letter';
import { Notes } from './notes';
import { useOpenSeries } from './open-series';
import type { Jump } from './outline';

function Prerequisites({ prerequisites }: { prerequisites: Prerequisite[] }): ReactNode {
  const holders = new Map(
    prerequisites.flatMap(({ series }) => (series ? [[series.id, series.subject] as const] : [])),
  );
  const unknown = prerequisites.filter(({ series }) => !series).map(({ patchId }) => shortId(patchId));
  return (
    <>
      {[...holders].map(([id, subject]) => (
        <Notice
          key={id}
          tone="neutral"
          actions={
            <Button variant="link" onPress={() => openSeries(id)}>
              Open it
            </Button>
          }
        >
          Builds on the series <strong>{subject}</strong>
        </Notice>
      ))}
      {unknown.length > 0 && (
        <Notice tone="neutral">
          Builds on {count(unknown.length, 'patch', 'patches')} not found in your mail, with the patch-id{' '}
          <code>{unknown.join(', ')}</code>
        </Notice>
      )}
    </>
  );
}

/** What stands above the patches: how the landing went or would go, and the cover letter. */
export function Summary({ jump }: { jump: Jump }): ReactNode {
  const { series, preview } = useOpenSeries();
  return (
    <div className="stack summary">
      {preview?.landing && (
        <section className="card" aria-label="New commits">
          <h3 className="card-head">
            {count(preview.landing.commits.length, 'new commit')} on {preview.landing.branch}
          </h3>
          <Commits commits={preview.landing.commits} />
        </section>
      )}
      {preview && !preview.landing && (
        <Troubles
          troubles={preview.troubles}
          patches={series.patches}
          onShow={(id) => jump(({ key }) => key === id)}
        />
      )}
      <Notes notes={series.notes} />
      <Prerequisites prerequisites={series.prerequisites} />
      {series.cover && <CoverLetter text={series.cover.text} />}
      {series.baseCommit && !series.cover?.text.includes(series.baseCommit) && (
        <p className="faint">
          The author’s base is <code>{shortId(series.baseCommit)}</code>.
        </p>
      )}
    </div>
  );
}
