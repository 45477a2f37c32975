import type { ByteString } from '../../../shared/bytes';
import { pathOf, type FilePatch } from '../../../shared/patch/types';
import { codecs } from '../../platform/codecs';

/** Enough of a diff to recognise it elsewhere in history. */
export interface Fingerprint {
  /** Blind to line numbers, whitespace and the order of files, as a patch-id is. */
  withContext: string;
  /** Blind to the context too, which a three-way merge changes. */
  changesOnly: string;
  /** The old and new blob id of each file, whole or abbreviated. */
  blobs: (string | null)[];
}

function digest(files: readonly FilePatch[], ignored: RegExp): string {
  const describe = ({ oldPath, newPath, oldMode, newMode, binary, newId, hunks }: FilePatch): ByteString => {
    const mode = newMode !== null && newMode !== oldMode ? newMode : '';
    const body = `\n${hunks.map((hunk) => hunk.body).join('')}`
      .replace(ignored, '')
      .replace(/[ \t\r\n]+/g, '');
    return [oldPath, newPath, oldPath === null ? '' : mode, binary ? newId : body, ''].join('\0');
  };
  return codecs.hash('sha1', ...files.map(describe));
}

export function fingerprintOf(unordered: readonly FilePatch[]): Fingerprint {
  const files = [...unordered].sort((a, b) => (pathOf(a) < pathOf(b) ? -1 : 1));
  return {
    withContext: digest(files, /\n\\[^\n]*/g),
    changesOnly: digest(files, /\n[ \\][^\n]*/g),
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
