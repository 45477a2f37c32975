// From a request to a plan: which branch, on which commit, and what each patch does there.
import type { VerdictKind } from '../../../shared/api/inbox';
import type { LandingOptions } from '../../../shared/api/landing';
import { Refusal } from '../../../shared/problem';
import type { PreparedSeries } from '../../../shared/series/prepared';
import { Draft } from '../../git/draft';
import { resolveCommit } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { Tree } from '../../git/tree';
import { findApplied } from './applied';
import { findBase, type Base } from './base';
import { readJob, type Job } from './job';
import { planSeries, standsIn, type SeriesPlan, type Settle } from './plan-series';
import { findTarget, newTarget, type Target } from './target';

export interface LandingRequest {
  /** Null for whatever is checked out. */
  branch: string | null;
  series: PreparedSeries;
  options: LandingOptions;
}

export interface Proposal {
  /** The branch that moves: the new one, if one was asked for. */
  target: Target;
  base: Base | null;
  job: Job;
  plan: SeriesPlan;
}

/** Plans the series on a commit, less the patches that its history holds already. */
export async function planOn(
  repository: Repository,
  commit: string | null,
  job: Job,
  settle?: Settle,
): Promise<SeriesPlan> {
  const start = await Tree.ofCommit(new Draft(repository), commit);
  const plain = await planSeries(start, { ...job, threeWay: false });
  const changesFiles =
    plain.steps.every(({ before, tree }) => before.id !== tree.id) &&
    plain.steps.at(-1)?.tree.id !== start.id;
  // Files that are byte for byte what the author started from cannot hold the series, so history need not be read.
  if (!plain.stop && changesFiles && plain.steps.every(({ exact }) => exact)) return plain;

  const applied = commit === null ? new Map<string, never>() : await findApplied(repository, commit, job);
  const held = job.patches.filter(({ patch }) => applied.has(patch.id));
  if (held.length === 0 && !(plain.stop && job.threeWay)) return plain;
  // A series that applies although it is in history either was taken out again, or would go in twice.
  if (!plain.stop && !(await standsIn(start, held))) return plain;
  return planSeries(await Tree.ofCommit(new Draft(repository), commit), job, applied, settle);
}

async function givenBase(repository: Repository, revision: string): Promise<Base> {
  const commit = await resolveCommit(repository, revision);
  if (commit !== null) return { commit, foundBy: 'given' };
  throw new Refusal({
    code: 'unknown-base',
    message: `'${revision}' is not a commit in this repository.`,
    next: 'Fetch it, or let the base be found with `auto`.',
  });
}

export async function propose(
  repository: Repository,
  { branch, series, options }: LandingRequest,
  settle?: Settle,
): Promise<Proposal> {
  const [current, fresh, job] = await Promise.all([
    findTarget(repository, branch),
    options.newBranch === undefined ? null : newTarget(repository, options.newBranch),
    readJob(repository, series, options),
  ]);
  const { tip } = current;
  let base: Base | null = null;
  if (options.base === 'auto')
    base = await findBase(repository, { ...job, tip, declared: series.baseCommit });
  else if (options.base !== undefined) base = await givenBase(repository, options.base);
  // Where no base is found, the tip shows why the series does not apply.
  base ??= tip === null ? null : { commit: tip, foundBy: 'tip' };
  return {
    target: fresh ?? current,
    base,
    job,
    plan: await planOn(repository, base?.commit ?? null, job, settle),
  };
}

export function verdictOf({ steps, stop }: SeriesPlan): VerdictKind {
  const outcomes = new Set(steps.map(({ outcome }) => outcome));
  if (stop) return 'conflicts';
  if (outcomes.has('three-way')) return 'three-way';
  return outcomes.has('applied') && !outcomes.has('applies') ? 'applied' : 'applies';
}

export async function judge(
  repository: Repository,
  tip: string | null,
  series: PreparedSeries,
): Promise<VerdictKind> {
  return verdictOf(await planOn(repository, tip, await readJob(repository, series, {}, 'verdict')));
}
