// The conflicts of a three-way merge, from its index stages.
import { toText } from '../../../shared/utf8';
import type { Conflict, Merge } from '../../git/merge';
import { editOf, patchAncestor } from '../../git/patch-tree';
import type { Tree } from '../../git/tree';
import type { Job } from '../landing/job';
import type { Stop } from '../landing/plan-series';
import {
  changedByBoth,
  deletedByPatch,
  mergeVersions,
  wholeFile,
  type Conflicts,
  type FileConflict,
} from './file-conflict';
import { versionAt, versionOf } from './versions';

async function ofStages(tree: Tree, { path, base, ours, theirs }: Conflict): Promise<FileConflict> {
  if (ours && theirs) {
    const versions = {
      base: await versionOf(tree, base),
      ours: await versionOf(tree, ours),
      theirs: await versionOf(tree, theirs),
    };
    return changedByBoth(tree.draft.repository, path, versions, { ours, theirs });
  }
  if (base && ours)
    return deletedByPatch(path, await versionOf(tree, base), await versionOf(tree, ours), ours);
  if (base && theirs) {
    return wholeFile(path, 'Your branch has deleted this file, which the patch changes.', {
      ours: ['Leave it deleted', null],
      theirs: ["Bring it back with the patch's changes", theirs],
    });
  }
  return wholeFile(path, 'Something else is in the place of this file, so it has been given this name.', {
    [ours ? 'ours' : 'theirs']: ['Keep it under this name', ours ?? theirs],
    [ours ? 'theirs' : 'ours']: ['Leave it out', null],
  });
}

/** A file that each side gave another name. Git lists it three times: under the old name and both new ones. */
interface Renaming {
  old: Conflict;
  ours: Conflict;
  theirs: Conflict;
}

function findRenamings({ read }: Stop, { conflicts, messages }: Merge): Renaming[] {
  return conflicts.flatMap((old) => {
    if (old.ours ?? old.theirs) return [];
    const newPath = read.files.find(({ oldPath }) => oldPath === old.path)?.newPath;
    const said = messages
      .split('\n')
      .find((line) => line.includes('rename/rename') && line.includes(` ${old.path} `));
    const theirs = conflicts.find(({ path }) => path === newPath);
    const ours = conflicts.find((one) => one.ours && one !== theirs && said?.includes(` ${one.path} `));
    return ours && theirs ? { old, ours, theirs } : [];
  });
}

async function ofRenaming(
  { read, before }: Stop,
  job: Job,
  { old, ours, theirs }: Renaming,
): Promise<FileConflict> {
  // The stages under the new names hold git's merge, markers and all, so the sides are read afresh.
  const authors = await patchAncestor(before, read.files, job.options);
  const versions = {
    base: await versionOf(before, old.base),
    ours: await versionAt(before, ours.path),
    theirs: authors.ok ? await versionAt(authors.value.tree, theirs.path) : null,
  };
  const result = await mergeVersions(before.draft.repository, versions);
  const [mine, patched] = result
    ? (['result', 'result'] as const)
    : [editOf(versions.ours), editOf(versions.theirs)];
  const [ourName, theirName] = [toText(ours.path), toText(theirs.path)];
  return {
    path: old.path,
    summary: `Your branch has renamed this file to ${ourName}, and the patch renames it to ${theirName}.`,
    choices: [
      {
        side: 'ours',
        label: `Call it ${ourName}`,
        edits: [
          [ours.path, mine],
          [theirs.path, null],
        ],
      },
      {
        side: 'theirs',
        label: `Call it ${theirName}`,
        edits: [
          [ours.path, null],
          [theirs.path, patched],
        ],
      },
      {
        side: 'both',
        label: 'Keep it under both names',
        edits: [
          [ours.path, mine],
          [theirs.path, patched],
        ],
      },
    ],
    result,
  };
}

export async function conflictsOfMerge(stop: Stop, merge: Merge, job: Job): Promise<Conflicts> {
  const renamings = findRenamings(stop, merge);
  const renamed = new Set(renamings.flatMap(({ old, ours, theirs }) => [old, ours, theirs]));
  const files: FileConflict[] = [];
  for (const renaming of renamings) files.push(await ofRenaming(stop, job, renaming));
  for (const conflict of merge.conflicts) {
    if (!renamed.has(conflict) && (conflict.ours ?? conflict.theirs))
      files.push(await ofStages(merge.tree, conflict));
  }
  return { tree: merge.tree, files };
}
