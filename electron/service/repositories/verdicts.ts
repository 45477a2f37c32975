import { BY_FOLDER, openRepository } from '../../git/repository';
import { logFailure } from '../../platform/log';
import { startWorker } from '../../platform/worker-calls';
import type { StoredRepository } from '../../store/repositories';
import type { Context } from '../context';
import type { Planner } from '../landing/planner';
import { findTarget } from '../landing/target';
import { listsOf } from './routing';

/** Small, so that a scroll or a moved branch is noticed soon. */
const BATCH = 16;

/** A repository with its branch at one commit. */
interface Basis {
  home: StoredRepository;
  lists: ReturnType<typeof listsOf>;
  tip: string | null;
  name: string;
}

/** Keeps the verdict of every open series up to date, in a thread of its own so that no click waits for it. */
export class Verdicts {
  readonly #worker = startWorker<Planner>('planner', {});
  /** For each series that could not be judged, the basis on which that failed. */
  readonly #failed = new Map<string, string>();
  #showing: string[] = [];
  #bases: Promise<Basis[]> | null = null;
  #running: Promise<void> | null = null;
  #again = false;
  #stopped = false;

  constructor(private readonly context: Context) {}

  show(seriesIds: string[]): void {
    this.#showing = seriesIds;
    this.wake();
  }

  /** A repository or its branch has changed. */
  rebase(): void {
    this.#bases = null;
    this.wake();
  }

  wake(): void {
    this.#again = true;
    this.#running ??= this.#run();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await this.#running;
    await this.#worker.stop();
  }

  async #run(): Promise<void> {
    try {
      do {
        this.#again = false;
        const bases = await (this.#bases ??= this.#readBases());
        if ((await this.#judgeSome(bases, this.#showing)) || (await this.#judgeSome(bases)))
          this.#again = true;
      } while (this.#again && !this.#stopped);
    } catch (error) {
      this.#bases = null;
      if (!this.#stopped) logFailure(this.context.home, 'verdicts', error);
    } finally {
      this.#running = null;
    }
  }

  async #readBases(): Promise<Basis[]> {
    const all = await this.context.store.read.repositories();
    async function basisOf(home: StoredRepository): Promise<Basis[]> {
      const repository = await openRepository(home.path, BY_FOLDER);
      const { tip } = await findTarget(repository, home.branch).finally(() => repository.close());
      return [{ home, lists: listsOf(all, home), tip, name: `${home.id} ${tip}` }];
    }
    // A repository that cannot be used shows its problem in the list of repositories.
    return (await Promise.all(all.map((home) => basisOf(home).catch(() => [])))).flat();
  }

  /** Returns whether there was anything to do. */
  async #judgeSome(bases: readonly Basis[], among?: string[]): Promise<boolean> {
    let found = false;
    for (const basis of this.#stopped || among?.length === 0 ? [] : bases) {
      const query = { ...basis.lists, basis: basis.name, limit: BATCH + this.#failed.size, among };
      const waiting = (await this.context.store.read.seriesToJudge(query)).filter(
        (id) => this.#failed.get(id) !== basis.name,
      );
      if (waiting.length > 0) await this.#judge(basis, waiting.slice(0, BATCH));
      found ||= waiting.length > 0;
    }
    return found;
  }

  async #judge({ home, tip, name: basis }: Basis, seriesIds: string[]): Promise<void> {
    const { context } = this;
    const judged = await Promise.all(
      seriesIds.map(async (seriesId) => {
        try {
          const series = await context.store.read.prepareSeries(seriesId, {});
          return [
            {
              seriesId,
              stamp: series.stamp,
              basis,
              verdict: await this.#worker.calls.verdict(home.path, tip, series),
            },
          ];
        } catch (error) {
          logFailure(context.home, 'verdict', error);
          this.#failed.set(seriesId, basis);
          return [];
        }
      }),
    );
    await context.store.write.setVerdicts(judged.flat());
    context.emit({ type: 'verdicts-changed', seriesIds });
  }
}
