import { changesOf } from '../../../shared/apply/changes';
import { causeTexts } from '../../../shared/apply/git-wording';
import { hasRejects, type FileFailure, type FileOutcome } from '../../../shared/apply/outcome';
import type { Change } from '../../../shared/apply/tree-view';
import type { ByteString } from '../../../shared/bytes';
import { DIRECTORY_MODE, FILE_MODE, isSubmodule, isSymlink } from '../../../shared/patch/modes';
import { pathOf } from '../../../shared/patch/types';
import type { Attributes } from '../../git/attributes';
import { writeSmudged } from '../../git/conversion';
import { Draft } from '../../git/draft';
import { checkOutPaths, editIndex, intendToAdd, type IndexEdit } from '../../git/index-entries';
import type { Repository } from '../../git/repository';
import { errorWords } from '../../platform/system-error';
import type { Checked, Run } from './check';
import { ApplyError } from './settings';
import { conversionAt } from './work-tree-destination';

function cannotWrite(path: ByteString, mode: number | null, reason: string): ApplyError {
  return new ApplyError([
    `unable to write file '${path}' mode ${(mode ?? FILE_MODE).toString(8)}: ${reason}`,
  ]);
}

function clashOnDisk({ patch, cause }: FileFailure): ApplyError {
  if (cause.kind !== 'file-and-directory') return new ApplyError(causeTexts(cause, patch));
  const path = pathOf(patch);
  return cannotWrite(
    path,
    patch.newMode,
    cause.other.length < path.length ? 'Not a directory' : 'Directory not empty',
  );
}

/** Git meets a file in the way of a directory, or the reverse, halfway through writing. We look first. */
function changesWithRoom(
  { site, settings }: Run,
  { destination }: Checked,
  outcomes: FileOutcome[],
): Change[] {
  const { disk } = site;
  const submodules = new Set(
    outcomes.filter(({ patch }) => isSubmodule(patch.newMode)).map(({ patch }) => patch.newPath),
  );
  const layout = {
    mode: (path: ByteString) => disk.mode(path),
    filesUnder: (path: ByteString) => (submodules.has(path) ? [] : [...disk.filesUnder(path)]),
  };
  const onDisk = settings.cached ? null : changesOf(outcomes, layout, null);
  if (onDisk && !onDisk.ok) throw clashOnDisk(onDisk.failure);
  if (onDisk && !settings.index) return onDisk.value;
  const inIndex = changesOf(outcomes, destination, site.hashing.algorithm);
  if (!inIndex.ok) throw new ApplyError(causeTexts(inIndex.failure.cause, inIndex.failure.patch));
  return inIndex.value;
}

function removeFromDisk(
  { site: { disk }, transcript }: Run,
  changes: readonly Change[],
  outcomes: FileOutcome[],
): void {
  const deleted = new Set(outcomes.map(({ patch }) => (patch.kind === 'modify' ? null : patch.oldPath)));
  const former = new Set(outcomes.map(({ patch }) => (patch.kind === 'copy' ? null : patch.oldPath)));
  for (const { path, entry } of changes) {
    // What takes the place of a file is written over it, but a submodule's directory cannot be.
    if (entry && !(isSubmodule(entry.mode) && former.has(path))) continue;
    try {
      disk.remove(path);
      if (deleted.has(path)) disk.removeEmptyParents(path);
    } catch (error) {
      transcript.warning(
        `unable to ${disk.mode(path) === DIRECTORY_MODE ? 'rmdir' : 'unlink'} '${path}': ${errorWords(error)}`,
      );
    }
  }
}

async function writeToDisk(
  { site }: Run,
  changes: readonly Change[],
  attributes: Map<ByteString, Attributes>,
): Promise<void> {
  const converted: Change[] = [];
  for (const { path, entry } of changes) {
    if (!entry) continue;
    // Where the disk ignores case, a symlink that we have just made may answer to another spelling.
    if (site.disk.isBeyondSymlink(path))
      throw new ApplyError([`affected file '${path}' is beyond a symbolic link`]);
    const regular = !isSymlink(entry.mode) && !isSubmodule(entry.mode);
    try {
      if (regular && conversionAt(site, attributes, path) !== 'none') converted.push({ path, entry });
      else site.disk.write(path, entry);
    } catch (error) {
      throw cannotWrite(path, entry.mode, errorWords(error));
    }
  }
  if (converted.length > 0) await writeSmudged(await site.plumbing(), converted);
}

/** A conflicted file is entered with its markers first, so that it can be checked out, and then as stages. */
async function indexEdits(
  repository: Repository,
  changes: readonly Change[],
  { conflicts }: Checked,
): Promise<Record<'merged' | 'stages', IndexEdit[]>> {
  const draft = new Draft(repository);
  const removal = (path: ByteString): IndexEdit => ({ path, mode: 0, id: repository.nullId });
  const merged = changes.map(({ path, entry }) => {
    if (!entry) return removal(path);
    return {
      path,
      mode: entry.mode,
      id: isSubmodule(entry.mode) ? entry.content : draft.add('blob', entry.content),
    };
  });
  const latest = new Map(conflicts);
  const stages = merged.flatMap(({ path, mode }) => {
    const sides = latest
      .get(path)
      ?.flatMap((content, index) =>
        content === null ? [] : [{ path, mode, id: draft.add('blob', content), stage: index + 1 }],
      );
    return sides ? [removal(path), ...sides] : [];
  });
  await draft.store();
  return { merged, stages };
}

function writeRejects({ site: { disk }, transcript }: Run, outcome: FileOutcome): void {
  const { patch, hunks } = outcome;
  const path = pathOf(patch);
  const rejected = patch.hunks.filter((_, index) => !hunks[index]?.placed);
  const texts = rejected.map(({ text }) => (text.endsWith('\n') ? text : `${text}\n`));
  try {
    if (disk.isBeyondSymlink(path)) throw new Error('it is beyond a symbolic link');
    disk.write(`${path}.rej`, {
      mode: FILE_MODE,
      content: `diff a/${path} b/${path}\t(rejected hunks)\n${texts.join('')}`,
    });
    transcript.rejected(outcome);
  } catch (error) {
    transcript.error(`cannot open ${path}.rej: ${errorWords(error)}`);
  }
}

/** Writes the files that apply to the index, the work tree or both, and their rejected hunks beside them. */
export async function writeOut(
  run: Run,
  checked: Checked,
  attributes: Map<ByteString, Attributes>,
): Promise<void> {
  const { settings, transcript, repository } = run;
  const outcomes = checked.outcomes.filter(({ cause }) => !cause);
  const changes = changesWithRoom(run, checked, outcomes);
  const written = changes.filter(({ entry }) => entry).map(({ path }) => path);
  if (settings.index && repository) {
    const { merged, stages } = await indexEdits(repository, changes, checked);
    await editIndex(repository, merged);
    if (!settings.cached) {
      removeFromDisk(run, changes, outcomes);
      await checkOutPaths(repository, written);
    }
    await editIndex(repository, stages);
  } else {
    removeFromDisk(run, changes, outcomes);
    await writeToDisk(run, changes, attributes);
    const added = outcomes.filter(({ patch }) => patch.kind !== 'modify' && !isSubmodule(patch.newMode));
    if (settings.intentToAdd && repository)
      await intendToAdd(
        repository,
        added.flatMap(({ patch }) => patch.newPath ?? []),
      );
  }
  for (const outcome of outcomes) {
    transcript.written(outcome);
    if (hasRejects(outcome)) writeRejects(run, outcome);
  }
  for (const path of checked.conflicts.map(([name]) => name).sort()) transcript.say(`U ${path}`);
}
