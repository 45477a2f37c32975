// What the plan found, in words for people.
import type { Note } from '../../../shared/api/inbox';
import type { PatchTrouble } from '../../../shared/api/landing';
import { describeFailure, describeParseFailure } from '../../../shared/apply/describe';
import { mismatchesOf } from '../../../shared/apply/nearest-match';
import { addsBlankAtEof, type Plan } from '../../../shared/apply/plan';
import { describeDamage } from '../../../shared/apply/repair/describe';
import type { ByteString } from '../../../shared/bytes';
import { counted } from '../../../shared/patch/diffstat';
import { pathOf } from '../../../shared/patch/types';
import { toText } from '../../../shared/utf8';
import { patchTree } from '../../git/patch-tree';
import { Tree } from '../../git/tree';
import type { Job } from './job';
import { namePaths } from './obstacles';
import { offTheirIds, type Step, type Stop } from './plan-series';

const MOST_TROUBLES = 50;

function whitespaceErrorCount({ whitespaceErrors, files }: Plan): number {
  return whitespaceErrors.length + files.filter(addsBlankAtEof).length;
}

/** How what lands differs from the mail's diff, and what is amiss in it. */
export function notesOn(step: Step, { options }: Job): Note[] {
  const { plan } = step;
  const { notes, leftOut } = step.read;
  const fixes = options.whitespace?.action === 'fix';
  const all = [...notes];
  if (leftOut.length > 0)
    all.push({ kind: 'change', code: 'paths-left-out', text: `Left out ${namePaths(leftOut.map(pathOf))}.` });
  const errors = plan ? whitespaceErrorCount(plan) : 0;
  const lines = counted(errors, 'line');
  if (errors > 0 && fixes)
    all.push({ kind: 'change', code: 'whitespace-fixed', text: `Fixed whitespace errors in ${lines}.` });
  else if (errors > 0)
    all.push({ kind: 'warning', code: 'whitespace', text: `Adds whitespace errors in ${lines}.` });
  const altered = step.outcome === 'applies' && !(errors > 0 && fixes) ? offTheirIds(step) : [];
  if (altered.length > 0) {
    const text = `The result for ${namePaths(altered.map(pathOf))} does not have the blob id that the patch names. The diff was edited by hand, or a mail program changed its added lines: check them.`;
    all.push({ kind: 'warning', code: 'result-differs', text });
  }
  return all;
}

const shown = (lines: ByteString[]): string[] => lines.map((line) => toText(line.replace(/\n$/, '')));

export function troublesOf({ read, before, attempt, merge }: Stop, { options }: Job): PatchTrouble[] {
  const trouble = (
    path: ByteString | null,
    reason: string,
    hunk: PatchTrouble['hunk'] = null,
  ): PatchTrouble => ({
    patchId: read.patch.id,
    path: path && toText(path),
    reason,
    hunk,
  });
  if (read.damage) return [trouble(read.damage.path, describeDamage(read.damage))];
  if (read.failure) return [trouble(null, describeParseFailure(read.failure))];
  if (!attempt) return [trouble(null, 'The mail holds no diff.')];
  if (attempt.failures.length === 0)
    return [
      trouble(
        null,
        `It adds whitespace errors in ${counted(whitespaceErrorCount(attempt), 'line')}, which is not allowed.`,
      ),
    ];
  // The patches before it count too, so trying it alone would tell another story.
  const tooLarge = attempt.failures.find(({ cause }) => cause.kind === 'binary-too-large');
  if (tooLarge) return [trouble(pathOf(tooLarge.patch), describeFailure(tooLarge))];

  // With `reject` every hunk is tried, not only those up to the first that fails.
  const scratch = new Tree(before.draft.fork(), before.id);
  const { files, failures } = patchTree(scratch, read.files, { ...options, reject: true }).plan;
  const troubles = [
    ...failures
      .filter(({ cause }) => cause.kind !== 'hunk')
      .map((failure) => trouble(pathOf(failure.patch), describeFailure(failure))),
    ...files.flatMap((file) =>
      mismatchesOf(file).map(({ index, hunk, expected, nearest }) =>
        trouble(
          pathOf(file.patch),
          `Hunk ${index + 1} of ${toText(pathOf(file.patch))} does not match the file.`,
          {
            number: index + 1,
            expectedAt: hunk.oldStart,
            expected: shown(expected),
            foundAt: nearest.line,
            found: shown(nearest.lines),
          },
        ),
      ),
    ),
  ];
  // What the merge settled by itself is no trouble.
  const conflicted = new Set(merge?.conflicts.map(({ path }) => toText(path)));
  const unsettled = troubles.filter(({ path }) => conflicted.has(path ?? ''));
  const explained = new Set(unsettled.map(({ path }) => path));
  const others = (merge?.conflicts ?? [])
    .filter(({ path }) => !explained.has(toText(path)))
    .map(({ path }) => trouble(path, `The three-way merge leaves a conflict in ${toText(path)}.`));
  return (conflicted.size > 0 ? [...unsettled, ...others] : troubles).slice(0, MOST_TROUBLES);
}
