import type { ByteString } from '../../../shared/bytes';
import { parsePatch } from '../../../shared/patch/parse';
import { toText } from '../../../shared/utf8';
import { firstLine, parseCommit } from '../../git/commit';
import { diffCommits } from '../../git/commit-diffs';
import { changedFiles, listCommits, type ChangedFile, type LoggedCommit } from '../../git/log';
import type { Repository } from '../../git/repository';
import { fingerprintOf, type Fingerprint } from './fingerprint';

/** These many are searched whatever their dates, since clocks lie and patches are posted late. */
const FEWEST_SEARCHED = 300;
const MOST_SEARCHED = 50_000;

export interface KnownCommit {
  id: string;
  subject: string;
  files: ChangedFile[];
}

/** A key under which commits are filed. */
export const keys = {
  paths: (paths: readonly ByteString[]): string => `paths ${[...new Set(paths)].sort().join('\0')}`,
  messageId: (id: string): string => `mail ${id}`,
  link: (id: string): string => `link ${id}`,
  revertOf: (commit: string): string => `revert ${commit}`,
};

/** Archives put the Message-ID in the path or the query, often with escapes. */
function idsInLink(url: string): string[] {
  const unescape = (part: string): string =>
    toText(part.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))));
  const parts = [...url.split(/[/?#]/), ...url.split(/[/?#=&]/)];
  return parts.map((part) => unescape(part).replace(/^<|>$/g, '')).filter((part) => part.includes('@'));
}

function keysInMessage(message: ByteString): string[] {
  const mentions = [
    ...message.matchAll(/^(?:(message-id|link): *(\S+)|This reverts commit ([0-9a-f]{40,64}))/gim),
  ];
  return mentions.flatMap(([, name = '', value = '', reverted]) => {
    if (reverted) return [keys.revertOf(reverted)];
    return name.length === 'link'.length
      ? idsInLink(value).map(keys.link)
      : [keys.messageId(toText(value).replace(/^<|>$/g, ''))];
  });
}

/** The recent commits of a branch, to look things up in. */
export interface Window {
  /** Newest first. */
  find: (key: string) => KnownCommit[];
  get: (id: string) => KnownCommit | undefined;
}

/** Reads as much history as the oldest series needs, and each commit only once however the branch moves. */
export class RecentCommits {
  readonly #known = new Map<string, KnownCommit>();
  readonly #filed = new Map<string, KnownCommit[]>();
  readonly #fingerprints = new Map<string, Fingerprint>();
  readonly #undiffed = new Set<string>();
  #last: Promise<unknown> = Promise.resolve();
  #listing = { tip: '', whole: false, commits: [] as LoggedCommit[], ranks: new Map<string, number>() };

  /** `since` is in seconds. */
  window(repository: Repository, tip: string, since: number): Promise<Window> {
    return this.#inOrder(() => this.#open(repository, tip, since));
  }

  /** Diffs are dear, so they are made only for commits that touch the right files. */
  async fingerprints(
    repository: Repository,
    commits: readonly KnownCommit[],
  ): Promise<ReadonlyMap<string, Fingerprint>> {
    const missing = commits.filter(({ id }) => !this.#fingerprints.has(id));
    for (const { id } of missing) this.#undiffed.add(id);
    if (missing.length > 0) await this.#inOrder(() => this.#diff(repository));
    return this.#fingerprints;
  }

  /** Series are judged several at once. One at a time here, they share what git was asked for. */
  #inOrder<Output>(work: () => Promise<Output>): Promise<Output> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => undefined);
    return result;
  }

  async #open(repository: Repository, tip: string, since: number): Promise<Window> {
    let listing = this.#listing;
    while (listing.tip !== tip || !(listing.whole || (listing.commits.at(-1)?.time ?? 0) < since)) {
      const most =
        listing.tip === tip ? Math.min(listing.commits.length * 4, MOST_SEARCHED) : FEWEST_SEARCHED;
      const commits = await listCommits(repository, { from: [tip], most, options: ['--no-merges'] });
      const ranks = new Map(commits.map(({ id }, rank) => [id, rank]));
      listing = this.#listing = {
        tip,
        commits,
        ranks,
        whole: commits.length < most || most === MOST_SEARCHED,
      };
    }
    const older = listing.commits.findIndex(({ time }, rank) => rank >= FEWEST_SEARCHED && time < since);
    const count = older < 0 ? listing.commits.length : older;
    // Series come ever older, so reading ahead spares starting git for each of them.
    if (listing.commits.some(({ id }, rank) => rank < count && !this.#known.has(id)))
      await this.#learn(repository, listing.commits.slice(0, Math.max(count, 2 * this.#known.size)));
    const rank = ({ id }: { id: string }): number => listing.ranks.get(id) ?? count;
    return {
      find: (key) =>
        (this.#filed.get(key) ?? []).filter((one) => rank(one) < count).sort((a, b) => rank(a) - rank(b)),
      get: (id) => (rank({ id }) < count ? this.#known.get(id) : undefined),
    };
  }

  async #diff(repository: Repository): Promise<void> {
    const ids = [...this.#undiffed];
    const diffs =
      ids.length > 0 ? await diffCommits(repository.place, ids, ['-p', '-M', '--full-index']) : [];
    for (const [index, id] of ids.entries()) {
      const parsed = parsePatch(diffs[index] ?? '');
      this.#fingerprints.set(id, fingerprintOf(parsed.ok ? parsed.value : []));
      this.#undiffed.delete(id);
    }
  }

  async #learn(repository: Repository, commits: readonly LoggedCommit[]): Promise<void> {
    const ids = commits.map(({ id }) => id).filter((id) => !this.#known.has(id));
    const [changed, objects] = await Promise.all([
      changedFiles(repository, ids),
      Promise.all(ids.map((id) => repository.objects.read(id))),
    ]);
    for (const object of objects) {
      if (!object) continue;
      const { message } = parseCommit(object.bytes);
      const commit = {
        id: object.id,
        subject: toText(firstLine(message)),
        files: changed.get(object.id) ?? [],
      };
      this.#known.set(commit.id, commit);
      for (const key of new Set([
        keys.paths(commit.files.map(({ path }) => path)),
        ...keysInMessage(message),
      ])) {
        if (!this.#filed.get(key)?.push(commit)) this.#filed.set(key, [commit]);
      }
    }
  }
}
