// The work on repositories that the window hands to a thread. Each call names its repository by folder.
import type { VerdictKind } from '../../../shared/api/inbox';
import type { ByteString } from '../../../shared/bytes';
import type { PreparedSeries } from '../../../shared/series/prepared';
import { BY_FOLDER, openRepository, type Repository } from '../../git/repository';
import { land, type LandingSetup } from './land';
import { mergeLanding, type MergeRequest } from './merge-landing';
import { describe, findObstacle, type Preview } from './preview';
import { judge, propose, type LandingRequest } from './proposal';
import { readHistory, type LandingRecord } from './records';
import type { Recovery } from './recovery';
import { findPreimage, rangeDiff } from './review';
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
  preimage: (
    folder: string,
    branch: string,
    wanted: Parameters<typeof findPreimage>[2],
  ) => Promise<ByteString | null>;
  rangeDiff: (folder: string, branch: string, revisions: PreparedSeries[]) => Promise<string>;
  verdict: (folder: string, tip: string | null, series: PreparedSeries) => Promise<VerdictKind>;
}

export interface Progress {
  seriesId: string;
  done: number;
  total: number;
}

/** An open repository holds its packs, which on Windows keeps git from replacing them. */
const IDLE_MS = 30_000;

/** Opens it anew each time, so that a change to its configuration or its place is seen at once. */
function inRepository<Args extends unknown[], Output>(
  work: (repository: Repository, ...args: Args) => Output | Promise<Output>,
): (folder: string, ...args: Args) => Promise<Output> {
  return async (folder, ...args) => {
    const repository = await openRepository(folder, BY_FOLDER);
    try {
      return await work(repository, ...args);
    } finally {
      repository.close();
    }
  };
}

/** Verdicts come in runs, which share one repository and what it has read. */
function warmVerdicts(): Planner['verdict'] {
  let warm: { folder: string; repository: Repository; timer: NodeJS.Timeout } | null = null;
  function cool(): void {
    clearTimeout(warm?.timer);
    warm?.repository.close();
    warm = null;
  }
  return async (folder, tip, series) => {
    if (warm?.folder !== folder) {
      const repository = await openRepository(folder, BY_FOLDER);
      cool();
      warm = { folder, repository, timer: setTimeout(cool, IDLE_MS).unref() };
    }
    warm.timer.refresh();
    return judge(warm.repository, tip, series);
  };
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
    preimage: inRepository(findPreimage),
    rangeDiff: inRepository(rangeDiff),
    verdict: warmVerdicts(),
  };
}
