import type { ByteString } from '../../shared/bytes';
import { toText } from '../../shared/utf8';
import { runGit, type GitPlace } from './run';

export interface Revisions {
  /** Object ids, as `git rev-parse` expands the words: `A..B` gives one of each. */
  included: string[];
  excluded: string[];
  /** How many of the last words were paths. */
  pathCount: number;
  warnings: ByteString;
}

export interface Walk {
  /** In git's order, newest first. */
  commits: string[];
  /** The parents of those that are not among them. */
  boundary: string[];
}

const OBJECT_ID = /^\^?[0-9a-f]{40,64}$/;

const linesOf = (output: ByteString): ByteString[] => output.split('\n').slice(0, -1);

/** Tells revisions from paths as git does, and fails in its words on what is neither. */
export async function resolveRevisions(place: GitPlace, words: readonly string[]): Promise<Revisions> {
  const { stdout, stderr } = await runGit(['rev-parse', ...words], place);
  const lines = linesOf(stdout).filter((line) => line !== '--');
  const ids = lines.filter((line) => OBJECT_ID.test(line));
  return {
    included: ids.filter((id) => !id.startsWith('^')),
    excluded: ids.filter((id) => id.startsWith('^')).map((id) => id.slice(1)),
    pathCount: lines.length - ids.length,
    warnings: stderr,
  };
}

/** The branches that the words include by name, or through HEAD. */
export async function includedBranches(place: GitPlace, words: readonly string[]): Promise<string[]> {
  const { stdout } = await runGit(['rev-parse', '--symbolic-full-name', ...words, '--'], place);
  return linesOf(stdout)
    .filter((name) => name.startsWith('refs/heads/'))
    .map((name) => toText(name.slice('refs/heads/'.length)));
}

/** `revisions` go through standard input, since there may be more than a command line holds. */
export async function listRevisions(
  place: GitPlace,
  words: readonly string[],
  revisions: readonly string[] = [],
): Promise<ByteString[]> {
  const input = revisions.map((revision) => `${revision}\n`).join('');
  return linesOf(
    (await runGit(['rev-list', ...(input ? ['--stdin'] : []), ...words], { ...place, input })).stdout,
  );
}

/** Leaves out merges. */
export async function walkCommits(place: GitPlace, words: readonly string[]): Promise<Walk> {
  const lines = await listRevisions(place, ['--max-parents=1', '--boundary', '--default', 'HEAD', ...words]);
  const idOf = (line: string): string => /[0-9a-f]+/.exec(line)?.[0] ?? '';
  return {
    commits: lines.filter((line) => !line.startsWith('-')).map(idOf),
    boundary: lines.filter((line) => line.startsWith('-')).map(idOf),
  };
}

/** The commits of `upstream..tip` whose change is also in `tip..upstream`. */
export async function alreadyUpstream(place: GitPlace, upstream: string, tip: string): Promise<Set<string>> {
  const lines = await listRevisions(place, [
    '--cherry-mark',
    '--right-only',
    '--no-merges',
    `${upstream}...${tip}`,
  ]);
  return new Set(lines.filter((line) => line.startsWith('=')).map((line) => line.slice(1)));
}

/** None if the commits share no history. */
export async function mergeBases(place: GitPlace, commits: readonly string[]): Promise<string[]> {
  const { stdout } = await runGit(['merge-base', '--all', '--octopus', ...commits], {
    ...place,
    accept: [1],
  });
  return linesOf(stdout);
}
