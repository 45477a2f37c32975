import fs from 'node:fs';
import { isSafePath } from '../../../shared/apply/safe-path';
import type { ByteString } from '../../../shared/bytes';
import { FILE_MODE, isSubmodule, storedMode } from '../../../shared/patch/modes';
import { quotePath } from '../../../shared/patch/quoting';
import { sourcePathOf, type FilePatch } from '../../../shared/patch/types';
import { Draft } from '../../git/draft';
import { editIndex, IndexListing, type IndexEntry } from '../../git/index-entries';
import type { Repository } from '../../git/repository';
import { ApplyError, type Settings } from './settings';

/** The commit that the patch takes a submodule from, if its hunk and its `index` line agree. */
function oldCommit({ hunks, oldId }: FilePatch, length: number): string | undefined {
  const [hunk, another] = hunks;
  const id = hunk && !another ? /^[-+]Subproject commit ([0-9a-f]+)/.exec(hunk.body)?.[1] : undefined;
  return id?.length === length && id.startsWith(oldId ?? '') ? id : undefined;
}

/** The files that the patch was made from, as far as the repository has them. */
export async function ancestorEntries(
  repository: Repository | null,
  files: readonly FilePatch[],
): Promise<IndexEntry[]> {
  const changed = files.filter(({ kind }) => kind !== 'create');
  const draft = repository && new Draft(repository);
  const blobs = await Promise.all(changed.map(async ({ oldId }) => draft?.findBlob(oldId ?? '')));
  const listing = repository && blobs.some((blob) => !blob) ? await IndexListing.read(repository) : null;

  function idOf(file: FilePatch, index: number): string {
    const path = sourcePathOf(file);
    const submodule = isSubmodule(file.oldMode);
    const onlyMoves = file.added + file.deleted === 0;
    const id = submodule
      ? oldCommit(file, repository?.nullId.length ?? 0)
      : (blobs[index]?.id ?? (onlyMoves ? listing?.entry(path)?.id : undefined));
    if (id !== undefined) return id;
    if (submodule) throw new ApplyError([`sha1 information is lacking or useless for submodule ${path}`]);
    throw new ApplyError([
      onlyMoves
        ? `mode change for ${path}, which is not in current HEAD`
        : `sha1 information is lacking or useless (${path}).`,
    ]);
  }

  return changed.map((file, index) => {
    const entry = {
      path: sourcePathOf(file),
      mode: storedMode(file.oldMode ?? FILE_MODE),
      id: idOf(file, index),
    };
    if (isSafePath(entry.path, entry.mode)) return entry;
    throw new ApplyError([
      `invalid path '${entry.path}'`,
      `make_cache_entry failed for path '${entry.path}'`,
    ]);
  });
}

/** `--build-fake-ancestor` */
export async function writeAncestor(
  repository: Repository,
  entries: readonly IndexEntry[],
  file: string,
): Promise<void> {
  const indexed = repository.with({ env: { GIT_INDEX_FILE: file } });
  fs.rmSync(file, { force: true });
  await (entries.length > 0 ? editIndex(indexed, entries) : indexed.run(['read-tree', '--empty']));
}

/** `--index-info`: the same entries, in a form that `git update-index --index-info` reads. */
export function listAncestor(
  entries: readonly IndexEntry[],
  { nulTerminated, quoteHighBytes }: Settings,
): ByteString {
  const name = (path: ByteString): ByteString =>
    nulTerminated ? `${path}\0` : `${quotePath(path, quoteHighBytes)}\n`;
  return entries.map(({ mode, id, path }) => `${mode.toString(8)} ${id}\t${name(path)}`).join('');
}
