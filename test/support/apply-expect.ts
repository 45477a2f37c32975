import { expect } from 'vitest';
import { applyBoth } from './apply';

/** Output, exit code, index and work tree are git's, and the exit code is the one that the case is about. */
export async function expectAsGit(code, repository, argv, input, options = {}) {
  const both = await applyBoth(repository, argv, input, options);
  expect(both.ours, argv.join(' ')).toEqual(both.git);
  expect(both.ours.code, both.ours.stderr).toBe(code);
  return both;
}
