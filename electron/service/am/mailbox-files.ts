// Finding and reading the files that `mailsplit` and `am` are given, failing in git's words.
import fs from 'node:fs';
import path from 'node:path';
import type { ByteString } from '../../../shared/bytes';
import { MAX_MAIL_SIZE } from '../../../shared/limits';
import { compareMaildirNames, type SplitMail } from '../../../shared/mail/mbox';
import { readSavedFile, savedFileProblem, type SavedFile } from '../../../shared/mail/saved-file';
import { Refusal } from '../../../shared/problem';
import { fromText, toText } from '../../../shared/utf8';
import { readFileWithin } from '../../platform/bounded-read';
import { toBuffer } from '../../platform/buffers';
import { codecs } from '../../platform/codecs';
import { errorCode, errorWords } from '../../platform/system-error';
import { SplitError } from './failure';

export function isFolder(file: string, name: string): boolean {
  try {
    return fs.statSync(file).isDirectory();
  } catch (error) {
    throw new SplitError(`cannot stat ${name}: ${errorWords(error)}`);
  }
}

export function cannotSplit(name: string, cause: string): SplitError {
  return new SplitError(cause, `cannot split patches from ${name}`);
}

export function cleaned(bytes: ByteString, name: string): SavedFile {
  const saved = readSavedFile(bytes, codecs);
  if (saved.ok) return saved.value;
  throw new Refusal(savedFileProblem(saved.failure, name === '-' ? 'The standard input' : name));
}

export function withinLimit(mail: SplitMail, name: string): ByteString {
  if (mail !== null) return mail;
  throw new Refusal({
    code: 'mail-too-large',
    message: `${name === '-' ? 'The standard input' : name} holds a mail of more than ${MAX_MAIL_SIZE >> 20} MiB.`,
    next: 'Fetch a change of that size from a repository instead.',
  });
}

function namesIn(folder: string, sub: string, name: string): ByteString[] {
  try {
    const names = fs.readdirSync(path.join(folder, sub), 'latin1');
    return names.filter((file) => !file.startsWith('.')).map((file) => `${sub}/${file}`);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw cannotSplit(name, `cannot opendir ${name}/${sub}: ${errorWords(error)}`);
  }
}

/** `name` is the folder as messages show it. */
export function* maildirFiles(folder: string, name: string): Generator<{ name: string; bytes: ByteString }> {
  const files = [...namesIn(folder, 'cur', name), ...namesIn(folder, 'new', name)];
  for (const file of files.sort(compareMaildirNames)) {
    const shown = `${name}/${toText(file)}`;
    const location = toBuffer(`${fromText(folder)}/${file}`);
    let bytes: SplitMail;
    try {
      bytes = readFileWithin(location, MAX_MAIL_SIZE);
    } catch (error) {
      throw cannotSplit(name, `cannot open mail ${shown}: ${errorWords(error)}`);
    }
    if (bytes === '') throw cannotSplit(name, `cannot read mail ${shown}: it is empty`);
    yield { name: shown, bytes: withinLimit(bytes, shown) };
  }
}
