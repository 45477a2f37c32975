import { isAscii, lowerAscii, type ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { fail, ok, type Result } from '../result';

export interface CharsetFailure {
  kind: 'charset';
  from: ByteString;
  to: ByteString;
}

/** Brings bytes from the named charset into one chosen beforehand. */
export type Recoder = (bytes: ByteString, charset: ByteString) => Result<ByteString, CharsetFailure>;

/** Everyday charsets in which ASCII stands for itself, so that ASCII text needs no tables. */
const ASCII_SUPERSET = /^(?:us-ascii|utf-?8|iso-8859-(?:[1-9]|1[03-6])|windows-125[0-4])$/i;

export function isSameCharset(one: ByteString, other: ByteString): boolean {
  const plain = (name: ByteString): string => lowerAscii(name).replace(/^utf-/, 'utf');
  return plain(one) === plain(other);
}

/** With no target, or no source named, bytes pass unchanged. Like git, it trusts a source that is the target. */
export function recoderTo(to: string | null, codecs: Pick<Codecs, 'recode'>): Recoder {
  return (bytes, from) => {
    if (to === null || from === '' || isSameCharset(from, to)) return ok(bytes);
    if (ASCII_SUPERSET.test(from) && ASCII_SUPERSET.test(to) && isAscii(bytes)) return ok(bytes);
    const recoded = codecs.recode(bytes, from, to);
    return recoded === null ? fail({ kind: 'charset', from, to }) : ok(recoded);
  };
}
