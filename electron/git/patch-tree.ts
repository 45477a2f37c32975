// Joins the engine to a repository: a parsed patch and a tree give the next tree.
import { planPatch, type Plan, type PlanOptions } from '../../shared/apply/plan';
import { needsOf, type Entry, type TreeView } from '../../shared/apply/tree-view';
import type { ByteString } from '../../shared/bytes';
import { FILE_MODE, storedMode, SUBMODULE_MODE } from '../../shared/patch/modes';
import type { FilePatch } from '../../shared/patch/types';
import { fail, ok, type Result } from '../../shared/result';
import { codecs } from '../platform/codecs';
import { fakeAncestor, type Preimage } from './merge';
import type { Tree, TreeEdit } from './tree';

export type PatchOptions = Omit<PlanOptions, 'algorithm' | 'codecs'>;

export interface Patched {
  plan: Plan;
  /** The same tree if the patch does not apply. */
  tree: Tree;
}

/** Every path that the patches name, once. */
export function pathsOf(files: readonly FilePatch[]): ByteString[] {
  return [
    ...new Set(files.flatMap(({ oldPath, newPath }) => [oldPath, newPath]).filter((path) => path !== null)),
  ];
}

/** Reads all that planning these patches one after another can ask for. */
export async function prefetchFor(tree: Tree, files: readonly FilePatch[]): Promise<void> {
  const { written, blobs } = needsOf(files);
  await tree.prefetch(pathsOf(files));
  await Promise.all([
    ...[...written].map((path) => tree.prefetchDirectory(path)),
    ...[...blobs].map((id) => tree.draft.findBlob(id)),
  ]);
}

export function viewOf(tree: Tree): TreeView {
  return {
    mode: (path) => tree.entry(path)?.mode ?? null,
    read: (path) => tree.content(path) ?? tree.entry(path)?.id ?? '',
    filesUnder: (directory) => tree.filesUnder(directory),
    blob(id) {
      const object = tree.draft.held(id);
      return object?.type === 'blob' ? object.bytes : null;
    },
  };
}

/** What puts this into a tree. The engine holds a submodule's commit id as its content. */
export function editOf(entry: Entry | null): TreeEdit {
  return entry?.mode === SUBMODULE_MODE ? { mode: entry.mode, id: entry.content } : entry;
}

/** Needs `prefetchFor` first, on this tree or on one that it was made from. */
export function patchTree(tree: Tree, files: readonly FilePatch[], options: PatchOptions): Patched {
  const plan = planPatch(files, viewOf(tree), {
    ...options,
    algorithm: tree.draft.repository.layout.algorithm,
    codecs,
  });
  const edits = plan.changes.map(({ path, entry }) => [path, editOf(entry)] as const);
  return { plan, tree: edits.length > 0 ? tree.with(edits) : tree };
}

function preimageOf({ oldMode, oldId, hunks, binary }: FilePatch, path: ByteString): Preimage {
  const mode = storedMode(oldMode ?? FILE_MODE);
  const submodule = mode === SUBMODULE_MODE && /^-Subproject commit ([0-9a-f]+)/.exec(hunks[0]?.body ?? '');
  if (submodule) return { path, mode, abbreviation: submodule[1] ?? '' };
  return { path, mode, abbreviation: oldId ?? (hunks.length > 0 || binary ? '' : null) };
}

export interface AuthorsSide extends Patched {
  base: Tree;
}

/**
 * The patch on the blobs that its `index` lines name: `base` and `tree` are the base and their side for
 * `mergeTrees`, if `plan.applies`. Fails with the first path whose blob is unknown.
 */
export async function patchAncestor(
  ours: Tree,
  files: readonly FilePatch[],
  options: PatchOptions,
): Promise<Result<AuthorsSide, ByteString>> {
  const preimages = new Map<ByteString, Preimage>();
  for (const file of files) {
    if (file.oldPath !== null && !preimages.has(file.oldPath))
      preimages.set(file.oldPath, preimageOf(file, file.oldPath));
  }
  const base = await fakeAncestor(ours, [...preimages.values()]);
  if (!base.ok) return fail(base.failure);
  await prefetchFor(base.value, files);
  return ok({ base: base.value, ...patchTree(base.value, files, options) });
}
