import { isDeepStrictEqual } from 'node:util';
import type { Note } from '../../../shared/api/inbox';
import type { LandingPreview, PreviewedPatch } from '../../../shared/api/landing';
import { mendedLinesOf } from '../../../shared/apply/mended-lines';
import { DEFAULT_RULE } from '../../../shared/apply/whitespace-rule';
import { parseDate } from '../../../shared/mail/date';
import { pathOf } from '../../../shared/patch/types';
import { problemOf, Refusal, type Problem } from '../../../shared/problem';
import { toText } from '../../../shared/utf8';
import { firstLine, parseCommit } from '../../git/commit';
import { recordedAuthor } from '../../git/identity';
import { countCommits, shortName } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { Tree, type TreeChange } from '../../git/tree';
import { authorOf, encoded, readCommitStyle } from './commits';
import { configuredOptions } from './configured';
import type { Job } from './job';
import { findLocalWork, findOperation } from './obstacles';
import { makesCommit, type Step } from './plan-series';
import { verdictOf, type LandingRequest, type Proposal } from './proposal';
import type { ReadPatch } from './readings';
import { notesOn, troublesOf } from './troubles';
import { stateOfTurn, TURN_TAKEN } from './turn';

/** What a landing would do, in terms that need no store. */
export type Preview = Omit<LandingPreview, 'repositoryId' | 'landing'>;

const UNDATED: Note = {
  kind: 'change',
  code: 'no-date',
  text: 'It has no readable date, so it gets the time of the landing.',
};

async function describeBase(repository: Repository, { base, tip }: Proposal): Promise<Preview['base']> {
  if (!base) return null;
  const { commit: id, foundBy } = base;
  const { message } = parseCommit((await repository.objects.read(id))?.bytes ?? '');
  const foreignCommits = tip === null || tip === id ? 0 : await countCommits(repository, tip, id);
  return { id, subject: toText(firstLine(message)), foundBy, foreignCommits };
}

function unusualRules({ files }: ReadPatch, { options }: Job): PreviewedPatch['whitespaceRules'] {
  return files.map(pathOf).flatMap((path) => {
    const rule = options.whitespace?.ruleFor(path) ?? DEFAULT_RULE;
    return isDeepStrictEqual(rule, DEFAULT_RULE) ? [] : [[path, rule]];
  });
}

async function previewPatch(
  read: ReadPatch,
  step: Step | undefined,
  { plan, job }: Proposal,
): Promise<PreviewedPatch> {
  const { patch } = read;
  const { name, email } = await recordedAuthor({ ...patch.author, date: '' }).catch(() => patch.author);
  const dated = patch.date !== null && parseDate(patch.date) !== null;
  return {
    patchId: patch.id,
    outcome: step?.outcome ?? (plan.stop?.read.patch === patch ? 'conflicts' : 'not-reached'),
    author: { name: toText(name), email: toText(email) },
    message: toText(patch.message),
    repairedPatch: step && step.read.diff !== patch.patch ? step.read.diff : null,
    mendedLines: step?.plan ? mendedLinesOf(step.plan, job.options) : [],
    whitespaceRules: unusualRules(step?.read ?? read, job),
    appliedAs: step?.appliedAs ?? null,
    notes: [...patch.notes, ...(dated ? [] : [UNDATED]), ...(step ? notesOn(step, job) : [])],
  };
}

export async function describe(
  repository: Repository,
  { series }: LandingRequest,
  proposal: Proposal,
): Promise<Preview> {
  const { target, plan, job } = proposal;
  return {
    branch: shortName(target.ref),
    base: await describeBase(repository, proposal),
    verdict: series.missing.length > 0 ? 'incomplete' : verdictOf(plan),
    patches: await Promise.all(
      job.patches.map((read, index) => previewPatch(read, plan.steps[index], proposal)),
    ),
    troubles: plan.stop ? troublesOf(plan.stop, job) : [],
    configured: configuredOptions(await repository.config()),
    obstacle: null,
  };
}

/** Every change that a checkout at the base would go through. */
export async function changesOf({ target, plan, base }: Proposal): Promise<TreeChange[]> {
  const [first] = plan.steps;
  if (!target.checkout || !first) return [];
  const steps = await Promise.all(plan.steps.map(({ before, tree }) => before.changesTo(tree)));
  // A new branch that is some work tree's unborn one gets the base's files as well.
  const whole =
    base && target.tip === null ? await Tree.empty(first.before.draft).changesTo(first.before) : [];
  return [...whole, ...steps.flat()];
}

export function incompleteProblem(missing: readonly number[]): Problem {
  const which = missing.length === 1 ? `patch ${missing[0]} is` : `patches ${missing.join(', ')} are`;
  return {
    code: 'incomplete',
    message: `The series is incomplete: ${which} missing.`,
    next: 'Sync again once the rest has arrived, or pick the patches that you have.',
  };
}

/** Why the series as asked for cannot land on that branch, conflicts aside. */
export function findFlaw({ series, options }: LandingRequest, { target, base }: Proposal): Problem | null {
  if (series.missing.length > 0) return incompleteProblem(series.missing);
  if (options.newBranch !== undefined || (base?.commit ?? null) === target.tip) return null;
  return {
    code: 'base-needs-branch',
    message: `The base ${base?.commit.slice(0, 12)} is not the tip of ${shortName(target.ref)}.`,
    next: 'Land the series on a new branch (--branch NAME), or leave the base out.',
  };
}

/** Tries all that a landing checks, and changes nothing. */
export async function findObstacle(
  repository: Repository,
  request: LandingRequest,
  proposal: Proposal,
): Promise<Problem | null> {
  // Its hooks may be looking at files that are about to change again.
  if (stateOfTurn(repository) === 'taken') return TURN_TAKEN;
  const patches = proposal.plan.steps.filter(makesCommit).map(({ read }) => read.patch);
  try {
    const problem = findFlaw(request, proposal) ?? findOperation(repository, proposal.target);
    if (problem) throw new Refusal(problem);
    const style = await readCommitStyle(repository, request.options.sign);
    for (const patch of patches) encoded(patch.message, style);
    await Promise.all(patches.map((patch) => authorOf(patch, style)));
    return await findLocalWork(proposal.target, await changesOf(proposal));
  } catch (error) {
    return problemOf(error);
  }
}
