// Moves a branch, with its checkout, all the way or not at all. The order is journal, index lock, work
// tree, branch, index, history; recovery.ts relies on it.
import type { ByteString } from '../../../shared/bytes';
import { problemOf, Refusal, type Problem } from '../../../shared/problem';
import { switchCheckout } from '../../git/checkout';
import { IndexLock } from '../../git/index-lock';
import { moveRef, readHead, resolveCommit, shortName } from '../../git/refs';
import type { Repository } from '../../git/repository';
import type { WrittenFiles } from '../../git/restore';
import type { TreeChange } from '../../git/tree';
import { errorCode } from '../../platform/system-error';
import { trustedHooks } from './hook-guard';
import { findLocalWork, findOperation, namePaths } from './obstacles';
import {
  addToHistory,
  hasJournal,
  readHistory,
  removeJournal,
  writeJournal,
  type Journal,
  type LandingRecord,
} from './records';
import { endsOf, recover, removeLeftovers, type Recovery } from './recovery';
import type { Target } from './target';
import { inTurn, stateOfTurn } from './turn';

/** What the work of a transaction may use. */
export interface Workplace {
  /** Where the branch is checked out if it is, and then with the index that will become the user's. */
  repository: Repository;
  /** Takes the checkout to a stored tree ahead of the branch, for a hook to look at. */
  checkOut: ((tree: string) => Promise<void>) | null;
}

export interface Move {
  target: Target;
  isUndo?: boolean;
  /** Heeded until the files are written for the last time. */
  signal?: AbortSignal;
  /** Every change that the checkout will go through. */
  changes: readonly TreeChange[];
  /** For the reflog. */
  reason: ByteString;
  /** Stores the commits, and says what the history gains. */
  prepare: (workplace: Workplace) => Promise<LandingRecord>;
  /** Runs once the branch has moved. */
  afterwards?: (repository: Repository, record: LandingRecord) => Promise<void>;
}

function writtenFiles(changes: readonly TreeChange[]): WrittenFiles {
  const blobs = new Map<ByteString, string[]>();
  for (const { path, before, after } of changes) {
    const ids = blobs.get(path) ?? [];
    for (const entry of [before, after]) if (entry && ids.at(-1) !== entry.id) ids.push(entry.id);
    blobs.set(path, ids);
  }
  return [...blobs];
}

async function requireUnmoved(repository: Repository, { ref, tip, checkout }: Target): Promise<void> {
  const [now, head] = await Promise.all([resolveCommit(repository, ref), checkout && readHead(repository)]);
  if (now === tip && (!head || (head.ref ?? 'HEAD') === ref)) return;
  throw new Refusal({
    code: 'branch-moved',
    message:
      now === tip
        ? `${shortName(ref)} is no longer checked out.`
        : `${shortName(ref)} has moved in the meantime.`,
    next: 'Try again.',
  });
}

/** Git says of a file that it could not write to no more than that. */
const NO_ROOM = /No space left|quota exceeded|Out of diskspace|unable to write file/;

function explain(error: unknown): Problem {
  const problem = problemOf(error);
  if (problem.code !== 'git-failed' && problem.code !== 'unexpected') return problem;
  if (problem.message.includes('resolve your current index first')) {
    return {
      code: 'unmerged-files',
      message: 'The checkout has files with unresolved conflicts.',
      next: 'Resolve and add them, then try again. `git status` lists them.',
    };
  }
  if (!/^(ENOSPC|EDQUOT|EFBIG)$/.test(errorCode(error) ?? '') && !NO_ROOM.test(problem.message))
    return problem;
  return {
    code: 'disk-full',
    message: `The disk is full: ${problem.message}`,
    next: 'Free some space, then try again.',
  };
}

async function carryOut(
  repository: Repository,
  { target, isUndo = false, signal, changes, reason, prepare }: Move,
): Promise<LandingRecord> {
  const lock = target.checkout && new IndexLock(repository, 'landing');
  const journal: Journal = { workTree: lock && repository.place.cwd, isUndo, files: [], record: null };
  writeJournal(repository, journal);
  const locked = lock?.take() ?? repository;
  await requireUnmoved(repository, target);
  const localWork = await findLocalWork(target, changes);
  if (localWork) throw new Refusal(localWork);

  let checkedOut = target.tip;
  async function checkOut(next: string | null): Promise<void> {
    await switchCheckout(locked, checkedOut, next);
    checkedOut = next;
  }
  // Only now is it known that whatever is at these paths may be overwritten.
  if (lock) writeJournal(repository, Object.assign(journal, { files: writtenFiles(changes) }));
  const record = await prepare({ repository: locked, checkOut: lock && checkOut });
  const { from, to } = endsOf(record);
  signal?.throwIfAborted();
  writeJournal(repository, { ...journal, record });
  if (lock) await checkOut(to);
  await moveRef(repository, { ref: target.ref, from, to, reason }).catch(async (error: unknown) => {
    await requireUnmoved(repository, target);
    throw error;
  });
  lock?.commit();
  // As after `git am`. It is a convenience, and no reason to fail.
  if (lock && from) await repository.run(['update-ref', 'ORIG_HEAD', from], { accept: [1, 128] });
  lock?.release();
  addToHistory(repository, record);
  removeJournal(repository);
  return record;
}

/** After a failure: the landing if the branch had moved already, else the failure, with the checkout put back. */
async function settle(repository: Repository, error: unknown): Promise<LandingRecord> {
  const problem = explain(error);
  const recovery = await recover(repository).catch((second: unknown) => {
    throw new Refusal({
      ...problem,
      message: `${problem.message}\nTidying up failed as well: ${problemOf(second).message}`,
      next: `${problem.next} The next run finishes or rolls back this one first.`,
    });
  });
  if (recovery?.finished) return recovery.finished;
  const kept = recovery?.kept.length
    ? `\nChanged by something else, and left so: ${namePaths(recovery.kept)}.`
    : '';
  throw new Refusal({ ...problem, message: problem.message + kept });
}

export async function transact(repository: Repository, move: Move): Promise<LandingRecord> {
  return inTurn(repository, async (onStart) => {
    const watched = (move.target.checkout ?? repository).with({ onStart });
    await recover(watched);
    removeLeftovers(repository);
    // A history that this version cannot add to must stop us before the branch moves.
    readHistory(repository);
    const operation = findOperation(repository, move.target);
    if (operation) throw new Refusal(operation);
    try {
      const guarded = trustedHooks(watched, move.changes);
      const record = await carryOut(guarded, move).catch((error: unknown) =>
        // Ctrl-C reaches git too, whose failure is then no news.
        settle(guarded, move.signal?.aborted ? move.signal.reason : error),
      );
      await move.afterwards?.(guarded, record);
      return record;
    } finally {
      removeLeftovers(repository);
    }
  }).catch((error: unknown) => {
    throw new Refusal(explain(error));
  });
}

/** Finishes or rolls back an interrupted landing. Costs nothing if there is none. */
export async function recoverIfNeeded(repository: Repository): Promise<Recovery | null> {
  if (!hasJournal(repository) && stateOfTurn(repository) !== 'abandoned') return null;
  return inTurn(repository, async (onStart) => {
    const recovery = await recover(repository.with({ onStart }));
    removeLeftovers(repository);
    return recovery;
  });
}
