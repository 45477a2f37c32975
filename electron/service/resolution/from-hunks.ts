// The conflicts of a patch whose base blobs are not here: each hunk that failed, against its nearest match.
import { describeFailure } from '../../../shared/apply/describe';
import { nearestMatch } from '../../../shared/apply/nearest-match';
import { hasRejects, isFailure, type FileFailure, type FileOutcome } from '../../../shared/apply/outcome';
import { splitLines } from '../../../shared/bytes';
import { isConflict, narrowed, sideOf, type Region, type Sides } from '../../../shared/conflict/regions';
import { hunkLines } from '../../../shared/patch/hunk';
import { FILE_MODE } from '../../../shared/patch/modes';
import { pathOf, type FilePatch } from '../../../shared/patch/types';
import { mergeRegions } from '../../git/merge-file';
import { editOf, patchTree } from '../../git/patch-tree';
import type { Repository } from '../../git/repository';
import { Tree } from '../../git/tree';
import type { Job } from '../landing/job';
import type { Stop } from '../landing/plan-series';
import { changedByBoth, deletedByPatch, wholeFile, type Conflicts, type FileConflict } from './file-conflict';
import { isEditable, versionAt, type Version } from './versions';

/** The place is a guess, so even a hunk that merges cleanly there is left for the user to accept. */
async function regionsOfHunk(repository: Repository, sides: Sides): Promise<Region[]> {
  const merged = await mergeRegions(repository, sides);
  return merged.some(isConflict) ? merged : narrowed({ ...sides, theirs: sideOf(merged, 'theirs') });
}

async function regionsOfFile(
  repository: Repository,
  { patch, after, hunks }: FileOutcome,
): Promise<Region[]> {
  const failed = patch.hunks.flatMap((hunk, index) => {
    const outcome = hunks[index];
    if (!outcome || outcome.placed) return [];
    const { line, lines, agreeing } = nearestMatch(after, outcome.expected, hunk.newStart);
    const theirs = hunkLines(hunk).flatMap(({ kind, text }) => (kind === 'deleted' ? [] : text));
    // Lines that have nothing to do with the hunk are not put at stake.
    const end = line - 1 + (agreeing > 0 ? lines.length : 0);
    return { start: line - 1, end, base: outcome.expected.join(''), theirs: theirs.join('') };
  });
  const lines = splitLines(after);
  const regions: Region[][] = [];
  let at = 0;
  for (const { base, theirs, ...place } of failed.sort((a, b) => a.start - b.start)) {
    const start = Math.max(at, place.start);
    const end = Math.max(start, place.end);
    const ours = lines.slice(start, end).join('');
    regions.push([lines.slice(at, start).join('')], await regionsOfHunk(repository, { ours, base, theirs }));
    at = end;
  }
  return [...regions.flat(), lines.slice(at).join('')];
}

/** A patch that deletes a text file holds all of it. */
function deletedVersion({ hunks: [hunk], oldMode }: FilePatch): Version {
  const lines = hunk && hunkLines(hunk).map(({ text }) => text);
  return lines ? { mode: oldMode ?? FILE_MODE, content: lines.join('') } : null;
}

async function ofFailure(before: Tree, failure: FileFailure): Promise<FileConflict> {
  const { patch, cause } = failure;
  const path = pathOf(patch);
  const ours = await versionAt(before, path);
  if (ours && patch.newPath === null) return deletedByPatch(path, deletedVersion(patch), ours, editOf(ours));
  if (ours && cause.kind === 'exists' && patch.oldPath === null) {
    const theirs = await versionAt(patchTree(Tree.empty(before.draft), [patch], {}).tree, path);
    if (theirs)
      return changedByBoth(
        before.draft.repository,
        path,
        { base: null, ours, theirs },
        { ours: editOf(ours), theirs: editOf(theirs) },
      );
  }
  const label = "Go on without the patch's change to it";
  return {
    path,
    summary: describeFailure(failure),
    choices: [{ side: 'ours', label, edits: [] }],
    result: null,
  };
}

async function ofRejects(before: Tree, tree: Tree, outcome: FileOutcome): Promise<FileConflict> {
  const { oldPath, newPath } = outcome.patch;
  const path = pathOf(outcome.patch);
  const ours = await versionAt(before, oldPath ?? path);
  if (newPath === null) return deletedByPatch(path, deletedVersion(outcome.patch), ours, editOf(ours));
  const mode = tree.entry(path)?.mode ?? FILE_MODE;
  if (!isEditable(mode, outcome.after))
    return wholeFile(path, 'The patch does not fit this file, which cannot be edited here.', {
      ours: ['Keep your version', editOf(ours)],
    });
  return {
    path,
    summary:
      'The version that the patch was made from is not here, so each failed hunk is shown at the lines most like it. Check the place.',
    choices: [],
    result: { mode, regions: await regionsOfFile(before.draft.repository, outcome) },
  };
}

export async function conflictsOfHunks({ read, before }: Stop, job: Job): Promise<Conflicts> {
  const { plan, tree } = patchTree(before, read.files, { ...job.options, reject: true });
  const files: FileConflict[] = [];
  for (const outcome of plan.files) {
    if (isFailure(outcome)) files.push(await ofFailure(before, outcome));
    else if (hasRejects(outcome)) files.push(await ofRejects(before, tree, outcome));
  }
  return { tree, files };
}
