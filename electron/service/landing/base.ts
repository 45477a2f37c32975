// `--base auto`: the commit that a series was made on, or the nearest thing to it.
import type { LandingPreview } from '../../../shared/api/landing';
import type { ByteString } from '../../../shared/bytes';
import { Draft } from '../../git/draft';
import { pathsOf } from '../../git/patch-tree';
import { resolveCommit } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { Tree } from '../../git/tree';
import { codecs } from '../../platform/codecs';
import { History, type Line, type Reach } from './base-candidates';
import type { Job } from './job';
import { planOn } from './plan-on';
import { makesCommit, planSeries } from './plan-series';
import type { ReadPatch } from './readings';
import { UNWATCHED, type Watch } from './watch';

export interface Base {
  commit: string;
  foundBy: NonNullable<LandingPreview['base']>['foundBy'];
}

export interface BaseQuery extends Job {
  tip: string | null;
  declared: string | null;
}

/** From one list of candidates. Each costs a few milliseconds, and each merge a process. */
const MOST_TRIED = 500;
const MOST_MERGED = 8;
/** Trees are read for this many candidates at once. */
const BATCH = 32;

const RECENT: [Line, Reach][] = [
  ['target', 'recent'],
  ['others', 'recent'],
];
const WHOLE = RECENT.map(([line]): [Line, Reach] => [line, 'whole']);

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

/** What a commit has of the series' files. */
interface Look {
  commit: string;
  /** The same for commits on which the series fares the same. */
  files: string;
  hasBlobs: boolean;
}

class Search {
  readonly paths: ByteString[];
  /** Of the commits on which the series failed, the first on which it got furthest. */
  furthest: { commit: string; steps: number } | null = null;
  readonly #wanted: Map<ByteString, string>;
  readonly #looks = new Map<string, Look>();
  readonly #tried = new Set<string>();

  constructor(
    private readonly repository: Repository,
    private readonly job: Job,
    private readonly watch: Watch,
  ) {
    this.paths = pathsOf(job.patches.flatMap(({ files }) => files));
    this.#wanted = wantedBlobs(job.patches);
  }

  /** False for an ambiguous abbreviation too. */
  async knowsAllBlobs(): Promise<boolean> {
    const draft = new Draft(this.repository);
    const found = await Promise.all([...this.#wanted.values()].map((id) => draft.findBlob(id)));
    return found.length > 0 && found.every(Boolean);
  }

  get namesBlobs(): boolean {
    return this.#wanted.size > 0;
  }

  /** The first of the commits on which the whole series lands. With `blobs`, only those count that have them. */
  async first(commits: readonly string[], way: 'blobs' | 'plain' | 'three-way'): Promise<string | null> {
    const threeWay = way === 'three-way';
    const most = this.#tried.size + (threeWay ? MOST_MERGED : MOST_TRIED);
    for (let at = 0; at < commits.length; at += BATCH) {
      this.watch.signal.throwIfAborted();
      this.watch.onProgress({ stage: 'base', done: this.#looks.size, total: 0 });
      const looks = await Promise.all(commits.slice(at, at + BATCH).map((commit) => this.#look(commit)));
      for (const { commit, files, hasBlobs } of looks) {
        const attempt = `${threeWay} ${files}`;
        if (this.#tried.has(attempt) || (way === 'blobs' && !hasBlobs)) continue;
        if (this.#tried.add(attempt).size > most) return null;
        if (await this.#lands(commit, { ...this.job, threeWay })) return commit;
      }
    }
    return null;
  }

  async #look(commit: string): Promise<Look> {
    const known = this.#looks.get(commit);
    if (known) return known;
    const tree = await Tree.ofCommit(new Draft(this.repository), commit);
    await tree.prefetch(this.paths, 'entries');
    const files = JSON.stringify(this.paths.map((path) => tree.entry(path)));
    const hasBlobs = [...this.#wanted].every(([path, id]) => tree.entry(path)?.id.startsWith(id));
    const look = { commit, files: codecs.hash('sha1', files), hasBlobs };
    this.#looks.set(commit, look);
    return look;
  }

  async #lands(commit: string, job: Job): Promise<boolean> {
    this.watch.signal.throwIfAborted();
    const { stop, steps } = await planSeries(await Tree.ofCommit(new Draft(this.repository), commit), job);
    if (stop) {
      const count = steps.filter(makesCommit).length;
      if (count > (this.furthest?.steps ?? -1)) this.furthest = { commit, steps: count };
      return false;
    }
    // Some patches apply a second time, to a commit that holds them already.
    return (await planOn(this.repository, commit, job)).steps.every(({ outcome }) => outcome !== 'applied');
  }
}

/** Each commit that is found, or null for each place that has none, the best first. */
async function* findings(
  search: Search,
  history: History,
  declared: string[],
  threeWay: boolean,
): AsyncGenerator<[commit: string | null, foundBy: Base['foundBy']]> {
  yield [await search.first(declared, 'plain'), 'declared'];
  if (search.namesBlobs) {
    if (history.tip !== null) yield [await search.first([history.tip], 'blobs'), 'blobs'];
    for (const [line, reach] of (await search.knowsAllBlobs()) ? [...RECENT, ...WHOLE] : RECENT)
      yield [await search.first((await history.candidates(line, reach)).all, 'blobs'), 'blobs'];
  }
  if (threeWay) yield [await search.first(declared, 'three-way'), 'declared'];
  for (const [line, reach] of [...RECENT, ...WHOLE])
    yield [await search.first((await history.candidates(line, reach)).byDate, 'plain'), 'date'];
  if (!threeWay) return;
  yield [await search.first((await history.candidates('target', 'recent')).byDate, 'three-way'), 'date'];
}

/**
 * The declared base, else a commit with the patches' blobs, else one near the posting date. Where the series
 * applies to none, the one on which it gets furthest; null if that is the tip.
 */
export async function findBase(
  repository: Repository,
  { tip, declared, ...job }: BaseQuery,
  watch = UNWATCHED,
): Promise<Base | null> {
  const search = new Search(repository, job, watch);
  const isId = declared !== null && /^[0-9a-f]{7,64}$/i.test(declared);
  const named = isId ? await resolveCommit(repository, declared) : null;
  const history = new History(repository.with({ signal: watch.signal }), tip, search.paths, job.postedAt);
  for await (const [commit, foundBy] of findings(search, history, named ? [named] : [], job.threeWay))
    if (commit !== null) return { commit, foundBy };
  const { furthest } = search;
  const { stop, steps } = await planOn(repository, tip, job);
  const onTip = steps.filter(makesCommit).length;
  // The tip may hold a part of the series, and take the rest.
  if (!furthest || (!stop && onTip > 0) || furthest.steps <= onTip) return null;
  return { commit: furthest.commit, foundBy: 'furthest' };
}
