import type { ByteString } from '../bytes';

/** One `@@` section of a diff. `hunkLines` takes its body apart. */
export interface Hunk {
  /** Where its `@@` line is in the input, from 1. */
  line: number;
  oldStart: number;
  oldCount: number;
  newStart: number;
  newCount: number;
  /** The whole hunk as it was written, `@@` line included. */
  text: ByteString;
  /** The lines below the `@@` line, each with its sign. */
  body: ByteString;
  added: number;
  deleted: number;
  /** Context lines before the first change, and after the last. */
  leading: number;
  trailing: number;
}

export interface BinaryHunk {
  method: 'literal' | 'delta';
  /** How many bytes `deflated` must inflate to. */
  size: number;
  deflated: ByteString;
}

/** Both are null when the diff only says that the files differ. */
export interface BinaryChange {
  forward: BinaryHunk | null;
  backward: BinaryHunk | null;
}

export type ChangeKind = 'modify' | 'create' | 'delete' | 'rename' | 'copy';

/** What a diff does to one file. */
export interface FilePatch {
  /** Where its header starts in the input, from 1. */
  line: number;
  format: 'git' | 'plain';
  kind: ChangeKind;
  /** Null for a new file. */
  oldPath: ByteString | null;
  /** Null for a deleted file. */
  newPath: ByteString | null;
  /** As the header states them. The mode on an `index` line is the old one. */
  oldMode: number | null;
  newMode: number | null;
  /** The blob ids on the `index` line, often abbreviated. */
  oldId: string | null;
  newId: string | null;
  /** Similarity of a rename or copy, or dissimilarity of a rewrite, in percent; 0 if not stated. */
  score: number;
  /** A plain diff from nothing does not say whether the file was empty or absent; nor one to nothing. */
  mayCreate: boolean;
  mayDelete: boolean;
  /** Turned round by `reversePatch`. */
  reversed: boolean;
  hunks: Hunk[];
  binary: BinaryChange | null;
  added: number;
  deleted: number;
}

export type ParseProblem =
  | { kind: 'corrupt-hunk' }
  | { kind: 'hunk-without-header'; text: ByteString }
  | { kind: 'no-change' }
  | { kind: 'no-name' }
  | { kind: 'name-too-long' }
  | { kind: 'no-name-after-strip'; strip: number }
  | { kind: 'one-name-missing' }
  | { kind: 'name-mismatch'; side: 'old' | 'new' }
  | { kind: 'expected-dev-null'; found: ByteString | null }
  | { kind: 'bad-mode'; text: ByteString }
  | { kind: 'contradictory-header'; firstLine: number }
  | { kind: 'new-file-has-old-lines'; path: ByteString }
  | { kind: 'deleted-file-has-new-lines'; path: ByteString }
  | { kind: 'corrupt-binary'; text: ByteString }
  | { kind: 'unknown-binary' }
  | { kind: 'binary-too-large' };

export type ParseFailure = ParseProblem & { line: number };

/** The name that a file goes by once the patch is applied, or went by if it is deleted. */
export function pathOf(file: FilePatch): ByteString {
  return file.newPath ?? file.oldPath ?? '';
}

/** The name that a file had before the patch, or gets if it is new. */
export function sourcePathOf(file: FilePatch): ByteString {
  return file.oldPath ?? file.newPath ?? '';
}

export function blankFilePatch(line: number, format: FilePatch['format']): FilePatch {
  return {
    line,
    format,
    kind: 'modify',
    oldPath: null,
    newPath: null,
    oldMode: null,
    newMode: null,
    oldId: null,
    newId: null,
    score: 0,
    mayCreate: false,
    mayDelete: false,
    reversed: false,
    hunks: [],
    binary: null,
    added: 0,
    deleted: 0,
  };
}
