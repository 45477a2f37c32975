// Mail on disk: one file, a Maildir, or a folder of patch and mail files.
import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { MAX_MAIL_SIZE } from '../../shared/limits';
import { nextLine } from '../../shared/mail/headers';
import { startsWithSeparator } from '../../shared/mail/mbox';
import { isRefusal, Refusal } from '../../shared/problem';

import { fromBuffer } from '../platform/buffers';
import { errorCode } from '../platform/system-error';
import type { FoundMail } from './found-mail';
import { mailsOfStream } from './mailbox-stream';

export interface Mailbox {
  /** How many mails it holds, where that is known before reading them. */
  total: number | null;
  mails: AsyncIterable<FoundMail>;
}

/** Numbers alone are the names that MH and `git mailsplit` give. */
const MAIL_FILE = /^\d+$|^[^.].*\.(?:patch|diff|eml|mbox|mbx)(?:\.txt|\.gz)?$/is;
const PARALLEL_READS = 16;

function diskRefusal(error: unknown, name: string): unknown {
  const code = errorCode(error);
  if (!(error instanceof Error && 'syscall' in error)) return error;
  if (code === 'ENOENT' || code === 'ENOTDIR')
    return new Refusal({
      code: 'source-missing',
      message: `${name} does not exist.`,
      next: 'Check the path.',
    });
  return new Refusal({
    code: 'source-unreadable',
    message: `${name} cannot be read (${code === 'EACCES' ? 'permission denied' : code}).`,
    next: 'Check the file and its permissions.',
  });
}

function setAside(error: unknown, where: string): FoundMail {
  const refusal = diskRefusal(error, where);
  if (!isRefusal(refusal)) throw error;
  return { where, raw: null, reason: refusal.message };
}

async function* mailsOfFile(file: string, name: string): AsyncIterable<FoundMail> {
  const stream = createReadStream(file, { highWaterMark: 256 * 1024 });
  try {
    yield* mailsOfStream(stream, name);
  } catch (error) {
    throw diskRefusal(error, name);
  } finally {
    stream.destroy();
  }
}

async function* mailsOfFolder(folder: string, name: string, files: string[]): AsyncIterable<FoundMail> {
  for (const file of files) {
    try {
      yield* mailsOfFile(path.join(folder, file), path.join(name, file));
    } catch (error) {
      yield setAside(error, path.join(name, file));
    }
  }
}

/** A Maildir file's name up to the flags, which is the part that stays when a mail client renames it. */
const uniquePart = (file: string): string => path.basename(file).replace(/[:;!]2,[A-Za-z]*$/, '');

async function readMaildirFile(file: string, where: string): Promise<FoundMail> {
  const { size } = await fs.stat(file);
  if (size > MAX_MAIL_SIZE) return { where, raw: null };
  const bytes = fromBuffer(await fs.readFile(file));
  const mail = startsWithSeparator(bytes) ? bytes.slice(nextLine(bytes, 0)) : bytes;
  return { raw: mail, seen: /[:;!]2,[A-Z]*S[A-Za-z]*$/.test(file) };
}

async function listMaildir(maildir: string): Promise<string[]> {
  const files: string[] = [];
  for (const part of ['new', 'cur']) {
    const entries = await fs.readdir(path.join(maildir, part), { withFileTypes: true }).catch((error) => {
      if (errorCode(error) === 'ENOENT') return [];
      throw error;
    });
    // Names begin with the time of delivery, so this is newest first.
    const names = entries.filter((entry) => !entry.isDirectory()).map((entry) => entry.name);
    for (const name of names.sort().reverse())
      if (!name.startsWith('.')) files.push(`${part}${path.sep}${name}`);
  }
  return files;
}

async function* mailsOfMaildir(maildir: string, name: string, listed: string[]): AsyncIterable<FoundMail> {
  const moved = new Set<string>();
  const read = (file: string): Promise<FoundMail | null> =>
    readMaildirFile(path.join(maildir, file), path.join(name, file)).catch((error) => {
      if (errorCode(error) !== 'ENOENT') return setAside(error, path.join(name, file));
      moved.add(uniquePart(file));
      return null;
    });
  async function* readAll(files: string[]): AsyncIterable<FoundMail> {
    for (let start = 0; start < files.length; start += PARALLEL_READS) {
      const mails = await Promise.all(files.slice(start, start + PARALLEL_READS).map(read));
      yield* mails.filter((mail) => mail !== null);
    }
  }
  yield* readAll(listed);
  if (moved.size > 0)
    yield* readAll((await listMaildir(maildir)).filter((file) => moved.has(uniquePart(file))));
}

async function openFolder(folder: string, name: string): Promise<Mailbox> {
  const entries = await fs.readdir(folder, { withFileTypes: true });
  const has = (part: string): boolean => entries.some((entry) => entry.name === part && !entry.isFile());
  const files = entries.filter((entry) => !entry.isDirectory() && MAIL_FILE.test(entry.name));
  if (has('cur') || (has('new') && (has('tmp') || files.length === 0))) {
    const listed = await listMaildir(folder);
    return { total: listed.length, mails: mailsOfMaildir(folder, name, listed) };
  }
  if (files.length === 0) {
    throw new Refusal({
      code: 'not-mail',
      message: `${name} is no Maildir, and holds no .patch, .diff, .eml or .mbox files.`,
      next: 'Name the folder that holds cur and new, or the files themselves.',
    });
  }
  const ordered = files.map((entry) => entry.name).sort(new Intl.Collator('en', { numeric: true }).compare);
  return { total: null, mails: mailsOfFolder(folder, name, ordered) };
}

/** Fails at once if there is nothing to read; the mail itself is read as it is asked for. */
export async function openPath(location: string, name: string): Promise<Mailbox> {
  try {
    if ((await fs.stat(location)).isDirectory()) return await openFolder(location, name);
    return { total: null, mails: mailsOfFile(location, name) };
  } catch (error) {
    throw diskRefusal(error, name);
  }
}
