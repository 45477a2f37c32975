// `--base auto`: the commit that a series was made on, or the nearest thing to it.
import type { LandingPreview } from '../../../shared/api/landing';
import type { ByteString } from '../../../shared/bytes';
import { Draft } from '../../git/draft';
import { listCommits } from '../../git/log';
import { pathsOf } from '../../git/patch-tree';
import { resolveCommit } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { Tree } from '../../git/tree';
import type { Job } from './job';
import { planSeries } from './plan-series';
import type { ReadPatch } from './readings';

export interface Base {
  commit: string;
  foundBy: NonNullable<LandingPreview['base']>['foundBy'];
}

export interface BaseQuery extends Job {
  tip: string | null;
  declared: string | null;
}

/** A commit, and until when its versions of the series' files were current. */
interface Candidate {
  commit: string;
  since: number;
}

const MOST_CHANGES = 2000;
const MOST_TRIED = 200;
/** Trees are read for this many candidates at once. */
const BATCH = 32;
/** What lands this soon after a posting may be what its author had already. */
const NEAR_SECONDS = 24 * 3600;

/** The blob that each file has before the series first touches it. */
function wantedBlobs(patches: readonly ReadPatch[]): Map<ByteString, string> {
  const wanted = new Map<ByteString, string>();
  const touched = new Set<ByteString>();
  for (const { files } of patches) {
    for (const { oldPath, oldId } of files)
      if (oldPath !== null && oldId !== null && !touched.has(oldPath)) wanted.set(oldPath, oldId);
    for (const path of pathsOf(files)) touched.add(path);
  }
  return wanted;
}

class Search {
  readonly #paths: ByteString[];

  constructor(
    private readonly repository: Repository,
    private readonly query: BaseQuery,
  ) {
    this.#paths = pathsOf(query.patches.flatMap(({ files }) => files));
  }

  async applies(commit: string, threeWay = false): Promise<boolean> {
    const tree = await Tree.ofCommit(new Draft(this.repository), commit);
    const { stop, steps } = await planSeries(tree, { ...this.query, threeWay });
    return stop === null && steps.every(({ outcome }) => outcome !== 'applied');
  }

  async firstThatApplies(commits: readonly string[], threeWay = false): Promise<string | null> {
    for (const commit of [...new Set(commits)].slice(0, MOST_TRIED))
      if (await this.applies(commit, threeWay)) return commit;
    return null;
  }

  /** The files differ only across a commit that changes them, so it and its parents stand for all the others. Newest first. */
  async candidates(from: string[]): Promise<Candidate[]> {
    const changes = await listCommits(this.repository, { from, most: MOST_CHANGES, paths: this.#paths });
    return changes.flatMap(({ id, time, parents }, index) => [
      { commit: id, since: time },
      ...parents.map((commit) => ({ commit, since: changes[index + 1]?.time ?? 0 })),
    ]);
  }

  async byBlobs(commits: readonly string[], wanted: Map<ByteString, string>): Promise<string | null> {
    const matches = async (commit: string): Promise<boolean> => {
      const tree = await Tree.ofCommit(new Draft(this.repository), commit);
      await tree.prefetch(wanted.keys(), 'entries');
      return [...wanted].every(([path, id]) => tree.entry(path)?.id.startsWith(id));
    };
    const distinct = [...new Set(commits)];
    for (let at = 0; at < distinct.length; at += BATCH) {
      const batch = distinct.slice(at, at + BATCH);
      const matching = await Promise.all(batch.map(matches));
      const found = await this.firstThatApplies(batch.filter((_, index) => matching[index]));
      if (found) return found;
    }
    return null;
  }

  /** From the posting backwards, then forwards: what the series needs may have landed after it was sent. */
  async byDate(tip: string, candidates: readonly Candidate[]): Promise<string | null> {
    const limit = Math.floor(this.query.postedAt / 1000) + NEAR_SECONDS;
    const options = ['--first-parent', `--min-age=${limit}`];
    const then = (await listCommits(this.repository, { from: [tip], most: 1, options })).map(({ id }) => id);
    const earlier = candidates.filter(({ since }) => since <= limit).map(({ commit }) => commit);
    const later = candidates.filter(({ since }) => since > limit).map(({ commit }) => commit);
    return (
      (await this.firstThatApplies([...then, ...earlier])) ??
      (await this.firstThatApplies([...later.reverse(), tip])) ??
      (this.query.threeWay ? this.firstThatApplies([...then, ...earlier.slice(0, 4), tip], true) : null)
    );
  }
}

/** The declared base, else a commit with the patches' blobs, else one near the posting date. The series applies there. */
export async function findBase(repository: Repository, query: BaseQuery): Promise<Base | null> {
  const { tip, declared, patches, threeWay } = query;
  const search = new Search(repository, query);
  const named =
    declared !== null && /^[0-9a-f]{7,64}$/i.test(declared)
      ? await resolveCommit(repository, declared)
      : null;
  if (named !== null && (await search.applies(named, threeWay)))
    return { commit: named, foundBy: 'declared' };
  if (tip === null) return null;

  const wanted = wantedBlobs(patches);
  const draft = new Draft(repository);
  const known =
    wanted.size > 0 &&
    (await Promise.all([...wanted.values()].map((id) => draft.findBlob(id)))).every(Boolean);
  if (known && (await search.byBlobs([tip], wanted))) return { commit: tip, foundBy: 'blobs' };
  const onBranch = await search.candidates([tip]);
  const commitsOf = (candidates: Candidate[]): string[] => candidates.map(({ commit }) => commit);
  const matching = !known
    ? null
    : ((await search.byBlobs(commitsOf(onBranch), wanted)) ??
      (await search.byBlobs(
        commitsOf(await search.candidates(['--branches', '--remotes', '--tags', `^${tip}`])),
        wanted,
      )));
  if (matching !== null) return { commit: matching, foundBy: 'blobs' };
  const near = await search.byDate(tip, onBranch);
  return near === null ? null : { commit: near, foundBy: 'date' };
}
