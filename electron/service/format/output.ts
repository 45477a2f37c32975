// Written mail as files, or as one mbox in a file or a pager.
import fs from 'node:fs';
import path from 'node:path';
import type { ByteString } from '../../../shared/bytes';
import type { MailFile } from '../../../shared/mail/write/types';
import { Refusal } from '../../../shared/problem';
import { toText } from '../../../shared/utf8';
import { showInPager, wantsPager } from '../../git/attached';
import type { Repository } from '../../git/repository';
import { errorCode, errorWords } from '../../platform/system-error';

function cannotWrite(code: string, what: string, error: unknown): Refusal {
  return new Refusal({
    code,
    message: `${what}: ${errorWords(error)}`,
    next: 'Choose a place that you can write to.',
  });
}

/** `shown` is the name for messages. */
export function makeOutputDirectory(directory: string, shown = directory): void {
  try {
    fs.mkdirSync(directory, { recursive: true });
  } catch (error) {
    // Git notices a file in the directory's place only as it writes the first patch.
    if (errorCode(error) !== 'EEXIST')
      throw cannotWrite('no-directory', `could not create directory '${shown}'`, error);
  }
}

export function writeMailFile(
  directory: string,
  { fileName, envelope, raw, commit }: MailFile,
  shown = directory,
): void {
  const name = toText(fileName);
  try {
    fs.writeFileSync(path.join(directory, name), envelope + raw, 'latin1');
  } catch (error) {
    throw cannotWrite(
      commit ? 'no-patch-file' : 'no-cover-file',
      `cannot open patch file ${shown.replace(/\/?$/, '/')}${name}`,
      error,
    );
  }
}

export function writeMboxFile(file: string, pieces: readonly ByteString[]): void {
  let descriptor;
  try {
    descriptor = fs.openSync(file, 'w');
    for (const piece of pieces) fs.writeFileSync(descriptor, piece, 'latin1');
  } catch (error) {
    throw cannotWrite('no-mbox-file', `could not open '${file}' for writing`, error);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** False if the user wants no pager. */
export async function pageMbox(repository: Repository, pieces: readonly ByteString[]): Promise<boolean> {
  if (!(await wantsPager(repository, 'format-patch'))) return false;
  await showInPager(repository, { bytes: pieces.join('') });
  return true;
}
