// The commits that could be a series' base. Its files differ only across a commit that changes them, so
// such commits and their parents stand for all the others.
import type { ByteString } from '../../../shared/bytes';
import { listCommits } from '../../git/log';
import type { Repository } from '../../git/repository';

const DAY = 24 * 3600;
/** What lands this soon after a posting may be what its author had already. */
const NEAR_SECONDS = DAY;
/** Walking all of a long history takes many seconds, so this much before the posting is searched first. */
const RECENT_SECONDS = 120 * DAY;
const MOST_CHANGES = 5000;

export interface Candidates {
  /** Newest first. */
  all: string[];
  /** From the posting backwards, then forwards: what the series needs may have landed after it was sent. */
  byDate: string[];
}

export type Line = 'target' | 'others';
export type Reach = 'recent' | 'whole';

export class History {
  readonly #listed = new Map<string, Promise<Candidates>>();
  readonly #posted: number;

  constructor(
    private readonly repository: Repository,
    /** Null on a branch with no commit yet. */
    readonly tip: string | null,
    private readonly paths: readonly ByteString[],
    postedAt: number,
  ) {
    this.#posted = Math.max(0, Math.floor(postedAt / 1000));
  }

  candidates(line: Line, reach: Reach): Promise<Candidates> {
    const listed = this.#listed.get(line + reach) ?? this.#list(line, reach);
    this.#listed.set(line + reach, listed);
    return listed;
  }

  async #list(line: Line, reach: Reach): Promise<Candidates> {
    const { repository, tip, paths } = this;
    const limit = this.#posted + NEAR_SECONDS;
    if (line === 'target' && tip === null) return { all: [], byDate: [] };
    const own = line === 'target' && tip !== null ? [tip] : [];
    const others = ['--branches', '--remotes', '--tags', ...(tip === null ? [] : [`^${tip}`])];
    const [changes, then] = await Promise.all([
      listCommits(repository, {
        from: line === 'target' ? own : others,
        most: MOST_CHANGES,
        paths,
        options: reach === 'recent' ? [`--max-age=${Math.max(0, this.#posted - RECENT_SECONDS)}`] : [],
      }),
      line === 'target'
        ? listCommits(repository, { from: own, most: 1, options: ['--first-parent', `--min-age=${limit}`] })
        : [],
    ]);
    // `since` is when the files came to be as that commit has them.
    const dated = changes.flatMap(({ id, time, parents }, index) => [
      { id, since: time },
      ...parents.map((parent) => ({ id: parent, since: changes[index + 1]?.time ?? 0 })),
    ]);
    const earlier = dated.filter(({ since }) => since <= limit);
    const later = dated.filter(({ since }) => since > limit).reverse();
    const ends = own.map((id) => ({ id }));
    const idsOf = (commits: { id: string }[]): string[] => [...new Set(commits.map(({ id }) => id))];
    return { all: idsOf([...ends, ...dated]), byDate: idsOf([...then, ...earlier, ...later, ...ends]) };
  }
}
