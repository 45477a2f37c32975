import type { Entry } from '../../../shared/apply/tree-view';
import type { ByteString } from '../../../shared/bytes';
import { MAX_EDITED_SIZE } from '../../../shared/limits';
import { counted } from '../../../shared/patch/diffstat';
import { FILE_MODE, SUBMODULE_MODE, SYMLINK_MODE } from '../../../shared/patch/modes';
import { toText } from '../../../shared/utf8';
import type { TreeEntry } from '../../git/directory';
import { looksBinary } from '../../git/merge-file';
import type { Tree } from '../../git/tree';

export function isEditable(mode: number, content: ByteString): boolean {
  return (mode & ~0o111) === FILE_MODE && content.length <= MAX_EDITED_SIZE && !looksBinary(content);
}

/** A version of the file; null where that side has none. */
export type Version = Entry | null;

export async function versionOf({ draft }: Tree, entry: TreeEntry | null): Promise<Version> {
  if (!entry) return null;
  const { mode, id } = entry;
  return { mode, content: mode === SUBMODULE_MODE ? id : (await draft.load(id)).bytes };
}

export async function versionAt(tree: Tree, path: ByteString): Promise<Version> {
  await tree.prefetch([path], 'entries');
  return versionOf(tree, tree.entry(path));
}

/** In a few words, for one whose lines cannot be shown. */
export function describeVersion({ mode, content }: NonNullable<Version>): string {
  if (mode === SYMLINK_MODE) return `a link to ${toText(content)}`;
  if (mode === SUBMODULE_MODE) return `the submodule at ${content.slice(0, 12)}`;
  return `a ${looksBinary(content) ? 'binary ' : ''}file of ${counted(content.length, 'byte')}`;
}
