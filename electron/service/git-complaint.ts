import { isRefusal } from '../../shared/problem';
import type { GitFailure, GitOutput } from '../git/run';

/** What git said and how it ended, if the error is git's. Goes by code, since each bundle has its own class. */
export function gitOutputOf(error: unknown): GitOutput | null {
  return isRefusal(error) && error.problem.code === 'git-failed' ? (error as GitFailure).output : null;
}
