import fs from 'node:fs';
import { trimStart, type ByteString } from '../../../shared/bytes';
import { MAX_INFLATED_SIZE } from '../../../shared/limits';
import { maildirMail, MboxSplitter, startsWithSeparator, type MboxOptions } from '../../../shared/mail/mbox';
import { fromBuffer } from '../../platform/buffers';
import { errorWords } from '../../platform/system-error';
import { fatal } from './failure';
import { cannotSplit, cleaned, isFolder, maildirFiles, withinLimit } from './mailbox-files';

export interface SplitRequest extends MboxOptions {
  /** Files and Maildirs; `-` is the standard input. */
  sources: string[];
  folder: string;
  /** The number before the first. */
  skip: number;
  digits: number;
  /** Take a file that does not begin with a `From ` line as one mail. */
  allowBare: boolean;
}

export class NotAMailbox extends Error {}

const CHUNK_SIZE = 1024 * 1024;

async function* chunksOf(source: string): AsyncGenerator<ByteString> {
  try {
    const stream =
      source === '-' ? process.stdin : fs.createReadStream(source, { highWaterMark: CHUNK_SIZE });
    for await (const chunk of stream) yield fromBuffer(chunk as Buffer);
  } catch (error) {
    throw cannotSplit(source, `cannot open mbox ${source}: ${errorWords(error)}`);
  }
}

/** Passes a mailbox on as it comes. Any other input is read whole, as it may be one that was saved oddly. */
async function* asMailbox(chunks: AsyncGenerator<ByteString>, source: string): AsyncGenerator<ByteString> {
  let held = '';
  let form: 'unknown' | 'mailbox' | 'other' = 'unknown';
  for await (const chunk of chunks) {
    held += chunk;
    if (form === 'unknown' && chunk.includes('\n') && trimStart(held).includes('\n')) {
      form = startsWithSeparator(trimStart(held)) ? 'mailbox' : 'other';
    }
    if (held.length > MAX_INFLATED_SIZE) throw new NotAMailbox();
    if (form !== 'mailbox') continue;
    yield held;
    held = '';
  }
  const rest = trimStart(held);
  if (rest === '') return;
  const bytes = startsWithSeparator(rest) ? rest : cleaned(held, source).bytes;
  if (!startsWithSeparator(trimStart(bytes))) throw new NotAMailbox();
  yield bytes;
}

async function* mailsOf(source: string, request: SplitRequest): AsyncGenerator<ByteString, void> {
  if (source !== '-' && isFolder(source, source)) {
    for (const { bytes } of maildirFiles(source, source)) yield maildirMail(bytes, request);
    return;
  }
  const splitter = new MboxSplitter(request);
  for await (const chunk of request.allowBare ? chunksOf(source) : asMailbox(chunksOf(source), source)) {
    for (const mail of splitter.push(chunk)) yield withinLimit(mail, source);
  }
  const last = splitter.end();
  if (last.length === 0 && source !== '-') throw cannotSplit(source, `empty mbox: '${source}'`);
  for (const mail of last) yield withinLimit(mail, source);
}

/** Writes each mail to a numbered file, never over an existing one, and gives their count. */
export async function splitIntoFiles(request: SplitRequest): Promise<number> {
  let count = 0;
  for (const source of request.sources) {
    for await (const mail of mailsOf(source, request)) {
      const file = `${request.folder}/${String(request.skip + ++count).padStart(request.digits, '0')}`;
      try {
        fs.writeFileSync(file, mail, { encoding: 'latin1', flag: 'wx' });
      } catch (error) {
        throw fatal(`unable to create '${file}': ${errorWords(error)}`);
      }
    }
  }
  return count;
}
