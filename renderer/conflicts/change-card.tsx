import { useMemo, type ReactNode } from 'react';
import type { ShownChange } from '../../shared/api/resolution';
import { DiffRows } from '../diff/diff-rows';
import { Path } from '../diff/file-parts';
import { readDiff } from '../diff/model';
import { rowsOf } from '../diff/rows';

export function ChangeCard({ change: { path, hunks, remark } }: { change: ShownChange }): ReactNode {
  const read = useMemo(
    () =>
      (readDiff(`--- a/file\n+++ b/file\n${hunks}`).files[0]?.hunks ?? []).map((hunk) => ({
        // The repository's own rules for whitespace are not known here.
        hunk: { ...hunk, whitespace: undefined },
        rows: rowsOf(hunk, false),
      })),
    [hunks],
  );
  return (
    <div className="card change-card">
      <div className="card-head row">
        <Path path={path} />
        {remark && <span className="faint">{remark}</span>}
      </div>
      {read.map(({ hunk, rows }, index) => (
        <DiffRows key={index} path={path} hunk={hunk} rows={rows} />
      ))}
    </div>
  );
}
