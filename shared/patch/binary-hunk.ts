import type { ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { MAX_INFLATED_SIZE } from '../limits';
import { fail, ok, type Result } from '../result';
import type { Cursor } from './cursor';
import type { BinaryChange, BinaryHunk, ParseFailure } from './types';

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const BASE85 = `0123456789${LETTERS}!#$%&()*+-;<=>?@^_\`{|}~`;
const DIGIT_VALUES = Array.from({ length: 256 }, (_, byte) => BASE85.indexOf(String.fromCharCode(byte)));

/** A line is a letter that counts its bytes, then five digits for every four of them, then LF. */
function decodeLine(line: ByteString): ByteString | null {
  const count = LETTERS.indexOf(line.charAt(0)) + 1;
  if (count === 0 || line.length !== Math.ceil(count / 4) * 5 + 2) return null;
  const bytes: number[] = [];
  for (let group = 1; group < line.length - 1; group += 5) {
    let word = 0;
    for (let at = group; at < group + 5; at++) {
      const digit = DIGIT_VALUES[line.charCodeAt(at)] ?? -1;
      if (digit < 0) return null;
      word = word * 85 + digit;
    }
    if (word > 0xffffffff) return null;
    bytes.push(word >>> 24, (word >>> 16) & 0xff, (word >>> 8) & 0xff, word & 0xff);
  }
  bytes.length = count;
  return String.fromCharCode(...bytes);
}

/** Null unless the data is sound and has the stated size. */
export function inflateHunk({ deflated, size }: BinaryHunk, inflate: Codecs['inflate']): ByteString | null {
  const result = inflate(deflated, size);
  return 'bytes' in result && result.bytes.length === size ? result.bytes : null;
}

function readOne(cursor: Cursor, inflate?: Codecs['inflate']): Result<BinaryHunk | null, ParseFailure> {
  const [, method, digits] = /^(literal|delta) (\d*)/.exec(cursor.peek()) ?? [];
  if (method !== 'literal' && method !== 'delta') return ok(null);
  const size = Number(digits);
  if (size > MAX_INFLATED_SIZE) return fail({ kind: 'binary-too-large', line: cursor.line });
  const corrupt = (line: number): Result<never, ParseFailure> =>
    fail({ kind: 'corrupt-binary', line, text: cursor.peek().slice(0, -1) });
  const pieces: ByteString[] = [];
  for (cursor.advance(); cursor.peek().length !== 1; cursor.advance()) {
    const piece = decodeLine(cursor.peek());
    if (piece === null) return corrupt(cursor.line);
    pieces.push(piece);
  }
  const hunk: BinaryHunk = { method, size, deflated: pieces.join('') };
  if (inflate && inflateHunk(hunk, inflate) === null)
    return fail({ kind: 'corrupt-binary', line: cursor.line, text: '' });
  cursor.advance();
  return ok(hunk);
}

/** Reads what stands in place of hunks for a binary file. Null if the cursor is at no such thing. */
export function readBinaryChange(
  cursor: Cursor,
  inflate?: Codecs['inflate'],
): Result<BinaryChange | null, ParseFailure> {
  const first = cursor.peek();
  if (/^(?:Binary files|Files) /.test(first) && first.endsWith(' differ\n')) {
    cursor.advance();
    return ok({ forward: null, backward: null });
  }
  if (first !== 'GIT binary patch\n') return ok(null);
  cursor.advance();
  const forward = readOne(cursor, inflate);
  if (!forward.ok) return forward;
  if (!forward.value) return fail({ kind: 'unknown-binary', line: cursor.line - 1 });
  const backward = readOne(cursor, inflate);
  return backward.ok ? ok({ forward: forward.value, backward: backward.value }) : backward;
}
