// More lines around a file's hunks, taken from the file itself.
import { splitLines, type ByteString } from '../../shared/bytes';
import { readLine, type DiffFile, type DiffHunk, type DiffLine } from './model';

export interface Preimage {
  lines: Pick<DiffLine, 'text' | 'remark'>[];
  /** The index at which each hunk stands. */
  starts: number[];
}

/** Gap `n` lies before hunk `n`, and the last after all hunks. Each has opened by so many lines at its edges. */
export type OpenedGaps = readonly number[];

/** Bounds the search in a file of near-identical lines. */
const MAX_COMPARISONS = 5_000_000;

function locate(hunk: DiffHunk, lines: Preimage['lines'], earliest: number, expected: number): number | null {
  const wanted = hunk.lines.filter(({ kind }) => kind !== 'added');
  let comparisons = 0;
  const fits = (start: number): boolean =>
    start >= earliest &&
    start + wanted.length <= lines.length &&
    wanted.every(({ text }, index) => ++comparisons > 0 && lines[start + index]?.text === text);
  const near = Math.min(expected, lines.length);
  for (let distance = 0; distance <= lines.length && comparisons < MAX_COMPARISONS; distance++) {
    const start = [near + distance, near - distance].find(fits);
    if (start !== undefined) return start;
  }
  return null;
}

/** Null if some hunk is not in this content, whose other lines would then only mislead. */
export function placeHunks(file: DiffFile, content: ByteString): Preimage | null {
  const lines = splitLines(content).map(readLine);
  const starts: number[] = [];
  let [earliest, offset] = [0, 0];
  for (const hunk of file.hunks) {
    const start = locate(hunk, lines, earliest, hunk.oldStart - 1 + offset);
    if (start === null) return null;
    starts.push(start);
    [earliest, offset] = [start + hunk.oldCount, start - (hunk.oldStart - 1)];
  }
  return { lines, starts };
}

/** The hunks widened, and numbered as in the real file. */
export function widenHunks({ hunks }: DiffFile, { lines, starts }: Preimage, opened: OpenedGaps): DiffHunk[] {
  const context = (from: number, to: number): DiffLine[] =>
    lines
      .slice(from, to)
      .map((line) => ({ ...line, kind: 'context', oldNumber: null, newNumber: null, source: null }));
  let [shownTo, growth] = [0, 0];
  return hunks.map((hunk, index) => {
    const start = starts[index] ?? 0;
    const end = start + hunk.oldCount;
    const from = Math.max(shownTo, start - (opened[index] ?? 0));
    shownTo = Math.min(starts[index + 1] ?? lines.length, end + (opened[index + 1] ?? 0));
    const [oldStart, newStart] = [from + 1, from + 1 + growth];
    let [oldNumber, newNumber] = [oldStart, newStart];
    const widened = [...context(from, start), ...hunk.lines, ...context(end, shownTo)].map((line) => ({
      ...line,
      oldNumber: line.kind === 'added' ? null : oldNumber++,
      newNumber: line.kind === 'deleted' ? null : newNumber++,
    }));
    growth = newNumber - oldNumber;
    return { ...hunk, oldStart, newStart, oldCount: shownTo - from, lines: widened };
  });
}

/** How many lines of the file lie unseen before hunk `index`. */
export function hiddenBefore(hunks: DiffHunk[], index: number, lineCount = 0): number {
  const before = hunks[index - 1];
  return Math.max(
    0,
    (hunks[index]?.oldStart ?? lineCount + 1) - (before ? before.oldStart + before.oldCount : 1),
  );
}
