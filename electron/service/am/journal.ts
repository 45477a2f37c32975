// Our one addition to git's state folder. It is there only while `am` runs, so finding it means a kill.
import type { ByteString } from '../../../shared/bytes';
import { Refusal } from '../../../shared/problem';
import { Draft } from '../../git/draft';
import { IndexLock, indexLockedProblem } from '../../git/index-lock';
import { stagedPaths } from '../../git/index-state';
import { advanceHead, type LoggedCommit } from '../../git/reflog';
import { restoreFiles } from '../../git/restore';
import { Tree } from '../../git/tree';
import { birthOf } from '../../platform/processes';
import type { Session } from './session';
import type { StateFolder } from './state-folder';

const FILE = 'applique-journal';

/** Commits that are stored, and on their way to the checkout and the branch. */
export interface Landing {
  from: string | null;
  commits: LoggedCommit[];
  /** They are for the mails from `first` to just before `next`. */
  first: number;
  next: number;
}

interface Journal {
  version: 1;
  pid: number;
  birth: string | null;
  landing: Landing | null;
}

export function writeJournal(state: StateFolder, landing: Landing | null = null): void {
  const journal: Journal = { version: 1, pid: process.pid, birth: birthOf(process.pid), landing };
  state.replaceValue(FILE, JSON.stringify(journal));
}

export function removeJournal(state: StateFolder): void {
  state.remove(FILE);
}

function readJournal(state: StateFolder): Journal | null {
  try {
    const journal = JSON.parse(state.readValue(FILE)) as Journal;
    return journal.version === 1 ? journal : null;
  } catch {
    return null;
  }
}

/** Puts back the files of a checkout that stopped half way. Gives those that hold neither version. */
export async function rollBack({ repository }: Session, { from, commits }: Landing): Promise<ByteString[]> {
  const draft = new Draft(repository);
  const [before, after] = await Promise.all(
    [from, commits.at(-1)?.id ?? from].map((id) => Tree.ofCommit(draft, id)),
  );
  const changes = before && after ? await before.changesTo(after) : [];
  return restoreFiles(
    repository,
    changes.map((change) => [change.path, [change.before, change.after].flatMap((entry) => entry?.id ?? [])]),
  );
}

/** Git writes the index last and all at once, so it tells whether the checkout was finished. */
async function settle(session: Session, landing: Landing): Promise<void> {
  const { repository, terminal } = session;
  const to = landing.commits.at(-1)?.id ?? landing.from;
  if (session.head !== to) {
    if (session.head !== landing.from) return;
    if (new IndexLock(repository).holder !== 'nobody') throw new Refusal(indexLockedProblem(repository));
    if ((await stagedPaths(repository, to)).length > 0) {
      for (const path of await rollBack(session, landing)) {
        terminal.printError(`warning: ${path} has been edited, and is left as it is\n`);
      }
      return;
    }
    await advanceHead(repository, landing.from, landing.commits);
    session.head = to;
  }
  session.moveTo(landing.next);
}

/** Finishes or takes back a batch that a kill cut short. Tells whether the last run was killed. */
export async function recover(session: Session): Promise<boolean> {
  const journal = readJournal(session.state);
  if (!journal) return false;
  if (birthOf(journal.pid) === journal.birth) {
    throw new Refusal({
      code: 'am-running',
      message: `Another \`applique am\` is still running here, as process ${journal.pid}.`,
      next: 'Wait for it to end, then try again.',
    });
  }
  // Git may have taken the session further since.
  if (journal.landing?.first === session.next) await settle(session, journal.landing);
  return true;
}
