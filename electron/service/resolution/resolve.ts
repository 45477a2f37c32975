// Plans a series with the user's answers put in at each conflict. Nothing here changes a branch.
import type { Resolution } from '../../../shared/api/resolution';
import type { ByteString } from '../../../shared/bytes';
import { Refusal, type Problem } from '../../../shared/problem';
import { fail, ok, type Result } from '../../../shared/result';
import { shortName } from '../../git/refs';
import type { Repository } from '../../git/repository';
import type { TreeEdit } from '../../git/tree';
import { codecs } from '../../platform/codecs';
import type { Job } from '../landing/job';
import { mayMerge, type Step, type Stop } from '../landing/plan-series';
import { findObstacle } from '../landing/preview';
import { propose, type LandingRequest, type Proposal } from '../landing/proposal';
import { troublesOf } from '../landing/troubles';
import { UNWATCHED } from '../landing/watch';
import { editsFor, present } from './answers';
import { keyOf, type Conflicts } from './file-conflict';
import { conflictsOfHunks } from './from-hunks';
import { conflictsOfMerge } from './from-merge';
import { changeSheet, readSheet, recentAnswers, type Sheet } from './sheet';

export type Decision = 'continue' | 'skip' | 'reopen';

/** Fails for a patch that no editing may let in: one that cannot be read, or that names an unsafe path. */
async function conflictsOf(stop: Stop, job: Job): Promise<Result<Conflicts, Problem>> {
  if (stop.merge) return ok(await conflictsOfMerge(stop, stop.merge, job));
  if (stop.attempt && mayMerge(stop.attempt)) return ok(await conflictsOfHunks(stop, job));
  return fail({
    code: 'unresolvable',
    message: troublesOf(stop, job)[0]?.reason ?? 'The patch cannot be applied.',
    next: 'Skip this patch, or ask its author for another.',
  });
}

interface Settlement {
  edits: [ByteString, TreeEdit][];
  /** A decision holds only while the conflicts and their answers are the ones that the user saw. */
  digest: string;
}

function settlementOf({ files }: Conflicts, { answers }: Sheet): Result<Settlement, Problem> {
  const edits: Settlement['edits'] = [];
  for (const file of files) {
    const answered = editsFor(file, answers[keyOf(file)]);
    if (!answered.ok) return answered;
    edits.push(...answered.value);
  }
  return ok({ edits, digest: codecs.hash('sha1', JSON.stringify([files.map(keyOf), edits])) });
}

async function settle(stop: Stop, job: Job, sheet: Sheet): Promise<Step | null> {
  const { read, before } = stop;
  const decision = sheet.decisions[read.patch.id];
  const step = { read, before, exact: false, appliedAs: null, plan: null };
  if (decision === 'skip') return { ...step, outcome: 'skipped', tree: before };
  const conflicts = decision === undefined ? null : await conflictsOf(stop, job);
  if (!conflicts?.ok) return null;
  const settlement = settlementOf(conflicts.value, sheet);
  if (!settlement.ok || settlement.value.digest !== decision) return null;
  const { edits } = settlement.value;
  await conflicts.value.tree.prefetch(
    edits.map(([path]) => path),
    'entries',
  );
  const tree = conflicts.value.tree.with(edits);
  return { ...step, outcome: tree.id === before.id ? 'skipped' : 'three-way', tree };
}

export function proposeResolved(
  repository: Repository,
  request: LandingRequest,
  watch = UNWATCHED,
): Promise<Proposal> {
  const sheet = readSheet(repository, request.series.id);
  const options = { ...request.options, threeWay: true };
  return propose(repository, { ...request, options }, watch, (stop, job) => settle(stop, job, sheet));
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
    files: conflicts.value.files.map((file) => present(file, answers[keyOf(file)], recent)),
    dead: null,
  };
}

export async function getResolution(repository: Repository, request: LandingRequest): Promise<Resolution> {
  const proposal = await proposeResolved(repository, request);
  const {
    target,
    job,
    plan: { steps, stop },
  } = proposal;
  return {
    branch: shortName(target.ref),
    patches: request.series.patches.map(({ id, number, subject }, index) => {
      const step = steps[index];
      return {
        id,
        number,
        subject,
        outcome: step ? outcomeOf(step) : index === steps.length ? 'conflicts' : 'not-reached',
      };
    }),
    stop: stop && (await describeStop(repository, stop, job, readSheet(repository, request.series.id))),
    obstacle: await findObstacle(repository, request, proposal),
  };
}

async function digestToContinue(
  repository: Repository,
  request: LandingRequest,
  patchId: string,
): Promise<string> {
  const { job, plan } = await proposeResolved(repository, request);
  const conflicts =
    plan.stop?.read.patch.id === patchId
      ? await conflictsOf(plan.stop, job)
      : fail({
          code: 'branch-moved',
          message: 'The branch has moved, and the series no longer stops at this patch.',
          next: 'Look at it again.',
        });
  const settlement = conflicts.ok
    ? settlementOf(conflicts.value, readSheet(repository, request.series.id))
    : conflicts;
  if (!settlement.ok) throw new Refusal(settlement.failure);
  return settlement.value.digest;
}

export async function decidePatch(
  repository: Repository,
  request: LandingRequest,
  patchId: string,
  decision: Decision,
): Promise<Resolution> {
  const decided = decision === 'continue' ? await digestToContinue(repository, request, patchId) : decision;
  changeSheet(repository, request.series.id, ({ decisions }) => {
    if (decided === 'reopen') delete decisions[patchId];
    else decisions[patchId] = decided;
  });
  return getResolution(repository, request);
}
