// What the window says about a landing that has not happened yet.
import type { SeriesDetail } from '../../shared/api/inbox';
import type { LandingOptions, LandingPreview, PreviewedPatch } from '../../shared/api/landing';
import { count, formatRanges, shortId } from '../format/words';

type Series = Pick<SeriesDetail, 'subject' | 'version' | 'missing' | 'patchCount' | 'patches' | 'revisions'>;

const MAX_BRANCH_WORDS = 6;

const BASES = {
  tip: 'at',
  given: 'from',
  declared: 'from the author’s base,',
  blobs: 'from the base that its files match,',
  date: 'from a base near its date,',
  furthest: 'from',
};

function having({ patches }: LandingPreview, ...outcomes: PreviewedPatch['outcome'][]): PreviewedPatch[] {
  return patches.filter(({ outcome }) => outcomes.includes(outcome));
}

/** Whether the patches themselves allow a landing. The checkout may still object. */
export function isLandable({ missing }: Series, preview: LandingPreview): boolean {
  return (
    missing.length === 0 &&
    having(preview, 'conflicts', 'not-reached').length === 0 &&
    having(preview, 'applies', 'three-way').length > 0
  );
}

export function describeMissing({ missing, patchCount }: Series): string {
  const one = missing.length === 1;
  return `${one ? 'Patch' : 'Patches'} ${formatRanges(missing)} of ${patchCount} ${one ? 'has' : 'have'} not arrived. Sync, or open the thread’s link.`;
}

export function describeSuccessor({ version, revisions }: Series): string {
  const latest = revisions.at(-1)?.version ?? version;
  return latest > version ? `Superseded by v${latest}` : 'Superseded by a later posting';
}

/** `options` are those that the preview was made with. */
export function describePreview(
  series: Series,
  preview: LandingPreview,
  options: LandingOptions,
): { title: string; detail: string } {
  const { verdict, branch, base } = preview;
  const where = options.newBranch === undefined ? `to ${branch}` : 'on a new branch';
  const commits = count(having(preview, 'applies', 'three-way').length, 'commit');
  const plan = base
    ? `${commits} ${BASES[base.foundBy]} ${shortId(base.id)} ${base.subject}`
    : `${commits}, the branch’s first`;
  const on = base && base.foundBy !== 'tip' ? ` on ${shortId(base.id)}` : '';
  const heldAs = preview.patches.flatMap(({ appliedAs }) => (appliedAs ? shortId(appliedAs.id) : []));
  const failed = series.patches.find(({ id }) => id === having(preview, 'conflicts')[0]?.patchId);
  if (preview.patches.length > 0 && having(preview, 'skipped').length === preview.patches.length) {
    return { title: 'Every patch is left out', detail: 'Include at least one to apply the series.' };
  }
  switch (verdict) {
    case 'applies':
      return { title: `Applies ${where}`, detail: plan };
    case 'three-way':
      return { title: `Applies ${where} by three-way merge`, detail: plan };
    case 'conflicts':
      return {
        title: options.base === 'auto' ? 'No base found to which it applies' : `Does not apply ${where}`,
        detail: `Patch ${failed?.number} fails${on}. Nothing has been changed.`,
      };
    case 'incomplete':
      return { title: 'Incomplete', detail: describeMissing(series) };
    case 'applied':
      return {
        title: `Already in ${options.newBranch === undefined ? branch : 'that base'}`,
        detail: heldAs.length > 0 ? `As ${heldAs.join(', ')}` : 'A three-way merge finds its changes there.',
      };
    case 'superseded':
      return {
        title: describeSuccessor(series),
        detail: `This revision ${isLandable(series, preview) ? 'still applies' : 'cannot be applied'} to ${branch}.`,
      };
  }
}

/** The options that were set, each in a word or two. */
export function describeOptions({
  newBranch,
  base,
  threeWay,
  whitespace,
  ignoreWhitespace,
  directory,
  paths,
  sign,
}: LandingOptions): string[] {
  return [
    newBranch !== undefined && `new branch ${newBranch}`,
    base !== undefined && `base ${base}`,
    threeWay !== undefined && (threeWay ? 'three-way' : 'no three-way'),
    whitespace !== undefined && `whitespace ${whitespace}`,
    ignoreWhitespace !== undefined && (ignoreWhitespace ? 'ignore whitespace' : 'match whitespace'),
    directory !== undefined && `under ${directory}`,
    ...(paths ?? []).map(({ include, pattern }) => `${include ? 'include' : 'exclude'} ${pattern}`),
    sign !== undefined && (sign ? 'signed' : 'unsigned'),
  ].filter((word) => word !== false);
}

/** A name that git accepts and that no branch has yet. */
export function suggestBranch(
  { subject, version }: Pick<Series, 'subject' | 'version'>,
  taken: string[],
): string {
  const words = subject
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9_]+/g) ?? ['series'];
  const stem = [...words.slice(0, MAX_BRANCH_WORDS), ...(version > 1 ? [`v${version}`] : [])].join('-');
  let name = stem;
  for (let attempt = 2; taken.includes(name); attempt++) name = `${stem}-${attempt}`;
  return name;
}
