/**
 * Bytes held in a string, one character (0 to 255) for each byte. Mail, patches, file contents and
 * paths have this type from mailbox to blob; a plain `string` is text.
 *
 * Strings give native searching, slices that share memory, and use as Map keys. The price is that
 * `trim`, `toLowerCase` and the `\s` class treat bytes above 0x7f as Latin-1 characters, so the
 * linter bans them from the engine in favour of the functions below.
 */
export type ByteString = string;

const NON_ASCII = /[^\x00-\x7f]/;

export function isAscii(bytes: ByteString): boolean {
  return !NON_ASCII.test(bytes);
}

/** Space, tab, LF and CR. Git does not count form feed or vertical tab. */
export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x09 || code === 0x0a || code === 0x0d;
}

export function isBlank(bytes: ByteString): boolean {
  return !/[^ \t\r\n]/.test(bytes);
}

export function trimStart(bytes: ByteString): ByteString {
  let start = 0;
  while (isSpace(bytes.charCodeAt(start))) start++;
  return bytes.slice(start);
}

export function trimEnd(bytes: ByteString): ByteString {
  let end = bytes.length;
  while (isSpace(bytes.charCodeAt(end - 1))) end--;
  return bytes.slice(0, end);
}

export function trim(bytes: ByteString): ByteString {
  return trimEnd(trimStart(bytes));
}

export function lowerAscii(bytes: ByteString): ByteString {
  return isAscii(bytes) ? bytes.toLowerCase() : bytes.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

/** Each line keeps its LF; the last has none if the input ends without one. */
export function splitLines(bytes: ByteString): ByteString[] {
  const lines: ByteString[] = [];
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf('\n', start) + 1 || bytes.length;
    lines.push(bytes.slice(start, end));
    start = end;
  }
  return lines;
}
