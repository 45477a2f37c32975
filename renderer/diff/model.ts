// A patch as people read it: decoded, and with a number for each line.
import type { LandingOptions, MendedLine, PreviewedPatch } from '../../shared/api/landing';
import { isSelected } from '../../shared/apply/select';
import { expectsCrlf } from '../../shared/apply/whitespace';
import { DEFAULT_RULE, type WhitespaceRule } from '../../shared/apply/whitespace-rule';
import { isBlank, type ByteString } from '../../shared/bytes';
import { hunkHeading, hunkLines, type HunkLine } from '../../shared/patch/hunk';
import { readPatch } from '../../shared/patch/parse';
import { pathOf, sourcePathOf, type ChangeKind, type FilePatch, type Hunk } from '../../shared/patch/types';
import { fromText, isUtf8, toText } from '../../shared/utf8';

export interface DiffLine {
  kind: HunkLine['kind'];
  /** Without its sign and its LF. */
  text: string;
  oldNumber: number | null;
  newNumber: number | null;
  /** Its line in the patch, from 1; null for context fetched from the repository. */
  source: number | null;
  /** What the text alone would not show. */
  remark:
    | 'no newline at end of file'
    | 'not UTF-8'
    | 'whitespace fixed'
    | 'blank line, not applied'
    | 'blank line at end of file'
    | null;
}

export interface DiffHunk {
  heading: string;
  /** The number of its first line on each side, or of the line that follows where it has none. */
  oldStart: number;
  newStart: number;
  oldCount: number;
  lines: DiffLine[];
  /** What counts as an error in its added lines. Without it none is marked. */
  whitespace?: WhitespaceRule;
}

export interface DiffFile {
  path: string;
  oldPath: string;
  /** The old path as the mail has it. */
  sourcePath: ByteString;
  /** The line of the patch at which its header starts. */
  source: number;
  kind: ChangeKind;
  /** A change of mode, or a new file's unusual one. */
  mode: string | null;
  binary: boolean;
  /** The landing's include and exclude rules pass it over. */
  leftOut: boolean;
  added: number;
  deleted: number;
  hunks: DiffHunk[];
}

export interface Diff {
  files: DiffFile[];
  added: number;
  deleted: number;
  /** The text from the file that could not be read, and the line of it that stops making sense. */
  damage: { line: number; text: string } | null;
}

/** What a landing changes about a diff. */
export type Alterations = Pick<LandingOptions, 'directory' | 'paths'> &
  Partial<Pick<PreviewedPatch, 'mendedLines' | 'whitespaceRules'>>;

type Mended = ReadonlyMap<number, MendedLine['text']>;

const SPECIAL_MODES: Record<number, string> = {
  0o100755: 'executable',
  0o120000: 'symbolic link',
  0o160000: 'submodule',
};

export function readLine(bytes: ByteString): Pick<DiffLine, 'text' | 'remark'> {
  if (!bytes.endsWith('\n')) return { text: toText(bytes), remark: 'no newline at end of file' };
  return { text: toText(bytes.slice(0, -1)), remark: isUtf8(bytes) ? null : 'not UTF-8' };
}

function readMended(text: ByteString | null): Pick<DiffLine, 'text' | 'remark'> {
  if (text === null) return { text: '', remark: 'blank line, not applied' };
  const read = readLine(text);
  return { ...read, remark: read.remark ?? 'whitespace fixed' };
}

/** A hunk with context above its changes and none below is at the end of its file, as is that of a new file. */
function remarkOnBlankEnd(lines: DiffLine[], { oldStart }: Hunk): void {
  if (oldStart > 1 && lines[0]?.kind !== 'context') return;
  const last = lines.findLastIndex(({ kind, text }) => kind !== 'added' || !isBlank(text));
  for (const line of lines.slice(last + 1)) line.remark ??= 'blank line at end of file';
}

function readHunk(hunk: Hunk, mended: Mended, whitespace: WhitespaceRule): DiffHunk {
  // An empty range names the line before it.
  const oldStart = hunk.oldStart + Number(hunk.oldCount === 0);
  const newStart = hunk.newStart + Number(hunk.newCount === 0);
  let [oldNumber, newNumber] = [oldStart, newStart];
  const lines = hunkLines(hunk).map(({ kind, text, line }) => ({
    kind,
    ...(mended.has(line) ? readMended(mended.get(line) ?? null) : readLine(text)),
    oldNumber: kind === 'added' ? null : oldNumber++,
    newNumber: kind === 'deleted' ? null : newNumber++,
    source: line,
  }));
  if (whitespace.blankAtEof) remarkOnBlankEnd(lines, hunk);
  return {
    heading: toText(hunkHeading(hunk)),
    oldStart,
    newStart,
    oldCount: hunk.oldCount,
    lines,
    whitespace,
  };
}

function describeMode({ oldMode, newMode }: FilePatch): string | null {
  if (oldMode && newMode && oldMode !== newMode)
    return `mode ${oldMode.toString(8)} → ${newMode.toString(8)}`;
  const mode = newMode ?? oldMode ?? 0;
  return oldMode && mode === 0o100755 ? null : (SPECIAL_MODES[mode] ?? null);
}

function readFile(
  file: FilePatch,
  mended: Mended,
  rule = DEFAULT_RULE,
): Omit<DiffFile, 'sourcePath' | 'leftOut'> {
  const whitespace = { ...rule, crAtEol: rule.crAtEol || expectsCrlf(file) };
  return {
    path: toText(pathOf(file)),
    oldPath: toText(sourcePathOf(file)),
    source: file.line,
    kind: file.kind,
    mode: describeMode(file),
    binary: file.binary !== null,
    added: file.added,
    deleted: file.deleted,
    hunks: file.hunks.map((hunk) => readHunk(hunk, mended, whitespace)),
  };
}

export function readDiff(
  patch: ByteString,
  { directory, paths = [], mendedLines, whitespaceRules }: Alterations = {},
): Diff {
  const { files: mailed, failure, broken } = readPatch(patch);
  const moved = directory ? readPatch(patch, { directory: fromText(directory) }).files : mailed;
  const filters = paths.map(({ include, pattern }) => ({ include, pattern: fromText(pattern) }));
  const mended = new Map(mendedLines?.map(({ line, text }) => [line, text]));
  const rules = new Map(whitespaceRules);
  const files = moved.map((file, index) => ({
    ...readFile(file, mended, rules.get(pathOf(file))),
    sourcePath: sourcePathOf(mailed[index] ?? file),
    leftOut: !isSelected(file, filters),
  }));
  const total = (side: 'added' | 'deleted'): number =>
    files.reduce((sum, file) => sum + (file.leftOut ? 0 : file[side]), 0);
  const damageFrom = (start: number, line: number): Diff['damage'] => ({
    line: line - start + 1,
    text: toText(
      patch
        .split('\n')
        .slice(start - 1)
        .join('\n'),
    ),
  });
  return {
    files,
    added: total('added'),
    deleted: total('deleted'),
    damage:
      failure && damageFrom(broken?.line ?? Math.min(failure.line, files.at(-1)?.source ?? 1), failure.line),
  };
}
