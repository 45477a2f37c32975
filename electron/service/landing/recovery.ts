// The branch decides. If it has moved, the work tree was complete by then and only the index and the
// history may lag. If it has not, the index is untouched and the files go back to what that holds.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ByteString } from '../../../shared/bytes';
import { Draft } from '../../git/draft';
import { IndexLock } from '../../git/index-lock';
import { isAncestor, readHead, resolveCommit } from '../../git/refs';
import { BY_FOLDER, findRepository, type Repository } from '../../git/repository';
import { catchUpIndex, restoreFiles } from '../../git/restore';
import { Tree } from '../../git/tree';
import { addToHistory, readJournal, recordsPath, removeJournal, type LandingRecord } from './records';

/** What became of a landing or an Undo that had been interrupted. */
export interface Recovery {
  /** Null if it was rolled back. */
  finished: LandingRecord | null;
  wasUndo: boolean;
  /** Files that were edited since, and so were left as they are. */
  kept: ByteString[];
}

/** Git holds a ref's lock for milliseconds. */
const REF_LOCK_GRACE_MS = 300;

/** Where the branch is before and after: Undo goes the other way. */
export function endsOf({ from, to, undone }: LandingRecord): { from: string | null; to: string | null } {
  return undone ? { from: to, to: from } : { from, to };
}

/** Removes the locks that our `git update-ref` left when it was killed. */
async function unlockRef({ layout }: Repository, record: LandingRecord, since: number): Promise<void> {
  const candidates = [
    path.join(layout.gitDir, 'HEAD.lock'),
    path.join(layout.gitDir, 'ORIG_HEAD.lock'),
    ...(record.ref === 'HEAD' ? [] : [path.join(layout.commonDir, `${record.ref}.lock`)]),
    ...(endsOf(record).to === null ? [path.join(layout.commonDir, 'packed-refs.lock')] : []),
  ];
  const madeAt = (file: string): number => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? -1;
  const suspects = candidates
    .map((file) => ({ file, time: madeAt(file) }))
    .filter(({ time }) => time >= since);
  if (suspects.length > 0) await sleep(REF_LOCK_GRACE_MS);
  for (const { file, time } of suspects) {
    if (
      madeAt(file) === time &&
      ['', record.from, record.to].includes(fs.readFileSync(file, 'latin1').trim())
    )
      fs.rmSync(file);
  }
}

export async function holdsLanding(repository: Repository, { ref, to }: LandingRecord): Promise<boolean> {
  const tip = await resolveCommit(repository, ref);
  return tip !== null && isAncestor(repository, to, tip);
}

async function finishIndex(checkout: Repository, record: LandingRecord): Promise<void> {
  const lock = new IndexLock(checkout, 'landing');
  if (lock.holder === 'applique') return lock.commit();
  // The user has removed our lock, and may have staged or committed since.
  const { from, to } = endsOf(record);
  if ((await readHead(checkout)).commit !== to) return;
  const draft = new Draft(checkout);
  const [before, after] = await Promise.all([Tree.ofCommit(draft, from), Tree.ofCommit(draft, to)]);
  await catchUpIndex(checkout, await before.changesTo(after));
}

export function removeLeftovers(repository: Repository): void {
  for (const name of ['scratch', 'journal.json.new'])
    fs.rmSync(recordsPath(repository, name), { recursive: true, force: true, maxRetries: 5 });
}

/** Finishes or rolls back whatever the journal tells of. The caller has the turn. */
export async function recover(repository: Repository): Promise<Recovery | null> {
  const journal = readJournal(repository);
  if (!journal) return null;
  const { workTree, record, files, writtenAt } = journal;
  const found = workTree === null ? null : await findRepository(workTree, BY_FOLDER);
  const ours = found?.layout.commonDir === repository.layout.commonDir;
  const checkout = found && ours ? found.with({ onStart: repository.place.onStart }) : null;
  const owner = checkout ?? repository;
  try {
    if (record) await unlockRef(owner, record, writtenAt);
    const finished = record && (await holdsLanding(owner, record)) !== record.undone ? record : null;
    if (checkout && finished) await finishIndex(checkout, finished);
    if (checkout) new IndexLock(checkout, 'landing').release();
    const kept = checkout && !finished ? await restoreFiles(checkout, files) : [];
    if (finished) addToHistory(repository, finished);
    removeJournal(repository);
    return { finished, wasUndo: journal.isUndo, kept };
  } finally {
    found?.close();
  }
}
