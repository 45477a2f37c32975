// Plans a series with the user's answers put in at each conflict. Nothing here changes a branch.
import type { Decision, Resolution } from '../../../shared/api/resolution';
import { Refusal, type Problem } from '../../../shared/problem';
import { fail, ok, type Result } from '../../../shared/result';
import { shortName } from '../../git/refs';
import type { Repository } from '../../git/repository';
import type { Tree } from '../../git/tree';
import { codecs } from '../../platform/codecs';
import type { Job } from '../landing/job';
import { mayMerge, type Settle, type Step, type Stop } from '../landing/plan-series';
import { findObstacle } from '../landing/preview';
import { propose, type LandingRequest, type Proposal } from '../landing/proposal';
import { troublesOf } from '../landing/troubles';
import { UNWATCHED } from '../landing/watch';
import { editsFor, present } from './answers';
import { keyOf, type Conflicts, type Edits } from './file-conflict';
import { conflictsOfHunks } from './from-hunks';
import { conflictsOfMerge } from './from-merge';
import { changeSheet, readSheet, recentAnswers, type Sheet } from './sheet';
import { changesOfStep } from './shown-changes';

/** Fails for a patch that no editing may let in: one that cannot be read, or that names an unsafe path. */
export async function conflictsOf(stop: Stop, job: Job): Promise<Result<Conflicts, Problem>> {
  if (stop.merge) return ok(await conflictsOfMerge(stop, stop.merge, job));
  if (stop.attempt && mayMerge(stop.attempt)) return ok(await conflictsOfHunks(stop, job));
  return fail({
    code: 'unresolvable',
    message: troublesOf(stop, job)[0]?.reason ?? 'The patch cannot be applied.',
    next: 'Skip this patch, or ask its author for another.',
  });
}

interface Settlement {
  step: Step;
  /** A decision holds only while the conflicts and their answers are the ones that the user saw. */
  digest: string;
}

function stepTo(tree: Tree, { read, before }: Stop): Step {
  const outcome = tree.id === before.id ? 'skipped' : 'three-way';
  return { read, before, tree, outcome, exact: false, appliedAs: null, plan: null };
}

/** What the answers make of a stop. Fails with the first thing that is not settled. */
async function settlementOf(stop: Stop, job: Job, { answers }: Sheet): Promise<Result<Settlement, Problem>> {
  const conflicts = await conflictsOf(stop, job);
  if (!conflicts.ok) return conflicts;
  const { tree, files } = conflicts.value;
  const edits: Edits = [];
  for (const file of files) {
    const answered = editsFor(file, answers[keyOf(file)]);
    if (!answered.ok) return answered;
    edits.push(...answered.value);
  }
  await tree.prefetch(
    edits.map(([path]) => path),
    'entries',
  );
  const digest = codecs.hash('sha1', JSON.stringify([files.map(keyOf), edits]));
  return ok({ step: stepTo(tree.with(edits), stop), digest });
}

/** Goes past the stops that the user has skipped or continued from. */
function asDecided(sheet: Sheet): Settle {
  return async (stop, job) => {
    const decision = sheet.decisions[stop.read.patch.id];
    if (decision === undefined) return null;
    if (decision === 'skip') return stepTo(stop.before, stop);
    const settlement = await settlementOf(stop, job, sheet);
    return settlement.ok && settlement.value.digest === decision ? settlement.value.step : null;
  };
}

export function proposeResolved(
  repository: Repository,
  request: LandingRequest,
  watch = UNWATCHED,
  settle = asDecided(readSheet(repository, request.series.id)),
): Promise<Proposal> {
  return propose(repository, { ...request, options: { ...request.options, threeWay: true } }, watch, settle);
}

function outcomeOf({ outcome, plan }: Step): Resolution['patches'][number]['outcome'] {
  if (outcome !== 'three-way') return outcome;
  return plan ? 'applies' : 'resolved';
}

async function describeStop(
  repository: Repository,
  stop: Stop,
  job: Job,
  { answers }: Sheet,
): Promise<Resolution['stop']> {
  const patchId = stop.read.patch.id;
  const conflicts = await conflictsOf(stop, job);
  if (!conflicts.ok) return { patchId, files: [], dead: conflicts.failure };
  const recent = recentAnswers(repository);
  return {
    patchId,
    files: conflicts.value.files.map((file) => present(file, stop.read.files, answers[keyOf(file)], recent)),
    dead: null,
  };
}

async function describe(
  repository: Repository,
  request: LandingRequest,
  proposal: Proposal,
): Promise<Resolution> {
  const { target, job, plan } = proposal;
  const { steps, stop } = plan;
  const sheet = readSheet(repository, request.series.id);
  const answered = new Set(Object.values(sheet.answers).map(({ path }) => path));
  const patches = request.series.patches.map(async ({ id, number, subject }, index) => {
    const step = steps[index];
    const outcome = step ? outcomeOf(step) : index === steps.length ? 'conflicts' : 'not-reached';
    const result = step && outcome === 'resolved' && !stop ? await changesOfStep(step, answered) : null;
    return { id, number, subject, outcome, result } as const;
  });
  return {
    branch: shortName(target.ref),
    patches: await Promise.all(patches),
    stop: stop && (await describeStop(repository, stop, job, sheet)),
    obstacle: stop ? null : await findObstacle(repository, request, proposal),
  };
}

export async function getResolution(repository: Repository, request: LandingRequest): Promise<Resolution> {
  return describe(repository, request, await proposeResolved(repository, request));
}

/** Takes the answers for this patch as final when the plan gets to it, and plans on from there. */
async function continueFrom(
  repository: Repository,
  request: LandingRequest,
  patchId: string,
): Promise<Resolution> {
  const sheet = readSheet(repository, request.series.id);
  const decided = asDecided(sheet);
  let isReached = false;
  const proposal = await proposeResolved(repository, request, UNWATCHED, async (stop, job) => {
    if (stop.read.patch.id !== patchId) return decided(stop, job);
    const settlement = await settlementOf(stop, job, sheet);
    if (!settlement.ok) throw new Refusal(settlement.failure);
    changeSheet(
      repository,
      request.series.id,
      ({ decisions }) => (decisions[patchId] = settlement.value.digest),
    );
    isReached = true;
    return settlement.value.step;
  });
  if (isReached) return describe(repository, request, proposal);
  throw new Refusal({
    code: 'branch-moved',
    message: 'The branch has moved, and the series no longer stops at this patch.',
    next: 'Look at it again.',
  });
}

export function decidePatch(
  repository: Repository,
  request: LandingRequest,
  patchId: string,
  decision: Decision,
): Promise<Resolution> {
  if (decision === 'continue') return continueFrom(repository, request, patchId);
  changeSheet(repository, request.series.id, ({ decisions }) => {
    if (decision === 'reopen') delete decisions[patchId];
    else decisions[patchId] = decision;
  });
  return getResolution(repository, request);
}
