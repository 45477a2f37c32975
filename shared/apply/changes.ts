import { lowerAscii, type ByteString } from '../bytes';
import type { HashAlgorithm } from '../codecs';
import { DIRECTORY_MODE, FILE_MODE, isSubmodule, isSymlink, storedMode } from '../patch/modes';
import { fail, ok, type Result } from '../result';
import type { Cause, FileFailure, FileOutcome } from './outcome';
import { removesOldPath } from './planner';
import { leadingDirectories, type Change, type Entry, type TreeView } from './tree-view';

type Layout = Pick<TreeView, 'mode' | 'filesUnder'>;
type Entries = Map<ByteString, Entry | null>;

function entryOf({ patch, after }: FileOutcome, algorithm: HashAlgorithm | null): Entry | null {
  const mode = storedMode(patch.newMode ?? FILE_MODE);
  if (!isSubmodule(mode) || algorithm === null) return { mode, content: after };
  const commit =
    algorithm === 'sha1' ? /^Subproject commit ([0-9a-f]{40})/i : /^Subproject commit ([0-9a-f]{64})/i;
  const id = commit.exec(after)?.[1];
  return id === undefined ? null : { mode, content: lowerAscii(id) };
}

/** Whether a written path has room in the tree as it will be, whatever order the patch had. */
function clashAt(path: ByteString, entries: Entries, layout: Layout): Cause | null {
  for (const other of leadingDirectories(path)) {
    const mode = entries.has(other) ? (entries.get(other)?.mode ?? null) : layout.mode(other);
    if (isSymlink(mode)) return { kind: 'beyond-symlink' };
    if (mode !== null && mode !== DIRECTORY_MODE) return { kind: 'file-and-directory', other };
  }
  if (layout.mode(path) !== DIRECTORY_MODE) return null;
  const other = layout.filesUnder(path).find((file) => entries.get(file) !== null);
  return other === undefined ? null : { kind: 'file-and-directory', other };
}

/**
 * What the files of one patch come to, each path once. As in git all removals come first, so a path
 * that any part writes is there afterwards. Without an `algorithm`, submodules' commits are not read.
 */
export function changesOf(
  outcomes: readonly FileOutcome[],
  layout: Layout,
  algorithm: HashAlgorithm | null,
): Result<Change[], FileFailure> {
  const entries: Entries = new Map();
  for (const { patch } of outcomes)
    if (patch.oldPath !== null && removesOldPath(patch)) entries.set(patch.oldPath, null);
  for (const outcome of outcomes) {
    const { kind, oldPath, newPath } = outcome.patch;
    if (newPath === null || kind === 'delete') continue;
    // Git moves a file whose `---` and `+++` lines differ, even without a rename header.
    if (kind === 'modify' && oldPath !== null && !entries.has(oldPath)) entries.set(oldPath, null);
    const entry = entryOf(outcome, algorithm);
    if (!entry) return fail({ ...outcome, cause: { kind: 'bad-submodule' } });
    entries.set(newPath, entry);
  }
  for (const outcome of outcomes) {
    const { newPath } = outcome.patch;
    const cause = newPath !== null && entries.get(newPath) ? clashAt(newPath, entries, layout) : null;
    if (cause) return fail({ ...outcome, cause });
  }
  return ok(Array.from(entries, ([path, entry]) => ({ path, entry })));
}
