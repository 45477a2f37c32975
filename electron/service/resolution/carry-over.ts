// Puts what the user has done in the conflict view into a checkout in which `git am` has stopped.
import type { Answer } from '../../../shared/api/resolution';
import type { ByteString } from '../../../shared/bytes';
import { sideOf, type Sides } from '../../../shared/conflict/regions';
import { FILE_MODE } from '../../../shared/patch/modes';
import { checkOutPaths, editIndex, type IndexEdit } from '../../git/index-entries';
import { discardStaged } from '../../git/index-state';
import type { Conflict } from '../../git/merge';
import { resolveCommit } from '../../git/refs';
import type { Repository } from '../../git/repository';
import type { Tree } from '../../git/tree';
import type { Stop } from '../landing/plan-series';
import { editsSoFar } from './answers';
import { keyOf, type Conflicts, type FileConflict } from './file-conflict';

/** A patch that is partly settled: its files, markers and all, and the paths that are yet to be added. */
export interface Unfinished {
  tree: Tree;
  unmerged: Conflict[];
}

/** Without a merge there are no stages, so they are made from the sides of each failed hunk. */
function stagesOf({ path, result }: FileConflict, tree: Tree): Conflict {
  const blob = (mode: number, content: ByteString): Conflict['base'] => ({
    mode,
    id: tree.draft.add('blob', content),
  });
  // Any stage will do to make `git am --continue` wait for the user's word on it.
  if (!result)
    return { path, base: tree.entry(path) ?? blob(FILE_MODE, ''), ours: tree.entry(path), theirs: null };
  const stage = (side: keyof Sides): Conflict['base'] => blob(result.mode, sideOf(result.regions, side));
  return { path, base: stage('base'), ours: stage('ours'), theirs: stage('theirs') };
}

/** Null if the user has not begun. As with rerere, their work goes into the files and is left for them to add. */
export async function unfinishedWork(
  { merge }: Stop,
  { tree, files }: Conflicts,
  answers: Record<string, Answer>,
): Promise<Unfinished | null> {
  if (!files.some((file) => answers[keyOf(file)])) return null;
  // Git's own markers say more than ours, where the user has not touched them.
  const written = files.filter((file) => answers[keyOf(file)] ?? !merge);
  const edits = written.flatMap((file) => editsSoFar(file, answers[keyOf(file)]));
  await tree.prefetch([...edits.map(([path]) => path), ...files.map(({ path }) => path)], 'entries');
  return { tree: tree.with(edits), unmerged: merge?.conflicts ?? files.map((file) => stagesOf(file, tree)) };
}

/** Replaces whatever `git am` made of the patch. Edits to other files stay. */
export async function putInCheckout(checkout: Repository, { tree, unmerged }: Unfinished): Promise<void> {
  await tree.draft.store();
  await discardStaged(checkout, await resolveCommit(checkout, 'HEAD'), tree.id);
  const paths = unmerged.map(({ path }) => path);
  await tree.prefetch(paths, 'entries');
  // A sparse checkout has left some of them out.
  await checkOutPaths(
    checkout,
    paths.filter((path) => tree.entry(path)),
  );
  const stages = unmerged.flatMap(({ path, base, ours, theirs }): IndexEdit[] => [
    { path, mode: 0, id: checkout.nullId },
    ...[base, ours, theirs].flatMap((entry, index) => (entry ? { ...entry, path, stage: index + 1 } : [])),
  ]);
  await editIndex(checkout, stages);
}
