import { patchId } from '../../../shared/patch/patch-id';
import { pathOf, type FilePatch } from '../../../shared/patch/types';
import { codecs } from '../../platform/codecs';

/** Enough of a diff to recognise it elsewhere in history. */
export interface Fingerprint {
  /** Its patch-id, which is blind to line numbers, whitespace and the order of files. */
  withContext: string;
  /** Blind to the context too, which a three-way merge changes. */
  changesOnly: string;
  /** The old and new blob id of each file, whole or abbreviated. */
  blobs: (string | null)[];
}

/** A diff that git did not make names no mode for a file that comes or goes. */
function idOf(files: readonly FilePatch[]): string {
  const modeless = (file: FilePatch): FilePatch =>
    file.oldPath === null || file.newPath === null ? { ...file, oldMode: null, newMode: null } : file;
  return patchId(files.map(modeless), 'sha1', codecs);
}

function withoutContext(file: FilePatch): FilePatch {
  const hunks = file.hunks.map((hunk) => ({ ...hunk, body: `\n${hunk.body}`.replace(/\n [^\n]*/g, '') }));
  return { ...file, hunks };
}

export function fingerprintOf(unordered: readonly FilePatch[]): Fingerprint {
  const files = [...unordered].sort((a, b) => (pathOf(a) < pathOf(b) ? -1 : 1));
  return {
    withContext: idOf(files),
    changesOnly: idOf(files.map(withoutContext)),
    blobs: files.flatMap(({ oldId, newId }) => [oldId, newId]),
  };
}

/** Whether a commit makes the change that a patch does. The same lines may be changed in two places, so context counts unless the subjects agree. */
export function isSameChange(patch: Fingerprint, commit: Fingerprint, sameSubject: boolean): boolean {
  if (patch.withContext === commit.withContext) return true;
  if (sameSubject && patch.changesOnly === commit.changesOnly) return true;
  // Another diff algorithm, or another amount of context, describes the same blobs differently.
  return (
    patch.blobs.length === commit.blobs.length &&
    patch.blobs.every((id, index) => id !== null && commit.blobs[index]?.startsWith(id))
  );
}
