import { isAscii, type ByteString } from './bytes';

const TAIL = '[\\x80-\\xbf]';
/** One well-formed character of two to four bytes: no overlong form, no surrogate, none past U+10FFFF. */
const SEQUENCE = new RegExp(
  [
    `[\\xc2-\\xdf]${TAIL}`,
    `(?:\\xe0[\\xa0-\\xbf]|[\\xe1-\\xec\\xee\\xef]${TAIL}|\\xed[\\x80-\\x9f])${TAIL}`,
    `(?:\\xf0[\\x90-\\xbf]|[\\xf1-\\xf3]${TAIL}|\\xf4[\\x80-\\x8f])${TAIL}${TAIL}`,
  ].join('|'),
  'g',
);

export function isUtf8(bytes: ByteString): boolean {
  return isAscii(bytes) || isAscii(bytes.replace(SEQUENCE, ''));
}

/** Bytes as text for people. Those that are not UTF-8 read as Latin-1, so none is hidden. */
export function toText(bytes: ByteString): string {
  if (isAscii(bytes)) return bytes;
  return bytes.replace(SEQUENCE, (sequence) => {
    let point = sequence.charCodeAt(0) & (0x7f >> sequence.length);
    for (let i = 1; i < sequence.length; i++) point = (point << 6) | (sequence.charCodeAt(i) & 0x3f);
    return String.fromCodePoint(point);
  });
}

/** Text as UTF-8. A lone surrogate becomes U+FFFD. */
export function fromText(text: string): ByteString {
  if (isAscii(text)) return text;
  return text.replace(/[^\x00-\x7f]/gu, (character) => {
    const found = character.codePointAt(0) ?? 0;
    const point = found >= 0xd800 && found <= 0xdfff ? 0xfffd : found;
    const tail = (shift: number): number => 0x80 | ((point >> shift) & 0x3f);
    if (point < 0x800) return String.fromCharCode(0xc0 | (point >> 6), tail(0));
    if (point < 0x10000) return String.fromCharCode(0xe0 | (point >> 12), tail(6), tail(0));
    return String.fromCharCode(0xf0 | (point >> 18), tail(12), tail(6), tail(0));
  });
}
