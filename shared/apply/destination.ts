import type { ByteString } from '../bytes';
import { DIRECTORY_MODE, isSubmodule } from '../patch/modes';
import { fail, ok, type Result } from '../result';
import type { Cause } from './outcome';
import type { TreeView } from './tree-view';

/** What a patch is applied to. A work tree or an index has more ways to object than a tree. */
export interface Destination extends Omit<TreeView, 'read'> {
  /** The mode of a file that is to be patched, or why it cannot be. */
  modeToPatch(path: ByteString): Result<number, Cause>;
  /** What hunks apply to; null for a submodule of unknown commit. `keepCr` forbids converting line ends. */
  contentToPatch(path: ByteString, mode: number, keepCr: boolean): Result<ByteString | null, Cause>;
  /** What keeps a file from being created here. `vacated` says that the patch removes the present one. */
  obstacle(path: ByteString, vacated: boolean): Cause | null;
}

/** A diff shows a submodule as a file of one line. */
export function submoduleText(commit: string): ByteString {
  return `Subproject commit ${commit}\n`;
}

export function treeDestination(view: TreeView): Destination {
  const fileMode = (path: ByteString): number | null => {
    const mode = view.mode(path);
    return mode === DIRECTORY_MODE ? null : mode;
  };
  return {
    mode: (path) => view.mode(path),
    filesUnder: (path) => view.filesUnder(path),
    blob: (id) => view.blob?.(id) ?? null,
    modeToPatch(path) {
      const mode = fileMode(path);
      return mode === null ? fail({ kind: 'missing' }) : ok(mode);
    },
    contentToPatch: (path, mode) => ok(isSubmodule(mode) ? submoduleText(view.read(path)) : view.read(path)),
    obstacle: (path, vacated) => (vacated || fileMode(path) === null ? null : { kind: 'exists' }),
  };
}
