// Small diffs for the conflict view: what a choice is about, and what a resolved patch will do.
import { structuredPatch } from 'diff';
import type { ShownChange } from '../../../shared/api/resolution';
import { splitLines, type ByteString } from '../../../shared/bytes';
import { pathOf, type FilePatch } from '../../../shared/patch/types';
import { toText } from '../../../shared/utf8';
import type { Step } from '../landing/plan-series';
import { describeVersion, isEditable, versionOf, type Version } from './versions';

/** The view draws them whole, so a file's changes are shown only up to this many lines. */
const MOST_LINES = 1000;
const MOST_FILES = 30;
const TOO_LONG = 'The change is too long to show here.';

function shown(path: ByteString, hunks: ByteString): ShownChange {
  const fits = splitLines(hunks).length <= MOST_LINES;
  return { path: toText(path), hunks: fits ? hunks : '', remark: fits ? null : TOO_LONG };
}

/** Null where the patch changes no lines of the file. */
export function changeInPatch(file: FilePatch | undefined): ShownChange | null {
  return file?.hunks.length ? shown(pathOf(file), file.hunks.map(({ text }) => text).join('')) : null;
}

export function changeBetween(path: ByteString, before: Version, after: Version): ShownChange {
  const remarked = (remark: string): ShownChange => ({ path: toText(path), hunks: '', remark });
  if (!after) return remarked('Deleted.');
  if (![before, after].every((one) => !one || isEditable(one.mode, one.content)))
    return remarked(`Becomes ${describeVersion(after)}.`);
  const options = { context: 3, maxEditLength: MOST_LINES };
  const patch = structuredPatch('', '', before?.content ?? '', after.content, '', '', options);
  if (!patch) return remarked(TOO_LONG);
  // An empty range names the line before it.
  const range = (start: number, count: number): string => `${start - Number(count === 0)},${count}`;
  const hunks = patch.hunks.map(
    ({ oldStart, oldLines, newStart, newLines, lines }) =>
      `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@\n${lines.join('\n')}\n`,
  );
  return hunks.length > 0 ? shown(path, hunks.join('')) : remarked('None of its lines change.');
}

/** What the step's commit will hold, beginning with the files that the user has answered for. */
export async function changesOfStep(
  { before, tree }: Step,
  answered: ReadonlySet<string>,
): Promise<{ changes: ShownChange[]; unshown: number }> {
  const rank = ({ path }: { path: ByteString }): number => Number(!answered.has(toText(path)));
  const all = (await before.changesTo(tree)).sort((a, b) => rank(a) - rank(b));
  const changes = await Promise.all(
    all
      .slice(0, MOST_FILES)
      .map(async (one) =>
        changeBetween(one.path, await versionOf(tree, one.before), await versionOf(tree, one.after)),
      ),
  );
  return { changes, unshown: all.length - changes.length };
}
