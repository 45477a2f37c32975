// A series on a tree, patch by patch, in memory.
import type { CommitSummary } from '../../../shared/api/landing';
import { binaryBudget } from '../../../shared/apply/apply-binary';
import type { Plan } from '../../../shared/apply/plan';
import type { ByteString } from '../../../shared/bytes';
import { reversePatch } from '../../../shared/patch/reverse';
import type { FilePatch } from '../../../shared/patch/types';
import { firstLine } from '../../git/commit';
import { mergeTrees, type Merge } from '../../git/merge';
import { patchAncestor, patchTree, prefetchFor } from '../../git/patch-tree';
import { Tree } from '../../git/tree';
import type { Job } from './job';
import { repairedReading, type ReadPatch } from './readings';

export interface Step {
  /** The reading that was used, which is a repaired one if the first did not apply. */
  read: ReadPatch;
  outcome: 'applies' | 'three-way' | 'applied' | 'skipped';
  before: Tree;
  tree: Tree;
  /** Each file was the very blob that the patch was made from. */
  exact: boolean;
  appliedAs: CommitSummary | null;
  /** What the engine did; null where the patch was passed over. */
  plan: Plan | null;
}

export interface Stop {
  read: ReadPatch;
  before: Tree;
  /** Null if there was no diff to try. */
  attempt: Plan | null;
  /** The conflicted merge with its stages; null if none was possible or wanted. */
  merge: Merge | null;
}

/** Gives the step that the user has made of a conflict, if they have. */
export type Settle = (stop: Stop, job: Job) => Promise<Step | null>;

export interface SeriesPlan {
  /** One for each patch before the stop. */
  steps: Step[];
  stop: Stop | null;
}

export function makesCommit({ outcome }: Step): boolean {
  return outcome === 'applies' || outcome === 'three-way';
}

function isExact({ files }: ReadPatch, tree: Tree): boolean {
  return files.every(({ oldPath, oldId, hunks }) => {
    if (oldPath === null) return true;
    return oldId === null ? hunks.length === 0 : tree.entry(oldPath)?.id.startsWith(oldId);
  });
}

/**
 * The files that were as the `index` line says before the patch, and are not after it. Damage to added
 * lines alone does not stop a patch from applying, and shows only in this.
 */
export function offTheirIds({ read, before, tree }: Step): FilePatch[] {
  const has = (side: Tree, path: ByteString, id: string): boolean =>
    side.entry(path)?.id.startsWith(id) ?? false;
  return read.files.filter(({ oldPath, oldId, newPath, newId }) => {
    if (oldId === null || newId === null || newPath === null) return false;
    return (oldPath === null || has(before, oldPath, oldId)) && !has(tree, newPath, newId);
  });
}

export function mayMerge({ refusesWhitespace, failures }: Plan): boolean {
  return (
    !refusesWhitespace &&
    !failures.some(({ cause }) => ['unsafe-path', 'beyond-symlink', 'binary-too-large'].includes(cause.kind))
  );
}

class SeriesPlanner {
  /** Earlier patches whose results, as their author had them, have not been rebuilt. */
  readonly #unreplayed: ReadPatch[] = [];
  readonly #budget = binaryBudget();

  constructor(
    private readonly job: Job,
    private readonly applied: ReadonlyMap<string, CommitSummary>,
  ) {}

  async next(before: Tree, read: ReadPatch): Promise<Step | Stop> {
    const result = await this.#try(before, read);
    this.#unreplayed.push(result.read);
    return result;
  }

  async #try(before: Tree, read: ReadPatch): Promise<Step | Stop> {
    const unchanged = { read, before, tree: before, exact: false, appliedAs: null, plan: null };
    const appliedAs = this.applied.get(read.patch.id);
    if (appliedAs) return { ...unchanged, outcome: 'applied', appliedAs };
    if (read.files.length === 0 && read.leftOut.length > 0) return { ...unchanged, outcome: 'skipped' };

    const result = await this.#applyOrRepair(before, read);
    if ('outcome' in result) return result;
    return this.job.threeWay && result.attempt && mayMerge(result.attempt) ? this.#merge(result) : result;
  }

  async #applyOrRepair(before: Tree, read: ReadPatch): Promise<Step | Stop> {
    const first = this.#apply(before, read);
    if ('outcome' in first && !(first.exact && offTheirIds(first).length > 0)) return first;
    const repaired = await repairedReading(read, before, this.job.selection);
    if (!repaired) return first;
    if (repaired.damage)
      return { read: repaired, before, attempt: 'attempt' in first ? first.attempt : null, merge: null };
    await prefetchFor(before, repaired.files);
    return this.#apply(before, repaired);
  }

  #apply(before: Tree, read: ReadPatch): Step | Stop {
    if (read.files.length === 0) return { read, before, attempt: null, merge: null };
    const { plan, tree } = patchTree(before, read.files, { ...this.job.options, budget: this.#budget });
    if (!plan.applies) return { read, before, attempt: plan, merge: null };
    return { read, outcome: 'applies', before, tree, exact: isExact(read, before), appliedAs: null, plan };
  }

  async #merge(stop: Stop): Promise<Step | Stop> {
    const { read, before } = stop;
    // This patch may name blobs that only ever existed in the author's repository, made by the patches before it.
    for (const earlier of this.#unreplayed.splice(0)) await patchAncestor(before, earlier.files, {});
    const theirs = await patchAncestor(before, read.files, this.job.options);
    if (!theirs.ok || !theirs.value.plan.applies) return stop;
    const { base, tree, plan } = theirs.value;
    const labels = { base: 'constructed merge base', ours: 'HEAD', theirs: firstLine(read.patch.message) };
    const merge = await mergeTrees({ base, ours: before, theirs: tree }, labels);
    if (!merge.clean) return { ...stop, merge };
    const outcome = merge.tree.id === before.id ? 'applied' : 'three-way';
    return { read, outcome, before, tree: merge.tree, exact: false, appliedAs: null, plan };
  }
}

/** Patches in `applied`, by id, are passed over. */
export async function planSeries(
  start: Tree,
  job: Job,
  applied: ReadonlyMap<string, CommitSummary> = new Map(),
  settle?: Settle,
): Promise<SeriesPlan> {
  await prefetchFor(
    start,
    job.patches.flatMap(({ files }) => files),
  );
  const planner = new SeriesPlanner(job, applied);
  const steps: Step[] = [];
  for (const read of job.patches) {
    const tried = await planner.next(steps.at(-1)?.tree ?? start, read);
    const result = 'outcome' in tried ? tried : ((await settle?.(tried, job)) ?? tried);
    if (!('outcome' in result)) return { steps, stop: result };
    steps.push(result);
  }
  return { steps, stop: null };
}

/** Whether the tree holds what these patches did, judged by taking them out again. */
export async function standsIn(start: Tree, patches: readonly ReadPatch[]): Promise<boolean> {
  let tree = new Tree(start.draft.fork(), start.id);
  const budget = binaryBudget();
  for (const { files } of [...patches].reverse()) {
    const reversed = reversePatch(files);
    await prefetchFor(tree, reversed);
    const result = patchTree(tree, reversed, { budget });
    if (!result.plan.applies) return false;
    tree = result.tree;
  }
  return true;
}
