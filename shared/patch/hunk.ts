import { splitLines, type ByteString } from '../bytes';
import type { Cursor } from './cursor';
import type { Hunk } from './types';

const RANGES = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/;
/** "\ No newline at end of file" is translated; no translation is shorter than this. */
const SHORTEST_MARKER = 12;

const LF = 0x0a;
const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;

/** The hunk that an `@@` line announces, still without a body. */
export function openHunk(cursor: Cursor): Hunk | null {
  const text = cursor.peek();
  const ranges = text.endsWith('\n') ? RANGES.exec(text) : null;
  if (!ranges) return null;
  return {
    line: cursor.line,
    oldStart: Number(ranges[1]),
    oldCount: Number(ranges[2] ?? 1),
    newStart: Number(ranges[3]),
    newCount: Number(ranges[4] ?? 1),
    text,
    body: '',
    added: 0,
    deleted: 0,
    leading: 0,
    trailing: 0,
  };
}

/** Sets the counts from the lines up to the next hunk or file. Returns a line that prevents it, or null. */
export function recountHunk(hunk: Hunk, { input, offset }: Cursor): ByteString | null {
  let oldCount = 0;
  let newCount = 0;
  for (let start = offset + hunk.text.length; start < input.length;) {
    if (input.startsWith('@@ ', start) || input.startsWith('diff ', start)) break;
    const end = input.indexOf('\n', start) + 1 || input.length;
    const sign = input.charAt(start);
    if (!' \n-+\\'.includes(sign)) return input.slice(start, end);
    if (sign !== '+' && sign !== '\\') oldCount++;
    if (sign !== '-' && sign !== '\\') newCount++;
    start = end;
  }
  Object.assign(hunk, { oldCount, newCount });
  return null;
}

/** Reads as many lines as the counts ask for. If it cannot, the cursor is left on the offending line. */
export function readHunkBody(hunk: Hunk, cursor: Cursor): boolean {
  const { input, offset: first } = cursor;
  cursor.advance();
  let { offset, line } = cursor;
  let { oldCount, newCount } = hunk;
  for (; oldCount !== 0 || newCount !== 0; line++) {
    const end = input.indexOf('\n', offset) + 1;
    if (end === 0) break;
    const sign = input.charCodeAt(offset);
    if (sign === SPACE || sign === LF) {
      oldCount--;
      newCount--;
      if (hunk.added + hunk.deleted === 0) hunk.leading++;
      hunk.trailing++;
    } else if (sign === PLUS) {
      newCount--;
      hunk.added++;
      hunk.trailing = 0;
    } else if (sign === MINUS) {
      oldCount--;
      hunk.deleted++;
      hunk.trailing = 0;
    } else if (end - offset < SHORTEST_MARKER || !input.startsWith('\\ ', offset)) break;
    offset = end;
  }
  hunk.body = input.slice(cursor.offset, offset);
  hunk.text = input.slice(first, offset);
  cursor.offset = offset;
  cursor.line = line;
  return oldCount === 0 && newCount === 0;
}

/** Adds a "No newline" marker that follows the last counted line, if there is one. */
export function readFinalMarker(hunk: Hunk, cursor: Cursor): boolean {
  if (cursor.remaining <= SHORTEST_MARKER || !cursor.sees('\\ ')) return false;
  const marker = cursor.peek();
  hunk.body += marker;
  hunk.text += marker;
  cursor.advance();
  return true;
}

export interface HunkLine {
  kind: 'context' | 'added' | 'deleted';
  /** Without the sign. It ends with LF unless the file ends here without one. */
  text: ByteString;
  /** Its number in the patch. */
  line: number;
}

export function hunkLines({ body, line: headerLine }: Hunk): HunkLine[] {
  const lines: HunkLine[] = [];
  let line = headerLine;
  for (const raw of splitLines(body)) {
    line++;
    const sign = raw.charCodeAt(0);
    if (sign === SPACE) lines.push({ kind: 'context', text: raw.slice(1), line });
    else if (sign === PLUS) lines.push({ kind: 'added', text: raw.slice(1), line });
    else if (sign === MINUS) lines.push({ kind: 'deleted', text: raw.slice(1), line });
    else if (sign === LF) lines.push({ kind: 'context', text: raw, line });
    else {
      const last = lines.at(-1);
      if (last?.text.endsWith('\n')) last.text = last.text.slice(0, -1);
    }
  }
  return lines;
}

/** What follows the ranges on the `@@` line: usually the enclosing function. */
export function hunkHeading({ text }: Hunk): ByteString {
  return text.slice(text.indexOf(' @@') + 3, text.indexOf('\n')).replace(/^ /, '');
}
