// What `take` and `undo` print.
import type { Note } from '../../shared/api/inbox';
import type { PatchTrouble, PreviewedPatch } from '../../shared/api/landing';
import { describeProgress } from '../../shared/landing-progress';
import { counted } from '../../shared/patch/diffstat';
import type { Problem } from '../../shared/problem';
import type { PreparedSeries } from '../../shared/series/prepared';
import { namePaths } from '../service/landing/obstacles';
import type { Preview } from '../service/landing/preview';
import type { LandingRecord } from '../service/landing/records';
import type { Recovery } from '../service/landing/recovery';
import type { Watch } from '../service/landing/watch';
import { printable, printErrorBytes, printErrorLine, showProgress } from './terminal';

const ID_WIDTH = 12;
const INDENT = ' '.repeat(ID_WIDTH + 4);
const LINE_NUMBER_WIDTH = 6;

export const shortId = (id: string): string => id.slice(0, ID_WIDTH);

const OUTCOMES: Record<PreviewedPatch['outcome'], string> = {
  applies: 'applies',
  'three-way': 'merges',
  conflicts: 'FAILS',
  applied: 'applied',
  skipped: 'left out',
  'not-reached': 'not tried',
};

const BASES: Record<NonNullable<Preview['base']>['foundBy'], string> = {
  tip: 'the tip of the branch',
  given: 'as given',
  declared: 'as the series declares',
  blobs: 'it has the files that the patches were made from',
  date: 'the series applies there, near the date of its posting',
  furthest: 'the series applies nowhere, but gets furthest there',
};

function baseLines(base: Preview['base']): string[] {
  if (!base || base.foundBy === 'tip') return [];
  const found = `Base ${shortId(base.id)} "${base.subject}": ${BASES[base.foundBy]}`;
  if (base.foreignCommits === 0 || base.foundBy === 'given') return [found];
  return [found, `warning: That base has ${counted(base.foreignCommits, 'commit')} that your branch lacks.`];
}

export function noteLine({ kind, text }: Note): string {
  return `${kind === 'change' ? 'changed' : 'warning'}: ${text}`;
}

function remarksOn({ outcome, appliedAs, notes }: PreviewedPatch): string[] {
  if (outcome === 'applied') return [`already there${appliedAs ? `, as ${shortId(appliedAs.id)}` : ''}`];
  return [
    ...(outcome === 'three-way' ? ['changed: Applied by a three-way merge.'] : []),
    ...notes.map(noteLine),
  ];
}

/** A line for each patch, with its new commit if it has landed, and each thing that was changed in it. */
export function seriesLines(
  series: PreparedSeries,
  { base, patches }: Preview,
  landed: LandingRecord | null,
): string[] {
  const commits = [...(landed?.commits ?? [])];
  const rows = patches.flatMap((patch, index) => {
    const commit = patch.outcome === 'applies' || patch.outcome === 'three-way' ? commits.shift() : undefined;
    const label = commit ? shortId(commit.id) : OUTCOMES[patch.outcome];
    return [
      `  ${label.padEnd(ID_WIDTH)}  ${series.patches[index]?.subject}`,
      ...remarksOn(patch).map((text) => INDENT + text),
    ];
  });
  return [...baseLines(base), ...series.notes.map(noteLine), ...rows];
}

function cell(lines: string[], first: number, index: number, width: number): string {
  const line = lines[index];
  if (line === undefined) return ' '.repeat(LINE_NUMBER_WIDTH + 1 + width);
  const text = printable(line).replaceAll('\t', '    ');
  return `${String(first + index).padStart(LINE_NUMBER_WIDTH)} ${text.padEnd(width)}`;
}

/** The lines that a hunk expected, beside the nearest that are there, with a mark where they differ. */
export function troubleLines({ reason, hunk }: PatchTrouble): string[] {
  if (!hunk) return [reason];
  const { expected, expectedAt, found, foundAt } = hunk;
  const widest = expected.reduce(
    (most, line) => Math.max(most, cell([line], 0, 0, 0).length - LINE_NUMBER_WIDTH - 1),
    0,
  );
  const width = Math.min(Math.max(widest, 'The patch expects'.length), 80);
  const margin = ' '.repeat(LINE_NUMBER_WIDTH + 1);
  const rows = expected.map((line, index) =>
    `${cell(expected, expectedAt, index, width)} ${line === found[index] ? '|' : '!'}${cell(found, foundAt, index, 0)}`.trimEnd(),
  );
  return [reason, `${margin}${'The patch expects'.padEnd(width)} |${margin}The file has`, ...rows];
}

export function reportRecovery(recovery: Recovery | null): void {
  if (!recovery) return;
  const { finished, kept } = recovery;
  if (!finished) printErrorLine('An interrupted run was rolled back.');
  else
    printErrorLine(
      `Finished the interrupted ${finished.undone ? 'undo' : 'landing'} of "${finished.subject}".`,
    );
  if (kept.length > 0) printErrorLine(`warning: Edited since, and left so: ${namePaths(kept)}.`);
}

/** Shows progress on a terminal, and lets through what hooks print, as git does. */
export function terminalWatch(signal: AbortSignal, quiet: boolean): Watch {
  let shown = false;
  return {
    signal,
    onProgress(progress) {
      shown = !quiet;
      if (shown) showProgress(describeProgress(progress));
    },
    onHookOutput(bytes) {
      if (shown) showProgress('');
      shown = false;
      printErrorBytes(bytes);
    },
  };
}

export function warnOfState(problem: Problem | null): void {
  if (problem) printErrorLine(`warning: The series keeps its old state in the store. ${problem.message}`);
}
