// RFC 2047: =?charset?Q?text?= in a header.
import { lowerAscii, trimStart, type ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { fail, ok, type Result } from '../result';
import { toText } from '../utf8';
import { recoderTo, type CharsetFailure, type Recoder } from './recoding';
import { decodeBase64, decodeQuotedPrintable } from './transfer-encoding';

export type EncodedWordFailure = CharsetFailure | { kind: 'encoded-word'; header: ByteString };

interface Word {
  charset: ByteString;
  bytes: ByteString;
  end: number;
}

const OPENING = /=\?([^?]*)\?([BbQq])\?/y;

function wordAt(value: ByteString, start: number): Word | null {
  OPENING.lastIndex = start;
  const [, charset = '', method] = OPENING.exec(value) ?? [];
  const close = method ? value.indexOf('?=', OPENING.lastIndex) : -1;
  if (close < 0) return null;
  const text = value.slice(OPENING.lastIndex, close);
  const bytes =
    method === 'B' || method === 'b'
      ? decodeBase64(text.replaceAll('=', ''))
      : decodeQuotedPrintable(text.replace(/=\n[^]*/, '').replaceAll('_', ' '), 'git');
  return { charset, bytes, end: close + 2 };
}

/** Decodes as git does: one word that is malformed, or cannot be recoded, fails the whole header. */
export function decodeWords(value: ByteString, recode: Recoder): Result<ByteString, EncodedWordFailure> {
  let decoded = '';
  let position = 0;
  for (let start; (start = value.indexOf('=?', position)) >= 0;) {
    const gap = value.slice(position, start);
    if (position === 0 || trimStart(gap)) decoded += gap;
    const word = wordAt(value, start);
    if (!word) return fail({ kind: 'encoded-word', header: value });
    const recoded = recode(word.bytes, word.charset);
    if (!recoded.ok) return recoded;
    decoded += recoded.value;
    position = word.end;
  }
  return ok(decoded + value.slice(position));
}

/** Adjacent words in one charset, between which mailers often split a character. */
const RUN_OF_WORDS = /=\?([^? \t]+)\?[BbQq]\?[^?]*\?=(?:[ \t]*=\?\1\?[BbQq]\?[^?]*\?=)*(?:[ \t]+(?==\?))?/g;

/** Mailers put these names on text in a larger charset. */
const USUALLY_MEANT = new Map([
  ['gb2312', 'GB18030'],
  ['euc-kr', 'CP949'],
  ['shift_jis', 'CP932'],
]);

/** A header as text for people. Never fails: what cannot be decoded is shown as it came. */
export function headerText(value: ByteString, codecs: Pick<Codecs, 'recode'>): string {
  if (!value.includes('=?')) return toText(value);
  const toUtf8 = recoderTo('UTF-8', codecs);
  return toText(
    value.replace(RUN_OF_WORDS, (run, charset: ByteString) => {
      const raw = decodeWords(run.slice(0, run.lastIndexOf('=') + 1), ok);
      if (!raw.ok) return run;
      // RFC 2231 lets a language follow the charset, after a star.
      const name = lowerAscii(charset.split('*')[0] ?? '');
      const recoded = toUtf8(raw.value, USUALLY_MEANT.get(name) ?? name);
      return recoded.ok ? recoded.value : raw.value;
    }),
  );
}
