import { Refusal } from '../../../shared/problem';
import { isBranchName, listBranches, readHead, resolveCommit } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { findCheckout } from '../../git/work-trees';

/** A branch that is about to move. */
export interface Target {
  /** Its full name, or HEAD where that is detached. */
  ref: string;
  /** Null where it does not exist, or has no commit yet. */
  tip: string | null;
  /** The work tree that has it checked out. */
  checkout: Repository | null;
}

export async function targetOfRef(repository: Repository, ref: string): Promise<Target> {
  const [tip, checkout] = await Promise.all([resolveCommit(repository, ref), findCheckout(repository, ref)]);
  return { ref, tip, checkout };
}

/** The branch with this name, or for null whatever is checked out. */
export async function findTarget(repository: Repository, branch: string | null): Promise<Target> {
  const head = await readHead(repository);
  const ref = branch === null ? (head.ref ?? 'HEAD') : `refs/heads/${branch}`;
  const current = branch === null || ref === head.ref;
  if (current && repository.layout.workTree !== null) return { ref, tip: head.commit, checkout: repository };
  const target = await targetOfRef(repository, ref);
  if (target.tip !== null || target.checkout || current) return target;
  throw new Refusal({
    code: 'no-such-branch',
    message: `The repository has no branch '${branch}'.`,
    next: 'Choose another target branch.',
  });
}

/** As `findTarget`, without the processes that look for a checkout. */
export async function findTip(repository: Repository, branch: string): Promise<string | null> {
  return (
    (await resolveCommit(repository, `refs/heads/${branch}`)) ?? (await findTarget(repository, branch)).tip
  );
}

export async function newTarget(repository: Repository, branch: string): Promise<Target> {
  const [valid, branches] = await Promise.all([isBranchName(repository, branch), listBranches(repository)]);
  const next = 'Choose another name for the new branch.';
  if (!valid)
    throw new Refusal({ code: 'bad-branch-name', message: `'${branch}' is not a valid branch name.`, next });
  const taken = branches.find((name) => `${name}/`.startsWith(`${branch}/`) || branch.startsWith(`${name}/`));
  if (taken !== undefined)
    throw new Refusal({ code: 'branch-exists', message: `A branch named '${taken}' already exists.`, next });
  // It may be the unborn branch of a work tree, whose files must then follow.
  return targetOfRef(repository, `refs/heads/${branch}`);
}
