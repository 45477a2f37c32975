// The work on repositories that the window hands to a thread. Each call names its repository by folder.
import { setMaxListeners } from 'node:events';
import type { SeriesState, VerdictKind } from '../../../shared/api/inbox';
import type { ByteString } from '../../../shared/bytes';
import type { PreparedSeries } from '../../../shared/series/prepared';
import { BY_FOLDER, openRepository, type Repository } from '../../git/repository';
import { inRepository } from './in-repository';
import { land } from './land';
import { mergeLanding, type MergeRequest } from './merge-landing';
import { describe, findObstacle, type Preview } from './preview';
import { judge, propose, type LandingRequest } from './proposal';
import { readHistory, type LandingRecord } from './records';
import { holdsLanding, type Recovery } from './recovery';
import { findPreimage, type PreimageQuery } from './preimage';
import { rangeDiff } from './range-diff';
import { recoverIfNeeded } from './transaction';
import { stateOfTurn } from './turn';
import { undoLanding } from './undo';
import { cancel, type Watches } from './watch';

export interface Planner {
  preview: (folder: string, request: LandingRequest) => Promise<Preview>;
  land: (folder: string, request: LandingRequest, earlierState: SeriesState | null) => Promise<LandingRecord>;
  cancel: (seriesId: string) => void;
  undo: (folder: string, landingId: string) => Promise<LandingRecord>;
  merge: (folder: string, request: MergeRequest) => Promise<LandingRecord>;
  /** Does not wait for a landing that is under way. */
  recover: (folder: string) => Promise<Recovery | null>;
  /** Newest first. */
  history: (folder: string) => Promise<LandingRecord[]>;
  standing: (folder: string, seriesIds: string[]) => Promise<LandingRecord | null>;
  preimage: (folder: string, query: PreimageQuery) => Promise<ByteString | null>;
  rangeDiff: (revisions: PreparedSeries[]) => Promise<string>;
  verdict: (folder: string, tip: string | null, series: PreparedSeries) => Promise<VerdictKind>;
  /** Makes the verdicts that are under way, and all later ones, fail at their next git process. */
  stopJudging: () => void;
}

/** How long verdicts share one reading of a repository's configuration. */
const WARM_MS = 30_000;

/** Verdicts come in runs, which share one repository and what it has read. */
function warmVerdicts(signal: AbortSignal): Planner['verdict'] {
  const warm = new Map<string, Promise<Repository>>();
  return async (folder, tip, series) => {
    const opening =
      warm.get(folder) ?? openRepository(folder, BY_FOLDER).then((opened) => opened.with({ signal }));
    if (!warm.has(folder)) setTimeout(() => warm.delete(folder), WARM_MS).unref();
    warm.set(folder, opening);
    return judge(await opening, tip, series);
  };
}

/** The latest landing of a series that its branch still holds: the user may have used git since. */
async function standingLanding(repository: Repository, seriesIds: string[]): Promise<LandingRecord | null> {
  for (const record of readHistory(repository)) {
    if (!record.undone && seriesIds.includes(record.seriesId) && (await holdsLanding(repository, record)))
      return record;
  }
  return null;
}

export function createPlanner(watches: Watches): Planner {
  const judging = new AbortController();
  setMaxListeners(0, judging.signal);
  return {
    preview: inRepository(async (repository, request: LandingRequest) => {
      const proposal = await watches.over(request.series.id, (watch) => propose(repository, request, watch));
      const [preview, obstacle] = await Promise.all([
        describe(repository, request, proposal),
        findObstacle(repository, request, proposal),
      ]);
      return { ...preview, obstacle };
    }),
    land: inRepository((repository, request: LandingRequest, earlierState: SeriesState | null) =>
      watches.over(request.series.id, async (watch) =>
        land(repository, request, await propose(repository, request, watch), earlierState, watch),
      ),
    ),
    cancel: (seriesId) => watches.cancel(seriesId),
    undo: inRepository(undoLanding),
    merge: inRepository((repository, request: MergeRequest) =>
      watches.over(request.landing.seriesId, (watch) => mergeLanding(repository, request, watch)),
    ),
    recover: inRepository((repository) =>
      stateOfTurn(repository) === 'taken' ? null : recoverIfNeeded(repository),
    ),
    history: inRepository(readHistory),
    standing: inRepository(standingLanding),
    preimage: inRepository(findPreimage),
    rangeDiff,
    verdict: warmVerdicts(judging.signal),
    stopJudging: () => cancel(judging),
  };
}
