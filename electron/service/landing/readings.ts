// How the diff in a mail is read, and how else it may be read when it does not apply as it stands.
import type { Note } from '../../../shared/api/inbox';
import { Overlay } from '../../../shared/apply/overlay';
import { describeRepair } from '../../../shared/apply/repair/describe';
import { headersOf, repairPatch, type Damage } from '../../../shared/apply/repair/repair';
import { isSelected, type PathFilter } from '../../../shared/apply/select';
import type { TreeView } from '../../../shared/apply/tree-view';
import type { ByteString } from '../../../shared/bytes';
import { FILE_MODE } from '../../../shared/patch/modes';
import { parsePatch } from '../../../shared/patch/parse';
import type { FilePatch, ParseFailure } from '../../../shared/patch/types';
import type { PreparedPatch } from '../../../shared/series/prepared';
import { prefetchFor, viewOf } from '../../git/patch-tree';
import type { Tree } from '../../git/tree';
import { codecs } from '../../platform/codecs';

export interface Selection {
  directory: ByteString;
  filters: PathFilter[];
}

export interface ReadPatch {
  patch: PreparedPatch;
  /** The bytes that were parsed: those of the mail, unless a note says otherwise. */
  diff: ByteString;
  /** Those that the selection keeps. None if the diff cannot be read. */
  files: FilePatch[];
  leftOut: FilePatch[];
  failure: ParseFailure | null;
  /** What a mail program did to it, where that cannot be undone beyond doubt. */
  damage?: Damage;
  notes: Note[];
}

function read(
  patch: PreparedPatch,
  diff: ByteString,
  notes: Note[],
  { directory, filters }: Selection,
): ReadPatch {
  const parsed = parsePatch(diff, { directory });
  const all = parsed.ok ? parsed.value : [];
  return {
    patch,
    diff,
    files: all.filter((file) => isSelected(file, filters)),
    leftOut: all.filter((file) => !isSelected(file, filters)),
    failure: parsed.ok ? null : parsed.failure,
    notes,
  };
}

export function firstReading(patch: PreparedPatch, selection: Selection): ReadPatch {
  // No diff program ends a header with CR, whatever the file's own line ends are.
  const header = /(?:^|\n)(?:diff --git |\+\+\+ )[^\n]*/.exec(patch.patch)?.[0];
  if (!header?.endsWith('\r')) return read(patch, patch.patch, [], selection);
  const note: Note = {
    kind: 'change',
    code: 'cr-dropped',
    text: 'Dropped the CR that the mail had gained on each line.',
  };
  return read(patch, patch.patch.replaceAll('\r\n', '\n'), [note], selection);
}

/** The tree, but with the blobs that the patch was made from where the repository has them: they prove most. */
async function viewForRepair(tree: Tree, headers: readonly FilePatch[]): Promise<TreeView> {
  await prefetchFor(tree, headers);
  const view = new Overlay(viewOf(tree));
  for (const { oldPath, oldMode, oldId } of headers) {
    const base = oldPath !== null && oldId !== null ? await tree.draft.fork().findBlob(oldId) : null;
    if (base && oldPath !== null)
      view.apply([{ path: oldPath, entry: { mode: oldMode ?? FILE_MODE, content: base.bytes } }]);
  }
  return view;
}

async function repair(first: ReadPatch, tree: Tree, selection: Selection): Promise<ReadPatch | null> {
  const { directory } = selection;
  const view = await viewForRepair(tree, headersOf(first.diff, { directory }));
  const { algorithm } = tree.draft.repository.layout;
  const result = repairPatch(first.diff, view, { algorithm, codecs, directory });
  if (result.kind === 'none') return null;
  if (result.kind === 'damaged') return { ...first, damage: result.damage };
  const notes = result.repairs.map((one): Note => ({
    kind: 'change',
    code: 'diff-repaired',
    text: describeRepair(one),
  }));
  return read(first.patch, result.patch, [...first.notes, ...notes], selection);
}

/** A series that does not apply is planned again, with merges, and comes to the same patch on the same tree. */
const lastRepairs = new WeakMap<ReadPatch, { treeId: string; repaired: ReadPatch | null }>();

/** The patch with what a mail program did to it undone and noted, or else named. Null if it shows no damage. */
export async function repairedReading(
  first: ReadPatch,
  tree: Tree,
  selection: Selection,
): Promise<ReadPatch | null> {
  const last = lastRepairs.get(first);
  const repaired = last?.treeId === tree.id ? last.repaired : await repair(first, tree, selection);
  lastRepairs.set(first, { treeId: tree.id, repaired });
  return repaired;
}
