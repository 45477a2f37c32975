import type { ByteString } from '../bytes';
import type { FilePatch } from '../patch/types';
import type { HunkOutcome } from './apply-hunks';

export type BinaryCause =
  | { kind: 'binary-short-ids' | 'binary-without-data' | 'binary-irreversible' | 'binary-unfit' }
  | { kind: 'binary-too-large' }
  | { kind: 'binary-other-content' | 'binary-wrong-result'; found: string };

/** Why a file's patch does not apply. */
export type Cause =
  | BinaryCause
  /** The hunks that failed are in the outcome. */
  | { kind: 'hunk' }
  | { kind: 'missing' }
  | { kind: 'exists' }
  /** An earlier part of the same patch renamed or deleted it. */
  | { kind: 'gone' }
  | { kind: 'wrong-type' }
  | { kind: 'type-change' }
  | { kind: 'leaves-content' }
  | { kind: 'bad-submodule' }
  | { kind: 'unsafe-path'; path: ByteString }
  | { kind: 'beyond-symlink' }
  /** It would be a file and a directory at once: `other` is a file above or below it. */
  | { kind: 'file-and-directory'; other: ByteString }
  // The rest come only from a work tree or an index.
  | { kind: 'missing-on-disk' }
  | { kind: 'exists-on-disk' }
  | { kind: 'differs-from-index' }
  /** `git add -N` has claimed the new file's path. */
  | { kind: 'intended' }
  | { kind: 'read-beyond-symlink' }
  | { kind: 'unreadable' }
  | { kind: 'system'; path: ByteString; reason: string };

/** What planning found for one file's patch. */
export interface FileOutcome {
  /** The patch, with what it left open (modes, whether the file is new) filled in from the tree. */
  patch: FilePatch;
  /** Null if it applies. With `reject`, that may be only in part: see `hunks`. */
  cause: Cause | null;
  /** The file's real mode, if the patch expected another. That is only worth a warning. */
  unexpectedMode: number | null;
  /** The content that the hunks were tried on. */
  before: ByteString;
  after: ByteString;
  hunks: HunkOutcome[];
  /** Added lines that `--whitespace=fix` mended. */
  fixedLines: number;
}

export interface FileFailure extends FileOutcome {
  cause: Cause;
}

export function isFailure(outcome: FileOutcome): outcome is FileFailure {
  return outcome.cause !== null;
}

export function hasRejects({ hunks }: FileOutcome): boolean {
  return hunks.some((hunk) => !hunk.placed);
}
