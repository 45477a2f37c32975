import fs from 'node:fs';
import path from 'node:path';
import type { ByteString } from '../../../shared/bytes';
import { MAX_MAIL_SIZE } from '../../../shared/limits';
import { readSavedFile, savedFileProblem } from '../../../shared/mail/saved-file';
import { readPatch, type ParseOptions, type Reading } from '../../../shared/patch/parse';
import { Refusal } from '../../../shared/problem';
import { fromText, toText } from '../../../shared/utf8';
import { readStreamWithin } from '../../platform/bounded-read';
import { codecs } from '../../platform/codecs';
import { errorCode, errorWords } from '../../platform/system-error';
import { ApplyError } from './settings';

export interface PatchInput {
  /** As it appears in messages. */
  name: ByteString;
  /** Called when the input's turn has come. */
  read: () => Promise<ByteString>;
  /** Its CRs are meant, as when `am` has been told to keep them. */
  keepsCr?: boolean;
}

/** `operand` is relative to `cwd`, which is at `prefix` in the work tree. */
export function fileInput(operand: string, cwd: string, prefix: ByteString): PatchInput {
  const name = (path.isAbsolute(operand) ? '' : prefix) + fromText(operand);
  async function read(): Promise<ByteString> {
    try {
      return await readWithinLimit(
        fs.createReadStream(operand && path.resolve(cwd, operand), { highWaterMark: 1 << 20 }),
        name,
      );
    } catch (error) {
      if (error instanceof Refusal) throw error;
      const step = errorCode(error) === 'EISDIR' ? 'git apply: failed to read' : `can't open patch '${name}'`;
      throw new ApplyError([`${step}: ${errorWords(error)}`]);
    }
  }
  return { name, read };
}

export function streamInput(stream: AsyncIterable<Buffer>): PatchInput {
  return { name: '<stdin>', read: () => readWithinLimit(stream, 'The standard input') };
}

async function readWithinLimit(stream: AsyncIterable<Buffer>, name: ByteString): Promise<ByteString> {
  const bytes = await readStreamWithin(stream, MAX_MAIL_SIZE);
  if (bytes !== null) return bytes;
  throw new Refusal({
    code: 'patch-too-large',
    message: `${toText(name)} is larger than ${MAX_MAIL_SIZE >> 20} MiB.`,
    next: 'Split the patch, or fetch a change of that size from a repository.',
  });
}

function isUsable({ files, failure }: Reading): boolean {
  return files.length > 0 && !failure;
}

/** Reads a patch however it was saved. `text` is the form in which it was understood. */
export function readSavedPatch(
  saved: ByteString,
  name: ByteString,
  options: ParseOptions,
): Reading & { text: ByteString } {
  const read = (text: ByteString): Reading & { text: ByteString } => ({ ...readPatch(text, options), text });
  const clean = readSavedFile(saved, codecs);
  if (!clean.ok) {
    const asSaved = read(saved);
    if (isUsable(asSaved)) return asSaved;
    throw new Refusal(savedFileProblem(clean.failure, toText(name)));
  }
  const { bytes, forms } = clean.value;
  const reading = read(bytes);
  if (isUsable(reading)) return reading;
  // Binary data ends with an empty line, so a lost last newline leaves no trace.
  const closed = reading.failure?.kind === 'corrupt-binary' ? read(`${bytes}\n`) : reading;
  if (isUsable(closed)) return closed;
  if (forms.length === 0) return reading;
  const asSaved = read(saved);
  return isUsable(asSaved) || forms[0] === 'no-last-newline' ? asSaved : reading;
}
