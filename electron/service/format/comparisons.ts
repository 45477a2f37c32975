// The interdiff and range-diff that show what changed since the previous revision of a series.
import type { ByteString } from '../../../shared/bytes';
import { fromText } from '../../../shared/utf8';
import { diffTrees } from '../../git/commit-diffs';
import { resolveRevisions } from '../../git/revisions';
import type { GitPlace } from '../../git/run';
import { rangeDiff } from '../../git/series-summaries';
import { cannotFormat, shownNotes, type SeriesRequest } from './request';
import type { Selection } from './selection';

/** A comparison goes in the cover letter, or in a lone patch. */
export function checkComparisons(request: SeriesRequest, hasRoom: boolean): void {
  const crowded = (option: string): Error =>
    cannotFormat(`${option} requires --cover-letter or single patch`, 'Add a cover letter.');
  if (request.interdiff !== null && !hasRoom) throw crowded('--interdiff');
  if (request.creationFactor !== null && request.rangeDiff === null)
    throw cannotFormat(
      "the option '--creation-factor' requires '--range-diff'",
      'Name the previous revision.',
    );
  if (request.rangeDiff !== null && !hasRoom) throw crowded('--range-diff');
}

export async function readInterdiff(
  place: GitPlace,
  { interdiff }: SeriesRequest,
  { ids }: Selection,
  options: readonly string[],
): Promise<ByteString | null> {
  return interdiff === null ? null : diffTrees(place, interdiff, ids.at(-1) ?? '', options);
}

export async function readRangeDiff(
  place: GitPlace,
  request: SeriesRequest,
  { ids, origin }: Selection,
  hasCover: boolean,
  warn: (text: ByteString) => void,
): Promise<ByteString | null> {
  const { rangeDiff: previous, creationFactor } = request;
  const notes = shownNotes(request);
  if (previous === null) return null;
  const tip = ids.at(-1) ?? '';
  const { included, excluded } = await resolveRevisions(place, [previous, '--']);
  const isRange = included.length > 0 && excluded.length > 0;
  if (origin === null) {
    if (isRange)
      throw cannotFormat(
        'failed to infer range-diff origin of current series',
        'Name only the previous tip.',
      );
    warn(fromText(`warning: using '${previous}' as range-diff origin of current series\n`));
  }
  return rangeDiff(place, isRange ? previous : `${tip}..${previous}`, `${origin ?? previous}..${tip}`, [
    ...(creationFactor === null ? [] : [`--creation-factor=${creationFactor}`]),
    ...request.diffOptions.filter((word) => /^--color(?:=always)?$/.test(word)),
    // In a lone patch, git 2.39 compares the default notes whatever it is told.
    ...(hasCover ? (notes.length > 0 ? notes : ['--no-notes']) : []),
  ]);
}
