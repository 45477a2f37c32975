// One file's or download's bytes, as mails: an mbox of any size, a single mail or a bare diff, gzipped or not.
import path from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { trimStart, type ByteString } from '../../shared/bytes';
import { MAX_MAIL_SIZE } from '../../shared/limits';
import { nextLine, readHeaders } from '../../shared/mail/headers';
import { MboxSplitter, startsWithSeparator, unpackMail, type SplitMail } from '../../shared/mail/mbox';
import { isGzip, readSavedFile, savedFileProblem } from '../../shared/mail/saved-file';
import { Refusal } from '../../shared/problem';
import { withoutTransportCr } from '../../shared/series/transport';
import { fromBuffer } from '../platform/buffers';
import { codecs } from '../platform/codecs';
import { errorCode } from '../platform/system-error';
import type { FoundMail } from './found-mail';

type Chunks = AsyncIterable<Uint8Array>;

/** A file up to this size is read whole, which lets us undo whatever an editor did to it. */
const SMALL_FILE = 2 * 1024 * 1024;
const CHUNK_SIZE = 256 * 1024;

/** Reads on until `size` bytes or the end. `all` gives every byte, those of `head` too. */
async function peek(chunks: Chunks, size: number): Promise<{ head: Buffer; ended: boolean; all: Chunks }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const taken: Uint8Array[] = [];
  let ended = false;
  for (let length = 0; length < size && !ended;) {
    const next = await iterator.next();
    if (next.done) ended = true;
    else {
      taken.push(next.value);
      length += next.value.length;
    }
  }
  async function* all(): Chunks {
    try {
      yield* taken.splice(0);
      if (!ended) yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head: Buffer.concat(taken), ended, all: all() };
}

async function* gunzipped(chunks: Chunks, name: string): Chunks {
  const { head, all } = await peek(chunks, 2);
  if (!isGzip(fromBuffer(head.subarray(0, 2)))) {
    yield* all;
    return;
  }
  try {
    // A failure at either end of the pipeline also fails the stream that we read.
    yield* pipeline(Readable.from(all), createGunzip({ chunkSize: CHUNK_SIZE }), () => undefined);
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    throw new Refusal(savedFileProblem({ kind: 'gzip-corrupt' }, name));
  }
}

function cleaned(bytes: ByteString, name: string): ByteString {
  const saved = readSavedFile(bytes, codecs);
  if (!saved.ok) throw new Refusal(savedFileProblem(saved.failure, name));
  return saved.value.bytes;
}

function notMail(name: string, fault = 'is neither a mailbox, a mail nor a patch'): Refusal {
  return new Refusal({
    code: 'not-mail',
    message: `${name} ${fault}.`,
    next: 'Choose an mbox, a Maildir, or .patch or .eml files.',
  });
}

async function* fileText(chunks: Chunks, name: string): AsyncIterable<ByteString> {
  const { head, ended, all } = await peek(gunzipped(chunks, name), SMALL_FILE);
  if (ended) {
    yield cleaned(fromBuffer(head), name);
    return;
  }
  const start = fromBuffer(head.subarray(0, 4096));
  let skip = start.startsWith('\xef\xbb\xbf') ? 3 : 0;
  if (start.includes('\n') && startsWithSeparator(trimStart(start.slice(skip)))) {
    for await (const chunk of all) {
      yield fromBuffer(chunk.subarray(skip));
      skip = Math.max(0, skip - chunk.length);
    }
    return;
  }
  const whole = await peek(all, MAX_MAIL_SIZE + 1);
  if (!whole.ended)
    throw notMail(name, `is no mbox, and at over ${MAX_MAIL_SIZE >> 20} MiB too large for one mail`);
  yield cleaned(fromBuffer(whole.head), name);
}

const MAIL_HEADERS = new Set(['from', 'subject', 'message-id', 'date']);

function hasMailHeaders(mail: ByteString): boolean {
  return readHeaders(mail).headers.some(({ name }) => MAIL_HEADERS.has(name));
}

/** Joins again what was split at a body line that only looks like a separator. */
async function* mboxEntries(texts: AsyncIterable<ByteString>): AsyncIterable<SplitMail> {
  const splitter = new MboxSplitter({ keepCr: true });
  let held: SplitMail | undefined;
  function* pass(entries: SplitMail[]): Iterable<SplitMail> {
    for (const entry of entries) {
      if (held && entry && !startsWithHeader(entry)) {
        held = held.length + entry.length > MAX_MAIL_SIZE ? null : held + entry;
      } else {
        if (held !== undefined) yield held;
        held = entry;
      }
    }
  }
  for await (const text of texts) yield* pass(splitter.push(text));
  yield* pass(splitter.end());
  if (held !== undefined) yield held;
}

function startsWithHeader(entry: ByteString): boolean {
  const second = nextLine(entry, 0);
  return /^(?:[!-9;-~]+:|>From )/.test(entry.slice(second, second + 200));
}

const FORMAT_PATCH_SEPARATOR = /^From [0-9a-f]{40,64} Mon Sep 17 00:00:00 2001/;

/**
 * An mbox does not say how it quotes. `git format-patch` does not, nor did a writer that left a
 * `From ` line bare. The rest is read as mboxrd, which gives mboxo's `>From ` back as well.
 */
function mailOfEntry(entry: ByteString): ByteString {
  const mail = withoutTransportCr(entry.slice(nextLine(entry, 0)));
  const mboxrd = mail.includes('>From ') && !FORMAT_PATCH_SEPARATOR.test(entry) && !mail.includes('\nFrom ');
  const unquoted = unpackMail(mail, { keepCr: true, mboxrd });
  // The empty line before the next separator belongs to the mbox.
  return unquoted.endsWith('\n\n') ? unquoted.slice(0, -1) : unquoted;
}

/** A diff without headers is given its file's name as a subject. */
function mailOfFile(bytes: ByteString, name: string): ByteString {
  if (hasMailHeaders(bytes)) return bytes;
  const diff = bytes.search(/^(?:diff --git |@@ -\d)/m);
  if (diff < 0) throw notMail(name);
  const above = bytes.slice(0, diff);
  if (/^From:/m.test(above) && /^Subject:/m.test(above)) {
    throw new Refusal({
      code: 'not-mail',
      message: `${name} has mail headers, but does not begin with them.`,
      next: 'Delete what stands above the headers, so that the author and subject can be read.',
    });
  }
  const title = path.basename(name).replace(/(?:\.(?:patch|diff|txt))?(?:\.gz)?$/i, '');
  const subject = fromBuffer(Buffer.from(title.replace(/\p{Cc}/gu, ' ')));
  return `Subject: [PATCH] ${subject}\nContent-Type: text/plain; charset=UTF-8\n\n${withoutTransportCr(bytes)}`;
}

export async function* mailsOfStream(chunks: Chunks, name: string): AsyncIterable<FoundMail> {
  let number = 0;
  for await (const entry of mboxEntries(fileText(chunks, name))) {
    number++;
    if (entry === null) yield { where: `${name}, mail ${number}`, raw: null };
    else if (startsWithSeparator(entry)) yield { raw: mailOfEntry(entry), seen: isMarkedRead(entry) };
    else yield { raw: mailOfFile(entry, name), seen: false };
  }
}

/** Mutt and its kin note in a Status header that a mail was read. */
function isMarkedRead(entry: ByteString): boolean {
  return /\nStatus: O?R/.test(entry.slice(0, Math.max(0, entry.search(/\n\r?\n/))));
}
