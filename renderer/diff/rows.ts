import type { DiffHunk } from './model';

/** Deleted lines from `start`, then the lines added in their place from `middle` up to `end`. */
export interface Change {
  start: number;
  middle: number;
  end: number;
}

/** Indexes into a hunk's lines: one when unified; old and new when side by side, with -1 for a blank. */
export type Row = number[];

const changes = new WeakMap<DiffHunk, (Change | null)[]>();

/** For each line, the change that it is part of. */
export function changesOf(hunk: DiffHunk): (Change | null)[] {
  const known = changes.get(hunk);
  if (known) return known;
  let current: Change | null = null;
  const found = hunk.lines.map(({ kind }, index) => {
    if (kind === 'context') return (current = null);
    if (!current || (kind === 'deleted' && current.middle < current.end))
      current = { start: index, middle: index, end: index };
    if (kind === 'deleted') current.middle++;
    current.end++;
    return current;
  });
  changes.set(hunk, found);
  return found;
}

export function rowsOf(hunk: DiffHunk, sideBySide: boolean): Row[] {
  if (!sideBySide) return hunk.lines.map((_, index) => [index]);
  return changesOf(hunk).flatMap((change, index) => {
    if (!change) return [[index, index]];
    const { start, middle, end } = change;
    if (index !== start) return [];
    return Array.from({ length: Math.max(middle - start, end - middle) }, (_, row) => [
      start + row < middle ? start + row : -1,
      middle + row < end ? middle + row : -1,
    ]);
  });
}
