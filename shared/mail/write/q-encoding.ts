// Header text as the "Q" encoded words of RFC 2047.
import type { ByteString } from '../../bytes';
import { isUtf8 } from '../../utf8';
import { isSameCharset } from '../recoding';

export const ENCODED_COLUMN = 76;

/** What may stand for itself: section 5 of the RFC allows less in a name than in a subject. */
const LITERAL = { subject: /^[!-<>@-^`-~]$/, name: /^[A-Za-z0-9!*+/-]$/ };
const HEX = '0123456789ABCDEF';
const UTF8_SHAPE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^]/g;

/** Git counts ESC with the bytes above 0x7f, since it begins the shifts of ISO-2022. */
export function isPlain(bytes: ByteString): boolean {
  return !/[\x1b\x80-\xff]/.test(bytes);
}

export function needsEncoding(text: ByteString): boolean {
  return !isPlain(text) || text.includes('\n') || text.includes('=?');
}

export function hexEscape(byte: ByteString): ByteString {
  const code = byte.charCodeAt(0);
  return `=${HEX.charAt(code >> 4)}${HEX.charAt(code & 15)}`;
}

/** The units that must not be split between two words. */
function charactersOf(text: ByteString, charset: string): ByteString[] {
  if (!isSameCharset(charset, 'UTF-8')) return [...text];
  return (text.match(UTF8_SHAPE) ?? []).flatMap((unit) => (isUtf8(unit) ? [unit] : [...unit]));
}

/** `used` is how many columns of the first line are taken. */
export function encodeWords(
  text: ByteString,
  charset: string,
  place: keyof typeof LITERAL,
  used: number,
): ByteString {
  const opening = `=?${charset}?q?`;
  let encoded = opening;
  let column = used + opening.length;
  for (const character of charactersOf(text, charset)) {
    const spelled = LITERAL[place].test(character) ? character : character.replace(/[^]/g, hexEscape);
    if (column + spelled.length + '?='.length > ENCODED_COLUMN) {
      encoded += `?=\n ${opening}`;
      column = 1 + opening.length;
    }
    encoded += spelled;
    column += spelled.length;
  }
  return `${encoded}?=`;
}
