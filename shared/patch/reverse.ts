import type { ChangeKind, FilePatch, Hunk } from './types';

const OPPOSITE: Partial<Record<ChangeKind, ChangeKind>> = { create: 'delete', delete: 'create' };

/** `text` stays as it was written, since that is what goes into a `.rej` file. */
function reverseHunk(hunk: Hunk): Hunk {
  return {
    ...hunk,
    oldStart: hunk.newStart,
    oldCount: hunk.newCount,
    newStart: hunk.oldStart,
    newCount: hunk.oldCount,
    added: hunk.deleted,
    deleted: hunk.added,
    body: hunk.body.replace(/(?<=^|\n)[-+]/g, (sign) => (sign === '+' ? '-' : '+')),
  };
}

export function reverseFile(file: FilePatch): FilePatch {
  return {
    ...file,
    kind: OPPOSITE[file.kind] ?? file.kind,
    oldPath: file.newPath,
    newPath: file.oldPath,
    oldMode: file.newMode,
    newMode: file.oldMode,
    oldId: file.newId,
    newId: file.oldId,
    mayCreate: file.mayDelete,
    mayDelete: file.mayCreate,
    reversed: !file.reversed,
    hunks: file.hunks.map(reverseHunk),
    binary: file.binary && { forward: file.binary.backward, backward: file.binary.forward },
    added: file.deleted,
    deleted: file.added,
  };
}

/** The patch that undoes this one: each file turned round, the last first. */
export function reversePatch(files: readonly FilePatch[]): FilePatch[] {
  return files.map(reverseFile).reverse();
}
