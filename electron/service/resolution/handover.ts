// "Resolve in my checkout": an ordinary `git am` stop, which the window follows to its end.
import { randomUUID } from 'node:crypto';
import type { SeriesState } from '../../../shared/api/inbox';
import type { LandingOptions } from '../../../shared/api/landing';
import type { ResolutionStatus } from '../../../shared/api/resolution';
import type { ByteString } from '../../../shared/bytes';
import { Refusal, type Problem } from '../../../shared/problem';
import { seriesMbox } from '../../../shared/series/mbox';
import { fromText, toText } from '../../../shared/utf8';
import { firstLine, parseCommit } from '../../git/commit';
import { stagedPaths } from '../../git/index-state';
import { editedPaths } from '../../git/local-changes';
import { listCommits } from '../../git/log';
import { pathsOf } from '../../git/patch-tree';
import { resolveCommit, shortName } from '../../git/refs';
import { BY_FOLDER, findRepository, type Repository } from '../../git/repository';
import { amIn, type AmRequest } from '../am/am';
import { StateFolder } from '../am/state-folder';
import type { Job } from '../landing/job';
import { findOperation, namePaths } from '../landing/obstacles';
import { findFlaw } from '../landing/preview';
import { propose, type LandingRequest, type Proposal } from '../landing/proposal';
import { addToHistory, type LandingRecord } from '../landing/records';
import { changeSheet, readSheet, type Sheet } from './sheet';

type Handover = NonNullable<Sheet['handover']>;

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

async function findEdits(checkout: Repository, { target, job }: Proposal): Promise<Problem | null> {
  const touched = pathsOf(job.patches.flatMap(({ files }) => files));
  // `git am` wants nothing staged at all, even in other files.
  const edited = [...(await stagedPaths(checkout, target.tip)), ...(await editedPaths(checkout, touched))];
  if (edited.length === 0) return null;
  return {
    code: 'local-edits',
    message: `Your local changes to ${namePaths([...new Set(edited)])} are in the way of git am.`,
    next: 'Commit or stash them, then try again.',
  };
}

export async function handOver(
  repository: Repository,
  request: LandingRequest,
  earlierState: SeriesState | null,
): Promise<void> {
  const proposal = await propose(repository, request);
  const { target, job, plan } = proposal;
  const { checkout, ref, tip } = target;
  const { series, options } = request;
  if (!checkout) {
    throw new Refusal({
      code: 'not-checked-out',
      message: `No work tree has ${shortName(ref)} checked out.`,
      next: 'Check it out first, or resolve the conflicts here.',
    });
  }
  const problem =
    findFlaw(request, proposal) ?? findOperation(repository, target) ?? (await findEdits(checkout, proposal));
  if (problem) throw new Refusal(problem);

  const { decisions } = readSheet(repository, series.id);
  const patches = job.patches.flatMap((first, index) => {
    const { read, outcome } = plan.steps[index] ?? { read: first, outcome: null };
    const wanted = outcome !== 'applied' && outcome !== 'skipped' && decisions[read.patch.id] !== 'skip';
    return wanted ? { ...read.patch, patch: read.diff } : [];
  });
  const mails = patches.map(({ message, messageId }) => ({ subject: toText(firstLine(message)), messageId }));
  const quiet = (): void => undefined;
  const mbox = Promise.resolve(seriesMbox({ ...series, patches }));
  const terminal = {
    print: quiet,
    printError: quiet,
    readAll: () => mbox,
    readLine: () => null,
    isTerminal: () => false,
  };
  await amIn(checkout, amRequest(job, options), terminal);
  changeSheet(repository, series.id, (sheet) => {
    sheet.handover = {
      subject: series.subject,
      ref,
      folder: checkout.place.cwd,
      from: tip,
      earlierState,
      mails,
    };
  });
}

async function stopIn(checkout: Repository, { folder, mails }: Handover): Promise<ResolutionStatus | null> {
  const state = new StateFolder(checkout.layout);
  if (!state.inProgress) return null;
  const listed = await checkout.ask(['ls-files', '--unmerged', '-z']);
  const unmerged = new Set<ByteString>(listed.match(/(?<=\t)[^\0]+/g));
  return {
    kind: 'in-checkout',
    folder,
    patch: Number(state.readValue('next')),
    total: mails.length,
    unmerged: [...unmerged].map(toText),
  };
}

/** The series' commits that now sit right on top of where the branch was. None after `git am --abort`. */
async function commitsMade(
  checkout: Repository,
  { ref, from, mails }: Handover,
): Promise<LandingRecord['commits']> {
  const tip = await resolveCommit(checkout, ref);
  if (tip === null) return [];
  const since = await listCommits(checkout, {
    from: from ? [tip, `^${from}`] : [tip],
    most: mails.length + 100,
    options: ['--first-parent'],
  });
  const commits: LandingRecord['commits'] = [];
  for (const { id, parents } of since.reverse()) {
    const { message } = parseCommit((await checkout.objects.read(id))?.bytes ?? '');
    const mail = mails.find(({ subject }) => fromText(subject) === firstLine(message));
    if (!mail || (parents[0] ?? null) !== (commits.at(-1)?.id ?? from)) break;
    commits.push({ id, ...mail });
  }
  return commits;
}

export interface Followed {
  status: ResolutionStatus;
  /** Set once, when the user's `git am` is found to have finished: from then on Undo can take it back. */
  landed: LandingRecord | null;
}

export async function followSheet(repository: Repository, seriesId: string): Promise<Followed> {
  const { answers, decisions, handover } = readSheet(repository, seriesId);
  const status: ResolutionStatus = {
    kind: Object.keys({ ...answers, ...decisions }).length > 0 ? 'saved' : 'none',
  };
  const checkout = handover && (await findRepository(handover.folder, BY_FOLDER));
  if (!checkout) return { status, landed: null };
  try {
    const stopped = await stopIn(checkout, handover);
    if (stopped) return { status: stopped, landed: null };
    const commits = await commitsMade(checkout, handover);
    // Another look may have got here first.
    if (!readSheet(repository, seriesId).handover) return { status, landed: null };
    const { subject, ref, folder, from, earlierState } = handover;
    const to = commits.at(-1)?.id;
    const landed: LandingRecord | null = to
      ? {
          id: randomUUID(),
          kind: 'series',
          seriesId,
          subject,
          ref,
          folder,
          from,
          to,
          landedAt: Date.now(),
          commits,
          earlierState,
          undone: false,
        }
      : null;
    if (landed) addToHistory(repository, landed);
    changeSheet(repository, seriesId, (sheet) => (sheet.handover = null));
    return { status, landed };
  } finally {
    checkout.close();
  }
}
