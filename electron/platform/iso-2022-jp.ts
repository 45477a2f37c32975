// ISO-2022-JP (RFC 1468), which iconv-lite lacks. It is EUC-JP's characters in seven bits, between escapes.
import type { ByteString } from '../../shared/bytes';

const ASCII = '\x1b(B';
const ROMAN = '\x1b(J';
const KANJI = '\x1b$B';

const flipHighBits = (bytes: ByteString): ByteString =>
  bytes.replace(/[!-~\xa1-\xfe]/g, (byte) => String.fromCharCode(byte.charCodeAt(0) ^ 0x80));

export function decodeIso2022Jp(
  bytes: ByteString,
  decodeEucJp: (bytes: ByteString) => string | null,
): string | null {
  if (/[\x80-\xff]/.test(bytes)) return null;
  const runs = bytes.split(/(?=\x1b(?:\([BJ]|\$[@B]))/).map((run) => {
    if (run.startsWith(ASCII)) return run.slice(3);
    if (run.startsWith(ROMAN)) return run.slice(3).replaceAll('\\', '\u00a5').replaceAll('~', '\u203e');
    return /^\x1b\$[@B]/.test(run) ? decodeEucJp(flipHighBits(run.slice(3))) : run;
  });
  return runs.includes(null) ? null : runs.join('');
}

/** Text that ends in kanji is left without a closing escape, as git leaves it. */
export function encodeIso2022Jp(
  text: string,
  encodeEucJp: (text: string) => ByteString | null,
): ByteString | null {
  const euc = encodeEucJp(text);
  if (euc === null || /[\x8e\x8f]/.test(euc)) return null;
  return euc.replace(
    /[\xa1-\xfe]+/g,
    (run, at: number) => KANJI + flipHighBits(run) + (at + run.length < euc.length ? ASCII : ''),
  );
}
