import type { Answer, ConflictedFile } from '../../../shared/api/resolution';
import type { ByteString } from '../../../shared/bytes';
import { isConflict, type Region } from '../../../shared/conflict/regions';
import type { MergeSides } from '../../git/merge';
import { mergeRegions } from '../../git/merge-file';
import type { Repository } from '../../git/repository';
import type { Tree, TreeEdit } from '../../git/tree';
import { codecs } from '../../platform/codecs';
import { changeBetween } from './shown-changes';
import { describeVersion, isEditable, type Version } from './versions';

type Side = NonNullable<Answer['choice']>;

export type Edits = [ByteString, TreeEdit][];

export interface Choice {
  side: Side;
  label: string;
  /** `result` stands for the file's merged and edited lines. */
  edits: [ByteString, TreeEdit | 'result'][];
}

/** One file of a patch that the user has to settle. */
export interface FileConflict
  extends Pick<ConflictedFile, 'summary'>, Partial<Pick<ConflictedFile, 'evidence'>> {
  path: ByteString;
  /** With none, the result goes to `path`. */
  choices: Choice[];
  result: { mode: number; regions: Region[] } | null;
}

export interface Conflicts {
  /** The patch applied as far as it goes by itself. */
  tree: Tree;
  files: FileConflict[];
}

export function keyOf({ path, choices, result }: FileConflict): string {
  return codecs.hash('sha1', JSON.stringify([path, choices.map(({ edits }) => edits), result]));
}

export function hasLinesToSettle({ result }: FileConflict): boolean {
  return result?.regions.some(isConflict) ?? false;
}

/** Null unless all the versions are text. */
export async function mergeVersions(
  repository: Repository,
  { base, ours, theirs }: MergeSides<Version>,
): Promise<FileConflict['result']> {
  if (!ours || !theirs || ![base, ours, theirs].every((one) => !one || isEditable(one.mode, one.content)))
    return null;
  return {
    mode: ours.mode === base?.mode ? theirs.mode : ours.mode,
    regions: await mergeRegions(repository, {
      base: base?.content ?? '',
      ours: ours.content,
      theirs: theirs.content,
    }),
  };
}

/** A file of which one whole version must be taken. */
export function wholeFile(
  path: ByteString,
  summary: string,
  versions: Partial<Record<Side, [label: string, edit: TreeEdit]>>,
): FileConflict {
  const choices = Object.entries(versions).map(([side, [label, edit]]): Choice => ({
    side: side as Side,
    label,
    edits: [[path, edit]],
  }));
  return { path, summary, choices, result: null };
}

/** `base` is the file that the patch means to delete, where that is known. */
export function deletedByPatch(
  path: ByteString,
  base: Version,
  ours: Version,
  whole: TreeEdit,
): FileConflict {
  const conflict = wholeFile(path, 'The patch deletes this file, which your branch has changed.', {
    ours: ['Keep the file', whole],
    theirs: ['Delete the file', null],
  });
  const evidence = base && {
    title: 'What your branch has changed in it',
    change: changeBetween(path, base, ours),
  };
  return { ...conflict, evidence };
}

/** A file that both sides have: its lines if it is text, or else one version or the other. */
export async function changedByBoth(
  repository: Repository,
  path: ByteString,
  versions: MergeSides<Version>,
  whole: Record<'ours' | 'theirs', TreeEdit>,
): Promise<FileConflict> {
  const what = versions.base ? 'changed' : 'added';
  const result = await mergeVersions(repository, versions);
  const merged = {
    path,
    summary: `Both your branch and the patch have ${what} this file.`,
    choices: [],
    result,
  };
  if (hasLinesToSettle(merged)) return merged;
  const told = (version: Version): string => (version ? `, ${describeVersion(version)}` : '');
  const why = result ? 'and git could not merge the two' : 'which cannot be merged line by line';
  return wholeFile(path, `Both sides have ${what} this file, ${why}.`, {
    ours: [`Keep your version${told(versions.ours)}`, whole.ours],
    theirs: [`Take the patch's version${told(versions.theirs)}`, whole.theirs],
  });
}
