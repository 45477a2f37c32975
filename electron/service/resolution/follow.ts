// Follows a series that is with `git am` in the user's checkout, to its end.
import { randomUUID } from 'node:crypto';
import type { ResolutionStatus } from '../../../shared/api/resolution';
import { toText } from '../../../shared/utf8';
import { firstLine, parseCommit } from '../../git/commit';
import { unmergedPaths } from '../../git/index-state';
import { listCommits } from '../../git/log';
import { resolveCommit } from '../../git/refs';
import { BY_FOLDER, findRepository, type Repository } from '../../git/repository';
import { StateFolder } from '../am/state-folder';
import { addToHistory, type LandingRecord } from '../landing/records';
import { changeSheet, readSheet, type Handover } from './sheet';

/** The user may have committed this much else before the window looks again. */
const MOST_LATER_COMMITS = 1000;

/** The number of the mail at which `git am` has stopped; null if none is under way. */
export function amStopIn({ layout }: Repository): number | null {
  const state = new StateFolder(layout);
  return state.inProgress ? Number(state.readValue('next')) : null;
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
    most: mails.length + MOST_LATER_COMMITS,
    options: ['--first-parent'],
  });
  const commits: LandingRecord['commits'] = [];
  let rest = mails;
  for (const { id, parents } of since.reverse()) {
    const { message } = parseCommit((await checkout.objects.read(id))?.bytes ?? '');
    // Patches may share a subject, and the user may have skipped some.
    const index = rest.findIndex(({ subject }) => subject === toText(firstLine(message)));
    const mail = rest[index];
    if (!mail || (parents[0] ?? null) !== (commits.at(-1)?.id ?? from)) break;
    commits.push({ id, ...mail });
    rest = rest.slice(index + 1);
  }
  return commits;
}

function recordOf(
  seriesId: string,
  { subject, ref, folder, from, earlierState }: Handover,
  commits: LandingRecord['commits'],
): LandingRecord | null {
  const to = commits.at(-1)?.id;
  if (to === undefined) return null;
  const made = { id: randomUUID(), kind: 'series', landedAt: Date.now(), undone: false } as const;
  return { ...made, seriesId, subject, ref, folder, from, to, commits, earlierState };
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
    const patch = amStopIn(checkout);
    if (patch !== null) {
      const { folder, mails } = handover;
      const unmerged = (await unmergedPaths(checkout)).map(toText);
      return { status: { kind: 'in-checkout', folder, patch, total: mails.length, unmerged }, landed: null };
    }
    const landed = recordOf(seriesId, handover, await commitsMade(checkout, handover));
    // Another look may have got here first.
    if (!readSheet(repository, seriesId).handover) return { status, landed: null };
    if (landed) addToHistory(repository, landed);
    changeSheet(repository, seriesId, (sheet) => (sheet.handover = null));
    return { status, landed };
  } finally {
    checkout.close();
  }
}
