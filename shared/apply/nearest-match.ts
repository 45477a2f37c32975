// For showing a failed hunk beside the file. Planning never needs it, so it is worked out on demand.
import { splitLines, type ByteString } from '../bytes';
import type { Hunk } from '../patch/types';
import type { FileOutcome } from './outcome';

export interface NearestMatch {
  /** The number of the first of `lines` in the file, from 1. */
  line: number;
  /** As many lines as were expected, or fewer where the file ends. */
  lines: ByteString[];
  /** How many of them equal the expected line in that place, whitespace aside. 0 if nothing is like it. */
  agreeing: number;
}

export interface Mismatch {
  /** Its position among the file's hunks, from 0. */
  index: number;
  hunk: Hunk;
  expected: ByteString[];
  nearest: NearestMatch;
}

/** A line that the hunk repeats more often says little about where it belongs, and would cost much. */
const MOST_VOTES = 8;

function withoutWhitespace(line: ByteString): ByteString {
  return line.replace(/[ \t\r\n]+/g, '');
}

/** The stretch of the file most like `expected`; of equally good ones, the closest to line `near`. */
export function nearestMatch(
  content: ByteString,
  expected: readonly ByteString[],
  near: number,
): NearestMatch {
  const lines = splitLines(content);
  const keys = expected.map(withoutWhitespace);
  const places = new Map<ByteString, number[]>();
  keys.forEach((key, index) => {
    const known = places.get(key) ?? [];
    if (known.length < MOST_VOTES) places.set(key, [...known, index]);
  });
  // Each line of the file votes for the starts that would put it under an equal line. Long lines weigh more.
  const votes = new Map<number, number>();
  lines.forEach((line, index) => {
    const key = withoutWhitespace(line);
    for (const place of places.get(key) ?? [])
      votes.set(index - place, (votes.get(index - place) ?? 0) + 1 + Math.min(key.length, 12));
  });
  let best = Math.min(near - 1, lines.length - expected.length);
  let most = 0;
  for (const [start, count] of votes) {
    const closer = Math.abs(start + 1 - near) < Math.abs(best + 1 - near);
    if (count > most || (count === most && closer)) [best, most] = [start, count];
  }
  const first = Math.max(best, 0);
  const agreeing = keys.filter((key, index) => key === withoutWhitespace(lines[best + index] ?? '\0')).length;
  return { line: first + 1, lines: lines.slice(first, first + expected.length), agreeing };
}

/** Each hunk of the file that failed, with what it expected beside what is there. */
export function mismatchesOf({ patch, before, hunks }: FileOutcome): Mismatch[] {
  return hunks.flatMap((outcome, index) => {
    const hunk = patch.hunks[index];
    if (outcome.placed || !hunk) return [];
    const { expected } = outcome;
    return { index, hunk, expected, nearest: nearestMatch(before, expected, hunk.oldStart) };
  });
}
