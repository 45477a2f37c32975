// Between a file's bytes and the text in the editor, so that what the user leaves alone stays as it was.
import type { ByteString } from '../bytes';
import { fail, ok, type Result } from '../result';
import { fromText, isUtf8, toText } from '../utf8';

export interface TextForm {
  /** Anything that is not UTF-8 is edited a byte to a character, as if it were Latin-1. */
  encoding: 'UTF-8' | 'Latin-1';
  /** In a file with mixed line ends, each CR stays in the text as a character. */
  lineEnds: 'LF' | 'CRLF';
}

export function formOf(versions: readonly ByteString[]): TextForm {
  const crlf =
    versions.some((bytes) => bytes.includes('\r\n')) && !versions.some((bytes) => /(?<!\r)\n/.test(bytes));
  return { encoding: versions.every(isUtf8) ? 'UTF-8' : 'Latin-1', lineEnds: crlf ? 'CRLF' : 'LF' };
}

export function toEditable(bytes: ByteString, { encoding, lineEnds }: TextForm): string {
  const lines = lineEnds === 'CRLF' ? bytes.replaceAll('\r\n', '\n') : bytes;
  return encoding === 'UTF-8' ? toText(lines) : lines;
}

const BEYOND_LATIN_1 = /[^\0-\xff]/gu;

/** A character that the file's encoding cannot hold is written in UTF-8. */
export function fromEditableAnyhow(text: string, { encoding, lineEnds }: TextForm): ByteString {
  const bytes = encoding === 'UTF-8' ? fromText(text) : text.replace(BEYOND_LATIN_1, fromText);
  return lineEnds === 'CRLF' ? bytes.replaceAll('\n', '\r\n') : bytes;
}

/** Fails with the first character that the file's encoding cannot hold. */
export function fromEditable(
  text: string,
  form: TextForm,
): Result<ByteString, { line: number; character: string }> {
  const [foreign] = form.encoding === 'Latin-1' ? text.matchAll(BEYOND_LATIN_1) : [];
  if (foreign) return fail({ line: text.slice(0, foreign.index).split('\n').length, character: foreign[0] });
  return ok(fromEditableAnyhow(text, form));
}
