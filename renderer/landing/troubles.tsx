import { diffArrays } from 'diff';
import { CircleX } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { SeriesPatch } from '../../shared/api/inbox';
import type { PatchTrouble } from '../../shared/api/landing';
import { Button } from '../controls/button';
import { DiffRows } from '../diff/diff-rows';
import { Path } from '../diff/file-parts';
import type { DiffHunk, DiffLine } from '../diff/model';
import { rowsOf } from '../diff/rows';
import { count } from '../format/words';
import './landing.css';

type FailedHunk = NonNullable<PatchTrouble['hunk']>;

const MAX_TROUBLES = 20;
const MAX_ROWS = 200;

/** What the hunk expected as the old side, and what is there as the new. */
function compare({ expected, expectedAt, found, foundAt }: FailedHunk): DiffHunk {
  const shown = (lines: string[]): string[] =>
    lines.slice(0, MAX_ROWS).map((line) => line.replace(/\n$/, ''));
  let [oldNumber, newNumber] = [expectedAt, foundAt];
  const lines = diffArrays(shown(expected), shown(found)).flatMap(({ added, removed, value }) =>
    value.map((text): DiffLine => ({
      kind: added ? 'added' : removed ? 'deleted' : 'context',
      text,
      oldNumber: added ? null : oldNumber++,
      newNumber: removed ? null : newNumber++,
      source: null,
      remark: null,
    })),
  );
  return { heading: '', oldStart: expectedAt, newStart: foundAt, oldCount: expected.length, lines };
}

function Mismatch({ path, failed }: { path: string; failed: FailedHunk }): ReactNode {
  const hunk = useMemo(() => compare(failed), [failed]);
  const rows = useMemo(() => rowsOf(hunk, true), [hunk]);
  return (
    <div className="mismatch">
      <div className="mismatch-head caption">
        <span>The patch expects, at line {failed.expectedAt}</span>
        <span>
          {failed.found.length > 0
            ? `Your branch has, at line ${failed.foundAt}`
            : 'Your branch has nothing like it'}
        </span>
      </div>
      <DiffRows path={path} hunk={hunk} rows={rows} />
      {failed.expected.length > MAX_ROWS && (
        <p className="trouble-reason faint">The first {MAX_ROWS} lines are shown.</p>
      )}
    </div>
  );
}

interface Props {
  troubles: PatchTrouble[];
  patches: SeriesPatch[];
  onShow: (patchId: string) => void;
}

export function Troubles({ troubles, patches, onShow }: Props): ReactNode {
  return (
    <>
      {troubles.slice(0, MAX_TROUBLES).map(({ patchId, path, reason, hunk }, index) => (
        <div key={index} className="card trouble" role="group" aria-label="Why it does not apply">
          <div className="card-head row">
            <CircleX aria-hidden />
            <h3>
              Patch {patches.find(({ id }) => id === patchId)?.number}
              {hunk && `, hunk ${hunk.number}`}
            </h3>
            {path !== null && <Path path={path} />}
            <span className="grow" />
            <Button variant="link" onPress={() => onShow(patchId)}>
              Go to the patch
            </Button>
          </div>
          <p className="trouble-reason">{reason}</p>
          {hunk && <Mismatch path={path ?? ''} failed={hunk} />}
        </div>
      ))}
      {troubles.length > MAX_TROUBLES && (
        <p className="faint">And {count(troubles.length - MAX_TROUBLES, 'more failure')}.</p>
      )}
    </>
  );
}
