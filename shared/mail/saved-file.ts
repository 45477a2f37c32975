// Patches and mail as editors, shells and browsers save them. A file that git reads comes through unchanged.
import { isAscii, type ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { MAX_INFLATED_SIZE } from '../limits';
import type { Problem } from '../problem';
import { fail, ok, type Result } from '../result';
import { isSameCharset } from './recoding';

export type SavedForm =
  'gzip' | 'wide-characters' | 'byte-order-mark' | 'cr-line-ends' | 'colour' | 'no-last-newline';

export interface SavedFile {
  bytes: ByteString;
  /** What was undone; empty for a clean file. */
  forms: SavedForm[];
}

export type SavedFileFailure =
  | { kind: 'gzip-corrupt' | 'gzip-too-large' }
  | { kind: 'other-archive'; format: string }
  | { kind: 'wide-corrupt'; charset: string }
  | { kind: 'wide-in-doubt'; charset: string; declared: ByteString }
  | { kind: 'colour-in-doubt'; line: number };

type Step = Result<ByteString, SavedFileFailure>;
type SavedFileCodecs = Pick<Codecs, 'gunzip' | 'recode'>;

const ARCHIVES: [string, RegExp][] = [
  ['bzip2', /^BZh[1-9]1AY&SY/],
  ['xz', /^\xfd7zXZ\0/],
  ['zstd', /^\x28\xb5\x2f\xfd/],
  ['zip', /^PK\x03\x04/],
];

export function isGzip(bytes: ByteString): boolean {
  return bytes.startsWith('\x1f\x8b');
}

function uncompress(bytes: ByteString, codecs: SavedFileCodecs): Step {
  const format = ARCHIVES.find(([, magic]) => magic.test(bytes))?.[0];
  if (format) return fail({ kind: 'other-archive', format });
  if (!isGzip(bytes)) return ok(bytes);
  const inflated = codecs.gunzip(bytes, MAX_INFLATED_SIZE);
  return 'bytes' in inflated ? ok(inflated.bytes) : fail({ kind: `gzip-${inflated.error}` });
}

/** Told by a byte-order mark, or by the NULs around the ASCII that every mail and patch begins with. */
const WIDE_CHARSETS: [string, RegExp][] = [
  ['UTF-32LE', /^(?:\xff\xfe\0\0|(?:[^\0]\0\0\0){4})/],
  ['UTF-32BE', /^(?:\0\0\xfe\xff|(?:\0\0\0[^\0]){4})/],
  ['UTF-16LE', /^(?:\xff\xfe|(?:[^\0]\0){4})/],
  ['UTF-16BE', /^(?:\xfe\xff|(?:\0[^\0]){4})/],
];

function narrow(bytes: ByteString, codecs: SavedFileCodecs): Step {
  const charset = WIDE_CHARSETS.find(([, start]) => start.test(bytes))?.[0];
  if (!charset) return ok(bytes);
  const text = codecs.recode(bytes, charset, 'UTF-8');
  if (text === null) return fail({ kind: 'wide-corrupt', charset });
  const declared = /^Content-Type:[^\r\n]{0,200}?charset="?([\w-]+)/im.exec(text)?.[1] ?? 'UTF-8';
  if (isSameCharset(declared, 'UTF-8') || isAscii(dropMark(text))) return ok(text);
  return fail({ kind: 'wide-in-doubt', charset, declared });
}

/** Files that were joined end to end have a mark before each mail or diff. */
function dropMark(bytes: ByteString): ByteString {
  if (!bytes.startsWith('\xef\xbb\xbf')) return bytes;
  return bytes.replace(/^(?:\xef\xbb\xbf)+|(?<=\n)\xef\xbb\xbf(?=From |diff )/g, '');
}

function crToLf(bytes: ByteString): ByteString {
  const lf = bytes.indexOf('\n');
  const crOnly = (lf < 0 || lf === bytes.length - 1) && bytes.slice(0, -2).includes('\r');
  return crOnly ? bytes.replace(/\r\n?/g, '\n') : bytes;
}

const COLOUR = /\x1b\[[0-9;]*[mK]/g;
const COLOURED_DIFF = /(?:^|\n)\x1b\[[0-9;]*m(?:diff |@@ -)/;
const PLAIN_DIFF = /(?:^|\n)(?:diff --git |@@ -\d)/;
const COLOURED_ADDITION = /^\x1b\[[0-9;]*m\+/;
const COLOURED_SPAN = /\x1b\[[0-9;]*m[^\x1b]*\x1b\[[0;]*m|\x1b\[0?K/g;

/** A diff tool paints an added line in flat spans. Any other code in it may be the file's own. */
function uncolour(bytes: ByteString): Step {
  if (!bytes.includes('\x1b[') || !COLOURED_DIFF.test(bytes) || PLAIN_DIFF.test(bytes)) return ok(bytes);
  const doubtful = bytes
    .split('\n')
    .findIndex((line) => COLOURED_ADDITION.test(line) && /[^ \t\r]/.test(line.replace(COLOURED_SPAN, '')));
  return doubtful < 0 ? ok(bytes.replace(COLOUR, '')) : fail({ kind: 'colour-in-doubt', line: doubtful + 1 });
}

const COLOURED_ENVELOPE = /(?<=^|\n)\x1b\[[0-9;]*mFrom [^\n]*/g;

/** Git reads no mailbox whose first `From ` line is painted, so there the codes cannot be meant. */
function uncolourEnvelopes(bytes: ByteString): ByteString {
  if (!/^\x1b\[[0-9;]*mFrom /.test(bytes)) return bytes;
  return bytes.replace(COLOURED_ENVELOPE, (line) => line.replace(COLOUR, ''));
}

const STEPS: [SavedForm, (bytes: ByteString, codecs: SavedFileCodecs) => Step][] = [
  ['gzip', uncompress],
  ['wide-characters', narrow],
  ['byte-order-mark', (bytes) => ok(dropMark(bytes))],
  ['cr-line-ends', (bytes) => ok(crToLf(bytes))],
  ['colour', (bytes) => uncolour(uncolourEnvelopes(bytes))],
];

function lastLineEnd(bytes: ByteString): ByteString {
  if (bytes === '' || bytes.endsWith('\n')) return '';
  return hasOnlyCrlf(bytes) && !bytes.endsWith('\r') ? '\r\n' : '\n';
}

/** CRLF line ends stay, since they may be the patched file's own: see {@link withoutCrlf}. */
export function readSavedFile(
  saved: ByteString,
  codecs: SavedFileCodecs,
): Result<SavedFile, SavedFileFailure> {
  const forms: SavedForm[] = [];
  let bytes = saved;
  for (const [form, undo] of STEPS) {
    const step = undo(bytes, codecs);
    if (!step.ok) return step;
    if (step.value !== bytes) forms.push(form);
    bytes = step.value;
  }
  const ending = lastLineEnd(bytes);
  return ok({ bytes: bytes + ending, forms: ending ? [...forms, 'no-last-newline'] : forms });
}

function hasOnlyCrlf(bytes: ByteString): boolean {
  return bytes.includes('\r\n') && !/(?<!\r)\n/.test(bytes);
}

/**
 * The second reading of a file in which every line ends in CRLF, headers too, or null for any other.
 * It is for a patch that fails as it stands; splitting a mailbox drops these CRs anyway.
 */
export function withoutCrlf(bytes: ByteString): ByteString | null {
  return hasOnlyCrlf(bytes) ? bytes.replaceAll('\r\n', '\n') : null;
}

/** `name` is the file's name as text. */
export function savedFileProblem(failure: SavedFileFailure, name: string): Problem {
  const problem = (message: string, next: string): Problem => ({ code: failure.kind, message, next });
  switch (failure.kind) {
    case 'gzip-corrupt':
      return problem(`${name} is gzipped, but damaged or cut short.`, 'Download or copy it again.');
    case 'gzip-too-large':
      return problem(
        `${name} unpacks to more than ${MAX_INFLATED_SIZE >> 20} MiB.`,
        'Unpack it with gunzip first.',
      );
    case 'other-archive':
      return problem(
        `${name} is compressed with ${failure.format}.`,
        'Unpack it first; only gzip is read directly.',
      );
    case 'wide-corrupt':
      return problem(
        `${name} looks like ${failure.charset}, but is damaged or cut short.`,
        'Save it again, as UTF-8.',
      );
    case 'wide-in-doubt':
      return problem(
        `${name} was saved as ${failure.charset} but declares ${failure.declared}, so its non-ASCII bytes are in doubt.`,
        `Save it again as ${failure.declared}, or use the original mail.`,
      );
    case 'colour-in-doubt':
      return problem(
        `${name} has terminal colour codes, and those in line ${failure.line} may belong to the patched file.`,
        'Make the patch again with --no-color.',
      );
  }
}
