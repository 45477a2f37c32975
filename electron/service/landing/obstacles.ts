import type { ByteString } from '../../../shared/bytes';
import type { Problem } from '../../../shared/problem';
import { toText } from '../../../shared/utf8';
import { IndexLock, indexLockedProblem } from '../../git/index-lock';
import { editedPaths, pathsInTheWay } from '../../git/local-changes';
import { shortName } from '../../git/refs';
import type { Repository } from '../../git/repository';
import type { TreeChange } from '../../git/tree';
import { isBeingRebased, operationInProgress, type Operation } from '../../git/work-trees';
import type { Target } from './target';

const MOST_NAMED = 5;

export function namePaths(paths: readonly ByteString[]): string {
  const named = paths.slice(0, MOST_NAMED).map(toText).join(', ');
  return paths.length > MOST_NAMED ? `${named} and ${paths.length - MOST_NAMED} more` : named;
}

function inProgress(operation: Operation, where: string): Problem {
  return {
    code: 'operation-in-progress',
    message: `A git ${operation} is in progress ${where}.`,
    next: `Finish it with \`git ${operation} --continue\`, or give it up with \`git ${operation} --abort\`.`,
  };
}

/** What stops the branch from moving whatever the change is. Costs no process. */
export function findOperation(repository: Repository, { ref, checkout }: Target): Problem | null {
  if (isBeingRebased(repository, ref)) return inProgress('rebase', `on ${shortName(ref)}`);
  if (!checkout) return null;
  const operation = operationInProgress(checkout);
  if (operation) return inProgress(operation, `in ${checkout.place.cwd}`);
  return new IndexLock(checkout, 'landing').holder === 'git' ? indexLockedProblem(checkout) : null;
}

/** The user's work that these changes to the checkout would overwrite. */
export async function findLocalWork(
  { checkout }: Target,
  changes: readonly TreeChange[],
): Promise<Problem | null> {
  if (!checkout) return null;
  const edited = await editedPaths(checkout, [...new Set(changes.map(({ path }) => path))]);
  if (edited.length > 0) {
    return {
      code: 'local-edits',
      message: `Your local changes to ${namePaths(edited)} would be overwritten.`,
      next: 'Commit or stash them, then try again. Changes to other files can stay.',
    };
  }
  const untracked = pathsInTheWay(checkout, changes);
  if (untracked.length === 0) return null;
  return {
    code: 'untracked-in-the-way',
    message: `Untracked files would be overwritten: ${namePaths(untracked)}.`,
    next: 'Move or remove them, then try again.',
  };
}
