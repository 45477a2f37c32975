// Which commits a request means.
import fs from 'node:fs';
import path from 'node:path';
import type { ByteString } from '../../../shared/bytes';
import { alreadyUpstream, resolveRevisions, walkCommits, type Revisions } from '../../git/revisions';
import type { GitPlace } from '../../git/run';
import { cannotFormat, type SeriesRequest } from './request';

export interface Selection {
  /** Oldest first. */
  ids: string[];
  /** The commit that they all grow from, if there is exactly one. */
  origin: string | null;
  paths: string[];
  /** The words that name the series' tip, if only one was given. */
  tipWords: string[] | null;
  warnings: ByteString;
}

function isCounted({ walkOptions }: SeriesRequest): boolean {
  const count = walkOptions.filter((word) => word.startsWith('--max-count=')).at(-1);
  return count !== undefined && !count.startsWith('--max-count=-');
}

async function duplicatesOf(place: GitPlace, { included, excluded }: Revisions): Promise<Set<string>> {
  const [tip, upstream] = [included[0], excluded[0]];
  const advice = 'Give the series as upstream..branch.';
  if (included.length + excluded.length !== 2) throw cannotFormat('need exactly one range', advice);
  if (tip !== undefined && upstream !== undefined) return alreadyUpstream(place, upstream, tip);
  const [one, other] = [...included, ...excluded];
  if (one === other)
    return new Set(await walkCommits(place, [...included, '--']).then(({ commits }) => commits));
  throw cannotFormat('not a range', advice);
}

export async function selectCommits(place: GitPlace, request: SeriesRequest): Promise<Selection> {
  const { revisions: words } = request;
  let named = await resolveRevisions(place, request.paths ? [...words, '--'] : words);
  const { warnings } = named;
  let revisions = words.slice(0, words.length - named.pathCount);
  const paths = request.paths ?? words.slice(revisions.length);
  // Only the walk objects to a word that names both a revision and a file.
  if (!request.paths && revisions.some((word) => fs.existsSync(path.resolve(place.cwd, word))))
    await walkCommits(place, ['--max-count=0', ...words]);
  const [first = 'HEAD', second] = [...named.included, ...named.excluded];
  if (second === undefined && !request.root && !isCounted(request)) {
    // With no revision at all, git's own complaint about an unborn branch is wanted.
    if (first === 'HEAD') await walkCommits(place, ['--max-count=0', '--']);
    revisions = ['HEAD', `^${first}`];
    named = { ...named, included: ['HEAD'], excluded: [first] };
  }
  const limiting = request.diffOptions.includes('--follow') ? [] : paths;
  const [walk, duplicates] = await Promise.all([
    walkCommits(place, [...request.walkOptions, ...revisions, '--', ...limiting]),
    request.ignoreIfInUpstream ? duplicatesOf(place, named) : new Set<string>(),
  ]);
  return {
    ids: walk.commits.filter((id) => !duplicates.has(id)).reverse(),
    origin: walk.boundary.length === 1 ? (walk.boundary[0] ?? null) : null,
    paths,
    tipWords: revisions.length === 0 ? ['HEAD'] : named.included.length === 1 ? revisions : null,
    warnings,
  };
}
