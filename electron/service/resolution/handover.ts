// "Resolve in my checkout": an ordinary `git am` stop, with all that the user has settled so far.
import type { SeriesState } from '../../../shared/api/inbox';
import type { LandingOptions } from '../../../shared/api/landing';
import type { ByteString } from '../../../shared/bytes';
import { Refusal, type Problem } from '../../../shared/problem';
import { seriesMbox } from '../../../shared/series/mbox';
import type { PreparedPatch } from '../../../shared/series/prepared';
import { toText } from '../../../shared/utf8';
import { firstLine } from '../../git/commit';
import { stagedPaths } from '../../git/index-state';
import { editedPaths } from '../../git/local-changes';
import { pathsOf } from '../../git/patch-tree';
import { shortName } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { amIn, type AmRequest } from '../am/am';
import { reachesHooks } from '../landing/hook-guard';
import type { Job } from '../landing/job';
import { findLocalWork, findOperation, namePaths } from '../landing/obstacles';
import { makesCommit } from '../landing/plan-series';
import { changesOf, findFlaw } from '../landing/preview';
import type { LandingRequest, Proposal } from '../landing/proposal';
import { putInCheckout, unfinishedWork, type Unfinished } from './carry-over';
import { amStopIn } from './follow';
import { conflictsOf, proposeResolved } from './resolve';
import { changeSheet, readSheet, type Sheet } from './sheet';

function amRequest({ selection }: Job, { whitespace, ignoreWhitespace, sign }: LandingOptions): AmRequest {
  const { directory, filters } = selection;
  const applyWords = [
    ...(whitespace ? [`--whitespace=${whitespace}`] : []),
    ...(ignoreWhitespace ? ['--ignore-whitespace'] : []),
    ...(directory ? [`--directory=${directory}`] : []),
    ...filters.map(({ include, pattern }) => `--${include ? 'include' : 'exclude'}=${pattern}`),
  ];
  return {
    operands: [],
    resumption: null,
    format: 'mbox',
    keepCr: true,
    settings: { threeWay: true, quiet: true, messageId: false, scissors: false, applyWords },
    choices: {
      interactive: false,
      empty: 'stop',
      ignoreDate: false,
      committerDateIsAuthorDate: false,
      signingKey: sign === undefined ? undefined : sign ? '' : null,
      resolveMessage: null,
      readApplyWords: () => ({ whitespace, ignoreWhitespace, directory, filters }),
    },
  };
}

async function findHindrance(
  checkout: Repository,
  proposal: Proposal,
  unfinished: Unfinished | null,
): Promise<Problem | null> {
  const { target, job, plan } = proposal;
  const carried = plan.stop && unfinished ? await plan.stop.before.changesTo(unfinished.tree) : [];
  const changes = [...(await changesOf(proposal)), ...carried];
  const touched = [...pathsOf(job.patches.flatMap(({ files }) => files)), ...changes.map(({ path }) => path)];
  if (reachesHooks(checkout, touched)) {
    return {
      code: 'changes-hooks',
      message: 'The series changes a hook of this repository, and git am would run it as changed.',
      next: 'Resolve the conflicts here, where the hooks run as they were.',
    };
  }
  // `git am` wants nothing staged at all, even in other files.
  const edited = [...(await stagedPaths(checkout, target.tip)), ...(await editedPaths(checkout, touched))];
  if (edited.length === 0) return findLocalWork(target, changes);
  return {
    code: 'local-edits',
    message: `Your local changes to ${namePaths([...new Set(edited)])} are in the way of git am.`,
    next: 'Commit or stash them, then try again.',
  };
}

/** As they were repaired, and without those that are there already or that the user has skipped. */
function patchesFor({ job, plan: { steps, stop } }: Proposal, { decisions }: Sheet): PreparedPatch[] {
  const rest = stop ? [stop.read, ...job.patches.slice(steps.length + 1)] : [];
  return [
    ...steps.filter(makesCommit).map(({ read }) => read),
    ...rest.filter(({ patch }) => decisions[patch.id] !== 'skip'),
  ].map(({ patch, diff }) => ({ ...patch, patch: diff }));
}

/** Takes `git am` to the patch at which the plan stops, giving it the plan's result wherever it stops sooner. */
async function runAm(
  checkout: Repository,
  request: AmRequest,
  mbox: ByteString,
  { plan }: Proposal,
): Promise<void> {
  const settled = plan.steps.filter(makesCommit);
  let errors = '';
  const terminal = {
    print: () => undefined,
    printError: (bytes: ByteString) => void (errors += bytes),
    readAll: () => Promise.resolve(mbox),
    readLine: () => null,
    isTerminal: () => false,
  };
  // The blobs that earlier patches made for their author are the base of the later ones.
  const draft = (plan.stop ?? settled[0])?.before.draft;
  await draft?.store();
  await amIn(checkout, request, terminal);
  for (let at = amStopIn(checkout); at !== null && at <= settled.length; at = amStopIn(checkout)) {
    const tree = settled[at - 1]?.tree;
    if (tree) await putInCheckout(checkout, { tree, unmerged: [] });
    errors = '';
    await amIn(checkout, { ...request, resumption: 'continue', settings: {} }, terminal);
    if (amStopIn(checkout) !== at) continue;
    throw new Refusal({
      code: 'am-stopped-early',
      message: `git am could not commit patch ${at}. ${toText(errors).trim() || 'A hook has refused it.'}`,
      next: 'Run `git am --continue` to see why, or `git am --abort`. Your resolutions are kept here.',
    });
  }
}

export async function handOver(
  repository: Repository,
  request: LandingRequest,
  earlierState: SeriesState | null,
): Promise<void> {
  const { series, options } = request;
  const proposal = await proposeResolved(repository, request);
  const { target, job, plan } = proposal;
  const { checkout, ref, tip } = target;
  if (!checkout) {
    throw new Refusal({
      code: 'not-checked-out',
      message: `No work tree has ${shortName(ref)} checked out.`,
      next: 'Check it out first, or resolve the conflicts here.',
    });
  }
  const sheet = readSheet(repository, series.id);
  const conflicts = plan.stop && (await conflictsOf(plan.stop, job));
  const unfinished =
    plan.stop && conflicts?.ok ? await unfinishedWork(plan.stop, conflicts.value, sheet.answers) : null;
  const problem =
    findFlaw(request, proposal) ??
    findOperation(repository, target) ??
    (await findHindrance(checkout, proposal, unfinished));
  if (problem) throw new Refusal(problem);

  const patches = patchesFor(proposal, sheet);
  const mails = patches.map(({ message, messageId }) => ({ subject: toText(firstLine(message)), messageId }));
  const handover = {
    subject: series.subject,
    ref,
    folder: checkout.place.cwd,
    from: tip,
    earlierState,
    mails,
  };
  try {
    await runAm(checkout, amRequest(job, options), seriesMbox({ ...series, patches }), proposal);
    const isAtStop = amStopIn(checkout) === plan.steps.filter(makesCommit).length + 1;
    if (unfinished && isAtStop) await putInCheckout(checkout, unfinished);
  } finally {
    changeSheet(repository, series.id, (latest) => (latest.handover = handover));
  }
}
