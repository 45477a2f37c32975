import { isDeepStrictEqual } from 'node:util';
import { logFailure } from '../../platform/log';
import { startWorker } from '../../platform/worker-calls';
import type { StoredRepository } from '../../store/repositories';
import type { Context } from '../context';
import { inRepository } from '../landing/in-repository';
import type { Planner } from '../landing/planner';
import { findTip } from '../landing/target';
import { listsOf } from './routing';

/** The series of a batch share their git processes. A moved branch is noticed between batches. */
const BATCH = 100;
/** While git works for one batch, the thread works on another. */
const BATCHES_AT_ONCE = 2;

/** A repository with its branch at one commit. */
interface Basis {
  home: StoredRepository;
  lists: ReturnType<typeof listsOf>;
  tip: string | null;
  name: string;
}

interface Batch {
  basis: Basis;
  seriesIds: string[];
  /** It starts however many are under way, and no other starts until it is done. */
  inSight: boolean;
}

/** Keeps the verdict of every open series up to date, in a thread of its own so that no click waits for it. */
export class Verdicts {
  readonly #worker = startWorker<Planner>('planner');
  /** For each series that could not be judged, the basis on which that failed. */
  readonly #failed = new Map<string, string>();
  readonly #underWay = new Map<Batch, Promise<void>>();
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
    if (!this.#stopped) this.#running ??= this.#run();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await this.#running;
    if (this.#underWay.size > 0) await this.#worker.calls.stopJudging();
    await Promise.all(this.#underWay.values());
    await this.#worker.stop();
  }

  async #run(): Promise<void> {
    try {
      do {
        this.#again = false;
        const bases = await (this.#bases ??= this.#readBases());
        if ([...this.#underWay.keys()].some(({ inSight }) => inSight)) continue;
        const hasRoom = this.#underWay.size < BATCHES_AT_ONCE;
        const batch =
          (await this.#nextBatch(bases, this.#showing)) ?? (hasRoom && (await this.#nextBatch(bases)));
        if (batch) this.#start(batch);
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
      const tip = await inRepository(findTip)(home.path, home.branch);
      return [{ home, lists: listsOf(all, home), tip, name: `${home.id} ${tip}` }];
    }
    // A repository that cannot be used shows its problem in the list of repositories.
    return (await Promise.all(all.map((home) => basisOf(home).catch(() => [])))).flat();
  }

  async #nextBatch(bases: readonly Basis[], among?: string[]): Promise<Batch | null> {
    const busy = new Set([...this.#underWay.keys()].flatMap(({ seriesIds }) => seriesIds));
    for (const basis of this.#stopped || among?.length === 0 ? [] : bases) {
      const limit = BATCH + this.#failed.size + busy.size;
      const query = { ...basis.lists, basis: basis.name, limit, among };
      const waiting = (await this.context.store.read.seriesToJudge(query)).filter(
        (id) => !busy.has(id) && this.#failed.get(id) !== basis.name,
      );
      if (waiting.length > 0)
        return { basis, seriesIds: waiting.slice(0, BATCH), inSight: among !== undefined };
    }
    return null;
  }

  #start(batch: Batch): void {
    const { basis, seriesIds } = batch;
    this.#again = true;
    const judging = this.#judge(basis, seriesIds).catch((error: unknown) => {
      logFailure(this.context.home, 'verdicts', error);
      for (const id of seriesIds) this.#failed.set(id, basis.name);
    });
    this.#underWay.set(
      batch,
      judging.finally(() => {
        this.#underWay.delete(batch);
        this.wake();
      }),
    );
  }

  async #judge({ home, lists, tip, name: basis }: Basis, seriesIds: string[]): Promise<void> {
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
          if (!this.#stopped) logFailure(context.home, 'verdict', error);
          this.#failed.set(seriesId, basis);
          return [];
        }
      }),
    );
    if (this.#stopped) return;
    // The repository may have lost these lists meanwhile, and nothing would clear their verdicts again.
    const all = await context.store.read.repositories();
    if (all.some((one) => one.id === home.id && isDeepStrictEqual(listsOf(all, one), lists)))
      await context.store.write.setVerdicts(judged.flat());
    context.emit({ type: 'verdicts-changed', seriesIds });
  }
}
