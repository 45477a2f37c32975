import type { ByteString } from '../../shared/bytes';
import { runGit, type GitPlace } from './run';

/** Titles grouped by author under the mailmap, wrapped for mail. `commits` are newest first. */
export async function shortlog(
  place: GitPlace,
  commits: readonly { author: ByteString; title: ByteString }[],
): Promise<ByteString> {
  const input = commits.map(({ author, title }) => `Author: ${author}\n\n${title || '<none>'}\n`).join('');
  return (await runGit(['shortlog', '-w72,2,4'], { ...place, input })).stdout;
}

/** Compares two ranges of commits, such as two revisions of a series. */
export async function rangeDiff(
  place: GitPlace,
  before: string,
  after: string,
  options: readonly string[] = [],
): Promise<ByteString> {
  return (await runGit(['range-diff', '--no-color', ...options, before, after], place)).stdout;
}
