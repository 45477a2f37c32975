import type { ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { MAX_INFLATED_SIZE, MAX_PATH_LENGTH } from '../limits';
import { fail, ok, type Result } from '../result';
import { readBinaryChange } from './binary-hunk';
import { Cursor } from './cursor';
import { readGitHeader } from './git-header';
import { openHunk, readFinalMarker, readHunkBody, recountHunk } from './hunk';
import type { Naming } from './names';
import { guessStrip, plainHeader } from './plain-header';
import { pathOf, sourcePathOf, type FilePatch, type ParseFailure } from './types';

export interface ParseOptions {
  /** `-p`. Without it 1, unless a plain diff gives another away. */
  strip?: number;
  /** `--directory`. */
  directory?: ByteString;
  /** The current directory within the work tree, with a final slash. Plain diffs are relative to it. */
  prefix?: ByteString;
  /** Count the lines of each hunk instead of trusting its header. */
  recount?: boolean;
  /** Accept a header that changes nothing, as git does when it only prints statistics. */
  allowNoChange?: boolean;
  /** The number of the input's first line. */
  firstLine?: number;
  /** Number lines as git's messages do: they skip a "No newline" marker that ends a hunk. */
  countAsGit?: boolean;
  /** Given this, damaged binary data is found now, and otherwise when it is applied. */
  inflate?: Codecs['inflate'];
}

/** Everything that reading found, also when it stopped early. */
export interface Reading {
  files: FilePatch[];
  failure: ParseFailure | null;
  /** As much as was read of the file that the failure is in. */
  broken: FilePatch | null;
  /** Lines that kept `recount` from counting a hunk. */
  uncounted: ByteString[];
  /** Git carries these two over to its next input. */
  strip: number | undefined;
  nextLine: number;
}

/** No header and change fit in less: git stops looking this close to the end. */
const SHORTEST_TAIL = 6;

/** Faults of a header as a whole. */
const WHOLE_HEADER = ['no-name-after-strip', 'one-name-missing', 'contradictory-header'];

class Reader {
  readonly cursor: Cursor;
  readonly uncounted: ByteString[] = [];
  strip: number | undefined;
  private readonly root: ByteString;
  private inflated = 0;

  constructor(
    input: ByteString,
    private readonly options: ParseOptions,
  ) {
    const { directory = '', firstLine = 1, strip } = options;
    this.cursor = new Cursor(input, firstLine);
    this.strip = strip;
    this.root = directory === '' || directory.endsWith('/') ? directory : `${directory}/`;
  }

  private get naming(): Naming {
    return { strip: this.strip ?? 1, root: this.root };
  }

  /** Passes over prose up to the next file's header, and reads that. */
  nextHeader(): Result<FilePatch | null, ParseFailure> {
    const { cursor } = this;
    while (cursor.remaining > 0) {
      const length = cursor.lineEnd() - cursor.offset;
      if (cursor.sees('@@ -') && openHunk(cursor))
        return fail({ kind: 'hunk-without-header', line: cursor.line, text: cursor.peek().slice(0, -1) });
      if (length >= SHORTEST_TAIL && cursor.remaining < length + SHORTEST_TAIL) break;
      if (cursor.sees('diff --git ')) {
        const { line } = cursor;
        const header = readGitHeader(cursor, this.naming);
        // Git blames any faulty line of a header on the first.
        if (!header.ok && this.options.countAsGit && !WHOLE_HEADER.includes(header.failure.kind))
          return fail({ ...header.failure, line: line + 1 });
        if (!header.ok || header.value) return header;
        if (this.options.countAsGit) cursor.line++;
      } else if (length >= SHORTEST_TAIL && this.seesPlainHeader()) return this.readPlainHeader();
      else cursor.advance();
    }
    return ok(null);
  }

  readChange(file: FilePatch): ParseFailure | null {
    const { cursor, options } = this;
    while (cursor.remaining > 4 && cursor.sees('@@ -')) {
      if (!this.readHunk(file)) return { kind: 'corrupt-hunk', line: cursor.line };
    }
    if (file.hunks.length > 0) return settleExistence(file);
    const binary = readBinaryChange(cursor, options.inflate);
    if (!binary.ok) return binary.failure;
    file.binary = binary.value;
    this.inflated += Math.max(file.binary?.forward?.size ?? 0, file.binary?.backward?.size ?? 0);
    if (this.inflated > MAX_INFLATED_SIZE) return { kind: 'binary-too-large', line: file.line };
    const changesMode = file.oldMode !== null && file.newMode !== null && file.oldMode !== file.newMode;
    const changes = file.binary !== null || file.kind !== 'modify' || changesMode;
    return changes || options.allowNoChange ? null : { kind: 'no-change', line: cursor.line };
  }

  private seesPlainHeader(): boolean {
    const { cursor } = this;
    if (!cursor.sees('--- ')) return false;
    const second = cursor.lineEnd();
    const third = cursor.input.indexOf('\n', second) + 1;
    return third > 0 && cursor.input.startsWith('+++ ', second) && cursor.input.startsWith('@@ -', third);
  }

  private readPlainHeader(): Result<FilePatch, ParseFailure> {
    const { cursor } = this;
    const { line } = cursor;
    const { prefix = '' } = this.options;
    const field = (): ByteString => {
      const text = cursor.peek().slice('--- '.length, -1);
      cursor.advance();
      return text;
    };
    const fields: [ByteString, ByteString] = [field(), field()];
    this.strip ??= guessStrip(fields, this.root, prefix) ?? undefined;
    const file = plainHeader(fields, this.naming, prefix, line);
    return file ? ok(file) : fail({ kind: 'no-name', line });
  }

  private readHunk(file: FilePatch): boolean {
    const { cursor, options } = this;
    const hunk = openHunk(cursor);
    if (!hunk) return false;
    const obstacle = options.recount ? recountHunk(hunk, cursor) : null;
    if (obstacle !== null) this.uncounted.push(obstacle);
    file.hunks.push(hunk);
    if (!readHunkBody(hunk, cursor) || (hunk.added + hunk.deleted === 0 && !options.recount)) return false;
    if (readFinalMarker(hunk, cursor) && options.countAsGit) cursor.line--;
    file.added += hunk.added;
    file.deleted += hunk.deleted;
    return true;
  }
}

/** Holds what the header said about the file's existence against the hunks. */
function settleExistence(file: FilePatch): ParseFailure | null {
  const { kind, line, hunks } = file;
  const hasOld = hunks.some((hunk) => hunk.oldCount > 0);
  const hasNew = hunks.some((hunk) => hunk.newCount > 0);
  if (kind === 'create' && hasOld) return { kind: 'new-file-has-old-lines', line, path: pathOf(file) };
  if (kind === 'delete' && hasNew)
    return { kind: 'deleted-file-has-new-lines', line, path: sourcePathOf(file) };
  if (file.format === 'plain' && kind === 'modify' && hunks.length === 1) {
    file.mayCreate = !hasOld;
    file.mayDelete = !hasNew;
  }
  return null;
}

function withinLimits(
  header: Result<FilePatch | null, ParseFailure>,
): Result<FilePatch | null, ParseFailure> {
  const file = header.ok ? header.value : null;
  const tooLong = file && Math.max(pathOf(file).length, sourcePathOf(file).length) > MAX_PATH_LENGTH;
  return tooLong ? fail({ kind: 'name-too-long', line: file.line }) : header;
}

export function readPatch(input: ByteString, options: ParseOptions = {}): Reading {
  const reader = new Reader(input, options);
  const files: FilePatch[] = [];
  for (;;) {
    const header = withinLimits(reader.nextHeader());
    const file = header.ok ? header.value : null;
    const failure = header.ok ? file && reader.readChange(file) : header.failure;
    if (failure || !file) {
      const { uncounted, strip, cursor } = reader;
      return { files, failure, broken: file, uncounted, strip, nextLine: cursor.line };
    }
    files.push(file);
  }
}

/** The diffs in a text, whatever prose is around them. A text without any gives an empty list. */
export function parsePatch(input: ByteString, options: ParseOptions = {}): Result<FilePatch[], ParseFailure> {
  const { files, failure } = readPatch(input, options);
  return failure ? fail(failure) : ok(files);
}
