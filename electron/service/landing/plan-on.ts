import { Draft } from '../../git/draft';
import type { Repository } from '../../git/repository';
import { Tree } from '../../git/tree';
import { findApplied } from './applied';
import type { Job } from './job';
import { planSeries, standsIn, type SeriesPlan, type Settle } from './plan-series';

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
