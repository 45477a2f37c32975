// Which words of a changed line are what changed.
import { diffArrays } from 'diff';
import type { DiffHunk, DiffLine } from './model';
import { changesOf, type Change } from './rows';
import type { Span } from './spans';

/** Up to this many lines are compared as one text, which follows words through a rewrapped paragraph. */
const MAX_LINES_TOGETHER = 24;
const MAX_CHARACTERS = 4000;
const MAX_EDITS = 120;
/** With less than this share in common, the lines are simply different, and marks would be noise. */
const MIN_LIKENESS = 0.5;

const TOKEN = /[\p{L}\p{N}\p{M}_]+|[ \t]+|./gsu;

const known = new WeakMap<DiffLine, Span[]>();

interface Token {
  text: string;
  line: DiffLine;
  from: number;
}

function tokensOf(lines: DiffLine[]): Token[] {
  return lines.flatMap((line) =>
    [...line.text.matchAll(TOKEN)].map(({ 0: text, index }) => ({ text, line, from: index })),
  );
}

function weigh(tokens: Token[]): number {
  return tokens.reduce((sum, { text }) => sum + text.trim().length, 0);
}

function mark({ text, line, from }: Token): void {
  const spans = known.get(line) ?? [];
  const last = spans.at(-1);
  if (last && line.text.slice(last.to, from).trim() === '') last.to = from + text.length;
  else spans.push({ from, to: from + text.length, style: 'changed' });
}

/** Returns whether the two sides were alike enough to mark. */
function compare(deleted: DiffLine[], added: DiffLine[]): boolean {
  const lines = [...deleted, ...added];
  for (const line of lines) known.set(line, []);
  if (lines.reduce((sum, { text }) => sum + text.length, 0) > MAX_CHARACTERS) return false;
  const [before, after] = [tokensOf(deleted), tokensOf(added)];
  const edits = diffArrays(before, after, {
    comparator: (a, b) => a.text === b.text,
    maxEditLength: MAX_EDITS,
  });
  if (!edits) return false;
  const changed = edits.filter((edit) => edit.added || edit.removed).flatMap(({ value }) => value);
  if (weigh(changed) > (1 - MIN_LIKENESS) * (weigh(before) + weigh(after))) return false;
  changed.forEach(mark);
  return true;
}

function comparePair({ lines }: DiffHunk, { start, middle, end }: Change, row: number): void {
  const [deleted, added] = [lines[start + row], lines[middle + row]];
  if (deleted && added && start + row < middle && middle + row < end) compare([deleted], [added]);
}

export function changedWords(hunk: DiffHunk, index: number): Span[] {
  const line = hunk.lines[index];
  const change = changesOf(hunk)[index];
  if (!line || !change || change.start === change.middle || change.middle === change.end) return [];
  const { start, middle, end } = change;
  if (known.has(line)) return known.get(line) ?? [];
  if (end - start > MAX_LINES_TOGETHER) comparePair(hunk, change, index - (index < middle ? start : middle));
  else if (!compare(hunk.lines.slice(start, middle), hunk.lines.slice(middle, end))) {
    for (let row = 0; row < middle - start; row++) comparePair(hunk, change, row);
  }
  return known.get(line) ?? [];
}
