// The store's side of a landing.
import type { SeriesState } from '../../../shared/api/inbox';
import type { RepositorySettings } from '../../../shared/api/repositories';
import { problemOf, type Problem } from '../../../shared/problem';
import type { PrepareOptions } from '../../../shared/series/prepared';
import { readCommitter } from '../../git/identity';
import type { Repository } from '../../git/repository';
import { logFailure } from '../../platform/log';
import type { Context } from '../context';
import { setState } from '../inbox/states';
import type { LandingRecord } from './records';

export type TrailerSettings = Pick<RepositorySettings, 'signOff' | 'linkTemplate' | 'messageIdTrailer'>;

export async function trailerOptions(
  repository: Repository,
  settings: TrailerSettings,
): Promise<PrepareOptions> {
  const { signOff, linkTemplate, messageIdTrailer } = settings;
  // A missing identity is reported with the other obstacles, and must not hide the preview.
  return {
    signOff: signOff ? await readCommitter(repository).catch(() => null) : null,
    linkTemplate,
    messageIdTrailer,
  };
}

/** Null if the store does not have the series. */
export async function stateOf({ store }: Context, seriesId: string): Promise<SeriesState | null> {
  const id = await store.read.findSeries(seriesId);
  return id === null ? null : (await store.read.seriesRow(id)).state;
}

/**
 * A landing makes its series applied. Undo sets that back, unless the user has given it another state since.
 * The branch has moved whatever the store says, on a full disk for one, so a failure is only returned.
 */
export async function followLanding(
  context: Context,
  { seriesId, earlierState, undone }: LandingRecord,
): Promise<Problem | null> {
  try {
    const state = earlierState === null ? null : await stateOf(context, seriesId);
    if (earlierState !== null && state !== null && (!undone || state === 'applied'))
      await setState(context, [seriesId], undone ? earlierState : 'applied');
    return null;
  } catch (error) {
    logFailure(context.home, 'followLanding', error);
    return problemOf(error);
  } finally {
    context.emit({ type: 'repositories-changed' });
  }
}
