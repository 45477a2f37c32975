import { diffArrays } from 'diff';
import { useMemo, type ReactNode } from 'react';
import { DiffRows } from './diff-rows';
import type { DiffHunk, DiffLine } from './model';
import { rowsOf } from './rows';
import './comparison.css';

const MAX_ROWS = 200;

interface Passage {
  title: string;
  /** The number of its first line. */
  start: number;
  text: string;
}

function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n', MAX_ROWS + 1);
}

function compare(left: string[], oldStart: number, right: string[], newStart: number): DiffHunk {
  let [oldNumber, newNumber] = [oldStart, newStart];
  const lines = diffArrays(left.slice(0, MAX_ROWS), right.slice(0, MAX_ROWS)).flatMap(
    ({ added, removed, value }) =>
      value.map((text): DiffLine => ({
        kind: added ? 'added' : removed ? 'deleted' : 'context',
        text,
        oldNumber: added ? null : oldNumber++,
        newNumber: removed ? null : newNumber++,
        source: null,
        remark: null,
      })),
  );
  return { heading: '', oldStart, newStart, oldCount: left.length, lines };
}

/** Two passages of a file side by side, neither of which comes from the other. */
export function Comparison({
  path,
  left,
  right,
}: {
  path: string;
  left: Passage;
  right: Passage;
}): ReactNode {
  const { hunk, rows, cut } = useMemo(() => {
    const [before, after] = [linesOf(left.text), linesOf(right.text)];
    const compared = compare(before, left.start, after, right.start);
    return {
      hunk: compared,
      rows: rowsOf(compared, true),
      cut: Math.max(before.length, after.length) > MAX_ROWS,
    };
  }, [left.text, left.start, right.text, right.start]);
  return (
    <div className="mismatch">
      <div className="mismatch-head caption">
        <span>{left.title}</span>
        <span>{right.title}</span>
      </div>
      <DiffRows path={path} hunk={hunk} rows={rows} />
      {cut && <p className="caption">Only the first {MAX_ROWS} lines are shown.</p>}
    </div>
  );
}
