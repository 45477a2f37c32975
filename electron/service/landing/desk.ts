// What the window's calls share: the planner's thread, and the way from a series to its repository.
import type { ServiceEvent } from '../../../shared/api';
import type { Landing, LandingOptions } from '../../../shared/api/landing';
import { Refusal } from '../../../shared/problem';
import { BY_FOLDER, openRepository } from '../../git/repository';
import { startWorker, type Remote } from '../../platform/worker-calls';
import type { StoredRepository } from '../../store/repositories';
import type { Context } from '../context';
import { repositoryFor } from '../repositories/routing';
import type { Resolver } from '../resolution/resolver';
import type { Planner } from './planner';
import type { LandingRequest } from './proposal';
import { landingOf, type LandingRecord } from './records';
import { followLanding, trailerOptions } from './series-state';

export interface Desk {
  planner: Remote<Planner & Resolver>;
  findHome: (seriesId: string) => Promise<StoredRepository | null>;
  requireHome: (seriesId: string) => Promise<StoredRepository>;
  recover: (home: StoredRepository) => Promise<void>;
  requestFor: (home: StoredRepository, seriesId: string, options: LandingOptions) => Promise<LandingRequest>;
  move: (home: StoredRepository, work: () => Promise<LandingRecord>) => Promise<Landing>;
}

function startPlanner(context: Context): Desk['planner'] {
  const emit = (event: ServiceEvent): void => context.emit(event);
  const worker = startWorker<Planner & Resolver>('planner', null, { emit });
  context.onClose(() => worker.stop());
  return worker.calls;
}

export function openDesk(context: Context): Desk {
  const { read } = context.store;
  const planner = startPlanner(context);

  async function findHome(seriesId: string): Promise<StoredRepository | null> {
    return repositoryFor(await read.repositories(), (await read.seriesRow(seriesId)).listId);
  }

  async function requireHome(seriesId: string): Promise<StoredRepository> {
    const home = await findHome(seriesId);
    if (home) return home;
    throw new Refusal({
      code: 'no-repository',
      message: 'This list has no repository.',
      next: 'Choose the repository that its patches are for.',
    });
  }

  async function recover({ path }: StoredRepository): Promise<void> {
    const finished = (await planner.recover(path))?.finished;
    if (finished) await followLanding(context, finished);
  }

  async function requestFor(
    home: StoredRepository,
    seriesId: string,
    options: LandingOptions,
  ): Promise<LandingRequest> {
    const trailers = await trailerOptions(await openRepository(home.path, BY_FOLDER), home);
    return { branch: home.branch, series: await read.prepareSeries(seriesId, trailers), options };
  }

  /** Runs something that moves a branch, after whatever an earlier run left unfinished. */
  async function move(home: StoredRepository, work: () => Promise<LandingRecord>): Promise<Landing> {
    await recover(home);
    const record = await work().catch((error: unknown) => {
      // Other series were told to wait for this one.
      context.emit({ type: 'repositories-changed' });
      throw error;
    });
    await followLanding(context, record);
    return landingOf(record, home.id);
  }

  return { planner, findHome, requireHome, recover, requestFor, move };
}
