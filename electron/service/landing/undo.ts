import { counted } from '../../../shared/patch/diffstat';
import { Refusal } from '../../../shared/problem';
import { fromText } from '../../../shared/utf8';
import { Draft } from '../../git/draft';
import { countCommits, isAncestor, readHead, shortName } from '../../git/refs';
import { BY_FOLDER, openRepository, type Repository } from '../../git/repository';
import { Tree } from '../../git/tree';
import { addToHistory, readHistory, type LandingRecord } from './records';
import { targetOfRef, type Target } from './target';
import { transact } from './transaction';
import { inTurn } from './turn';

async function refusalToDrop(
  repository: Repository,
  record: LandingRecord,
  tip: string | null,
): Promise<Refusal> {
  const branch = shortName(record.ref);
  if (tip === null || !(await isAncestor(repository, record.to, tip))) {
    return new Refusal({
      code: 'branch-rewritten',
      message: `${branch} has been ${tip === null ? 'deleted' : 'rewritten'} since "${record.subject}" landed.`,
      next: 'Take out what remains of it with `git rebase` or `git revert`.',
    });
  }
  const count = await countCommits(repository, record.to, tip);
  return new Refusal({
    code: 'later-commits',
    message: `Undo would drop ${counted(count, 'later commit')} on ${branch}.`,
    next: 'Take those back first, or use `git revert`.',
  });
}

async function targetOf(repository: Repository, { ref, folder, kind }: LandingRecord): Promise<Target> {
  const elsewhere = ref === 'HEAD' && folder !== repository.place.cwd;
  const owner = elsewhere ? await openRepository(folder, BY_FOLDER) : repository;
  if (ref === 'HEAD' && (await readHead(owner)).ref !== null) {
    throw new Refusal({
      code: 'head-moved',
      message: 'The series landed on a detached HEAD, and a branch has been checked out since.',
      next: 'Use `git reset` or `git revert` if that branch holds it.',
    });
  }
  const target = await targetOfRef(owner, ref);
  if (kind !== 'new-branch' || !target.checkout) return target;
  throw new Refusal({
    code: 'branch-checked-out',
    message: `Undo would delete ${shortName(ref)}, which is checked out in ${target.checkout.place.cwd}.`,
    next: 'Switch to another branch there, then try again.',
  });
}

/** Takes back the landing with this id, or for null the last that stands. */
export async function undoLanding(
  repository: Repository,
  landingId: string | null,
  signal?: AbortSignal,
): Promise<LandingRecord> {
  const record = readHistory(repository).find(({ id, undone }) => !undone && (landingId ?? id) === id);
  if (!record) {
    throw new Refusal({
      code: 'nothing-to-undo',
      message:
        landingId === null
          ? 'There is no landing to undo in this repository.'
          : 'That landing has been undone already.',
      next: 'Undo takes back what `applique take` or the window landed.',
    });
  }
  const undone = { ...record, undone: true };
  const target = await targetOf(repository, record);
  if (target.tip === record.from) {
    // The user took it back with git. Only the history is behind.
    await inTurn(repository, () => Promise.resolve(addToHistory(repository, undone)));
    return undone;
  }
  if (target.tip !== record.to) throw await refusalToDrop(repository, record, target.tip);
  const draft = new Draft(repository);
  const [now, before] = await Promise.all([
    Tree.ofCommit(draft, record.to),
    Tree.ofCommit(draft, record.from),
  ]);
  return transact(repository, {
    target,
    isUndo: true,
    signal,
    changes: target.checkout ? await now.changesTo(before) : [],
    reason: fromText(`applique undo: ${record.subject}`),
    prepare: () => Promise.resolve(undone),
  });
}
