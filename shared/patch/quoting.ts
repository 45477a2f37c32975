import type { ByteString } from '../bytes';

const LETTERS = 'abtnvfr"\\';
const MEANINGS = '\x07\b\t\n\v\f\r"\\';

function escape(byte: string): string {
  return `\\${LETTERS[MEANINGS.indexOf(byte)] ?? byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
}

/** A path in C quotes if it needs them. `highBytes` is core.quotePath. */
export function quotePath(path: ByteString, highBytes = true): ByteString {
  const escaped = path.replace(highBytes ? /[\x00-\x1f"\\\x7f-\xff]/g : /[\x00-\x1f"\\\x7f]/g, escape);
  return escaped === path ? path : `"${escaped}"`;
}

/** Reads the C-quoted path that `text` starts with; `end` is just past its closing quote. */
export function unquotePath(text: ByteString): { path: ByteString; end: number } | null {
  if (!text.startsWith('"')) return null;
  let path = '';
  for (let at = 1; at < text.length; at++) {
    const byte = text.charAt(at);
    if (byte === '"') return { path, end: at + 1 };
    if (byte !== '\\') {
      path += byte;
      continue;
    }
    const digits = text.slice(at + 1, at + 4);
    const octal = /^[0-3][0-7]{2}$/.test(digits);
    const meaning = octal
      ? String.fromCharCode(parseInt(digits, 8))
      : MEANINGS[LETTERS.indexOf(digits[0] ?? '?')];
    if (meaning === undefined) return null;
    path += meaning;
    at += octal ? 3 : 1;
  }
  return null;
}
