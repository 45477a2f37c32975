// From a request to a plan: which branch, on which commit, and what each patch does there.
import type { VerdictKind } from '../../../shared/api/inbox';
import type { LandingOptions } from '../../../shared/api/landing';
import { Refusal } from '../../../shared/problem';
import type { PreparedSeries } from '../../../shared/series/prepared';
import { resolveCommit } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { findBase, type Base } from './base';
import { readJob, type Job } from './job';
import { planOn } from './plan-on';
import type { SeriesPlan, Settle } from './plan-series';
import { findTarget, newTarget, type Target } from './target';
import { UNWATCHED } from './watch';

export interface LandingRequest {
  /** Null for whatever is checked out. */
  branch: string | null;
  series: PreparedSeries;
  options: LandingOptions;
}

export interface Proposal {
  /** The branch that moves: the new one, if one was asked for. */
  target: Target;
  /** That of the branch that was named, also where a new one moves. */
  tip: string | null;
  base: Base | null;
  job: Job;
  plan: SeriesPlan;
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
  watch = UNWATCHED,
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
    base = await findBase(repository, { ...job, tip, declared: series.baseCommit }, watch);
  else if (options.base !== undefined) base = await givenBase(repository, options.base);
  // A base to which it does not apply is of use only for resolving, on a branch of its own.
  if (base?.foundBy === 'furthest' && !fresh) base = null;
  // Where no base is found, the tip shows why the series does not apply.
  base ??= tip === null ? null : { commit: tip, foundBy: 'tip' };
  const plan = await planOn(repository, base?.commit ?? null, job, settle);
  watch.signal.throwIfAborted();
  return { target: fresh ?? current, tip, base, job, plan };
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
