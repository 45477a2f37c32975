// The lines that divide the body of a patch mail. Each test takes a line with its line end.
import { isSpace, type ByteString } from '../bytes';

const PATCH_START = /^(?:diff -|Index: |--- (?![ \t\r\n])|---[ \t\r]*\n)/;

/** Git ends the commit message at the first such line. */
export function startsPatch(line: ByteString): boolean {
  return PATCH_START.test(line);
}

const SHORTEST_SCISSORS = 8;

/**
 * A line such as `-- >8 -- cut here --`. It needs a pair of scissors, and its perforation (dashes,
 * scissors and the gaps after them) must be over a third of the line and less than half gaps.
 */
export function isScissors(line: ByteString): boolean {
  if (!/>8|8<|>%|%</.test(line)) return false;
  const text = line.split('\0', 1)[0] ?? '';
  let marks = 0;
  let gaps = 0;
  let scissors = false;
  for (const [, mark = '', gap = ''] of text.matchAll(/(-|>[8%]|[8%]<)([ \t\r\n]*)/g)) {
    marks += mark.length;
    gaps += gap.length;
    scissors ||= mark !== '-';
  }
  let first = 0;
  let last = text.length - 1;
  while (isSpace(text.charCodeAt(first))) first++;
  while (isSpace(text.charCodeAt(last))) last--;
  // Scissors at the very end count as one column.
  const width = last - first + 1 - Number(/(?:^|[^>])[8%]<$|>[8%]$/.test(text.slice(first, last + 1)));
  return scissors && width >= SHORTEST_SCISSORS && width < (marks + gaps) * 3 && gaps < marks;
}
