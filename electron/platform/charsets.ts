import type Iconv from 'iconv-lite';
import { createRequire } from 'node:module';
import type { ByteString } from '../../shared/bytes';
import { fromBuffer, toBuffer } from './buffers';
import { CHARSET_RULES, canonicalCharset } from './charset-rules';
import { decodeIso2022Jp, encodeIso2022Jp } from './iso-2022-jp';
import { bundlePath } from './locations';

let loaded: typeof Iconv | undefined;

/** Loaded on first use: most mail is UTF-8 or Latin-1, and the tables take longer than a short series. */
function iconv(): typeof Iconv {
  return (loaded ??= createRequire(bundlePath('applique.cjs'))('iconv-lite') as typeof Iconv);
}

function substitute(text: string, these: string, those: string): string {
  return [...these].reduce((result, one, index) => result.replaceAll(one, those.charAt(index)), text);
}

function isInRepertoire(bytes: ByteString, charset: string): boolean {
  const character = CHARSET_RULES[charset]?.character;
  return !character || bytes.replace(character, '') === '';
}

const LONE_SURROGATE = /\p{Surrogate}/u;

function decode(bytes: ByteString, charset: string): string | null {
  if (charset === 'latin1') return bytes;
  if (charset === 'iso2022jp') return decodeIso2022Jp(bytes, (euc) => decode(euc, 'eucjp'));
  if (charset === 'utf8') {
    const text = toBuffer(bytes).toString();
    return encode(text, charset) === bytes ? text : null;
  }
  if (!iconv().encodingExists(charset) || !isInRepertoire(bytes, charset)) return null;
  const text = iconv().decode(toBuffer(bytes), charset, { stripBOM: /^utf(?:16|32)$/.test(charset) });
  // Only here can U+FFFD be a character of the text, and not the mark of a bad byte.
  if (charset.startsWith('utf16')) return bytes.length % 2 > 0 || LONE_SURROGATE.test(text) ? null : text;
  if (text.includes('\ufffd') || (charset.startsWith('utf32') && bytes.length % 4 > 0)) return null;
  const [web = '', proper = ''] = CHARSET_RULES[charset]?.readings ?? [];
  return substitute(text, web, proper);
}

function encode(text: string, charset: string): ByteString | null {
  if (charset === 'utf8') return fromBuffer(Buffer.from(text));
  if (charset === 'latin1') return /[^\0-\xff]/.test(text) ? null : text;
  if (charset === 'iso2022jp') return encodeIso2022Jp(text, (kanji) => encode(kanji, 'eucjp'));
  if (!iconv().encodingExists(charset)) return null;
  const [web = '', proper = ''] = CHARSET_RULES[charset]?.readings ?? [];
  const known = substitute(text, proper, web);
  const encoded = iconv().encode(known, charset);
  // EUC-JP has two codes that iconv-lite reads as a wave dash, and it writes the rare one.
  const bytes =
    charset === 'eucjp' ? fromBuffer(encoded).replaceAll('\x8f\xa2\xb7', '\xa1\xc1') : fromBuffer(encoded);
  return iconv().decode(encoded, charset) === known && isInRepertoire(bytes, charset) ? bytes : null;
}

/** Converts as iconv does for git: exactly or not at all. */
export function recode(bytes: ByteString, from: string, to: string): ByteString | null {
  const [source, target] = [canonicalCharset(from), canonicalCharset(to)];
  if (source === null || target === null) return null;
  const text = decode(bytes, source);
  return text === null ? null : encode(text, target);
}
