import { lowerAscii, type ByteString } from '../bytes';

export type TransferEncoding = 'base64' | 'quoted-printable' | 'plain';

export function transferEncodingOf(header: ByteString): TransferEncoding {
  const name = lowerAscii(header);
  if (name.includes('base64')) return 'base64';
  return name.includes('quoted-printable') ? 'quoted-printable' : 'plain';
}

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const SEXTETS = Int8Array.from({ length: 256 }, (_, code) => ALPHABET.indexOf(String.fromCharCode(code)));
const BLOCK = 8192;
const LF = 0x0a;
const PADDING = 0x3d;

/**
 * Skips whatever is not of the alphabet. Spare bits are dropped at padding, or with `unit` 'line' at
 * each line end and nowhere else, which is git's reading.
 */
export function decodeBase64(encoded: ByteString, unit: 'stream' | 'line' = 'stream'): ByteString {
  const restart = unit === 'line' ? LF : PADDING;
  let decoded = '';
  let bits = 0;
  let held = 0;
  for (let start = 0; start < encoded.length; start += BLOCK) {
    const end = Math.min(start + BLOCK, encoded.length);
    const block: number[] = [];
    for (let index = start; index < end; index++) {
      const code = encoded.charCodeAt(index);
      const sextet = SEXTETS[code] ?? -1;
      if (sextet < 0) {
        if (code === restart) held = 0;
        continue;
      }
      bits = ((bits & 0x3f) << 6) | sextet;
      held += 6;
      if (held >= 8) block.push((bits >> (held -= 8)) & 0xff);
    }
    decoded += String.fromCharCode.apply(null, block);
  }
  return decoded;
}

const ESCAPES = {
  standard: /=(?:([0-9A-Fa-f]{2})|[ \t]*\r?\n|$)/g,
  git: /=(?:([0-9A-Fa-f]{2})|\n|$)/g,
};

/** The standard lets blanks and a CR follow the `=` of a soft line break; git does not. */
export function decodeQuotedPrintable(
  encoded: ByteString,
  dialect: keyof typeof ESCAPES = 'standard',
): ByteString {
  return encoded.replace(ESCAPES[dialect], (_, hex?: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : '',
  );
}
