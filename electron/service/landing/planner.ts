// The work on repositories that the window hands to a thread. Each call names its repository by folder.
import type { VerdictKind } from '../../../shared/api/inbox';
import type { ByteString } from '../../../shared/bytes';
import type { PreparedSeries } from '../../../shared/series/prepared';
import { BY_FOLDER, openRepository, type Repository } from '../../git/repository';
import { inRepository } from './in-repository';
import { land, type LandingSetup } from './land';
import { mergeLanding, type MergeRequest } from './merge-landing';
import { describe, findObstacle, type Preview } from './preview';
import { judge, propose, type LandingRequest } from './proposal';
import { readHistory, type LandingRecord } from './records';
import { holdsLanding, type Recovery } from './recovery';
import { findPreimage, type PreimageQuery } from './preimage';
import { rangeDiff } from './range-diff';
import { recoverIfNeeded } from './transaction';
import { undoLanding } from './undo';

export interface Planner {
  preview: (folder: string, request: LandingRequest) => Promise<Preview>;
  land: (
    folder: string,
    request: LandingRequest,
    earlierState: LandingSetup['earlierState'],
  ) => Promise<LandingRecord>;
  undo: (folder: string, landingId: string) => Promise<LandingRecord>;
  merge: (folder: string, request: MergeRequest) => Promise<LandingRecord>;
  recover: (folder: string) => Promise<Recovery | null>;
  /** Newest first. */
  history: (folder: string) => Promise<LandingRecord[]>;
  standing: (folder: string, seriesIds: string[]) => Promise<LandingRecord | null>;
  preimage: (folder: string, query: PreimageQuery) => Promise<ByteString | null>;
  rangeDiff: (revisions: PreparedSeries[]) => Promise<string>;
  verdict: (folder: string, tip: string | null, series: PreparedSeries) => Promise<VerdictKind>;
}

export interface Progress {
  seriesId: string;
  done: number;
  total: number;
}

/** How long verdicts share one reading of a repository's configuration. */
const WARM_MS = 30_000;

/** Verdicts come in runs, which share one repository and what it has read. */
function warmVerdicts(): Planner['verdict'] {
  const warm = new Map<string, Promise<Repository>>();
  return async (folder, tip, series) => {
    const opening = warm.get(folder) ?? openRepository(folder, BY_FOLDER);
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

export function createPlanner(onProgress: (progress: Progress) => void): Planner {
  return {
    preview: inRepository(async (repository, request: LandingRequest) => {
      const proposal = await propose(repository, request);
      const [preview, obstacle] = await Promise.all([
        describe(repository, request, proposal),
        findObstacle(repository, request, proposal),
      ]);
      return { ...preview, obstacle };
    }),
    land: inRepository(
      async (repository, request: LandingRequest, earlierState: LandingSetup['earlierState']) => {
        const report = (done: number, total: number): void =>
          onProgress({ seriesId: request.series.id, done, total });
        return (
          await land(repository, request, await propose(repository, request), {
            earlierState,
            onProgress: report,
          })
        ).record;
      },
    ),
    undo: inRepository(undoLanding),
    merge: inRepository(mergeLanding),
    recover: inRepository(recoverIfNeeded),
    history: inRepository(readHistory),
    standing: inRepository(standingLanding),
    preimage: inRepository(findPreimage),
    rangeDiff,
    verdict: warmVerdicts(),
  };
}
