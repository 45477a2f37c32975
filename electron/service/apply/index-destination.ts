import { blobId } from '../../../shared/apply/apply-binary';
import { submoduleText, type Destination } from '../../../shared/apply/destination';
import type { Cause } from '../../../shared/apply/outcome';
import type { Needs } from '../../../shared/apply/tree-view';
import type { ByteString } from '../../../shared/bytes';
import { DIRECTORY_MODE, isSubmodule, isSymlink } from '../../../shared/patch/modes';
import { fail, ok, type Result } from '../../../shared/result';
import { readCleaned } from '../../git/conversion';
import { IndexListing, intendedPaths, stalePaths, type IndexEntry } from '../../git/index-entries';
import type { Repository } from '../../git/repository';
import type { Site } from './site';
import { obstacleOnDisk, readBlobs, systemCause } from './work-tree-destination';

/** Git does not look at the files of these entries, but we are about to overwrite them. */
async function editedAmong(site: Site, repository: Repository, entries: IndexEntry[]): Promise<ByteString[]> {
  const { disk, hashing } = site;
  const onDisk = entries.flatMap((entry) => {
    const occupant = isSubmodule(entry.mode) ? null : disk.occupant(entry.path);
    return occupant?.path === entry.path ? [{ ...entry, ...occupant }] : [];
  });
  const cleaned = await readCleaned(
    repository,
    onDisk.filter(({ stats }) => stats.isFile()).map(({ path }) => path),
  );
  return onDisk
    .filter((file) => {
      const link = isSymlink(file.mode) && file.stats.isSymbolicLink();
      const content = link ? disk.read(file) : cleaned.get(file.path);
      return content === undefined || blobId(content, hashing) !== file.id;
    })
    .map(({ path }) => path);
}

/** The index, and unless `cached` a work tree that must agree with it. */
export class IndexDestination implements Destination {
  /** Files that were missing from the work tree. Git checks them out as it goes, even for `--check`. */
  readonly toRestore = new Set<ByteString>();

  private constructor(
    private readonly site: Site,
    private readonly cached: boolean,
    private readonly listing: IndexListing,
    private readonly blobs: Map<string, ByteString>,
    private readonly stale: Set<ByteString>,
    private readonly intended: Set<ByteString>,
  ) {}

  static async read(
    site: Site,
    repository: Repository,
    needs: Needs,
    cached: boolean,
  ): Promise<IndexDestination> {
    const listing = await IndexListing.read(repository);
    // A path that is written is read as well when a three-way merge finds it taken.
    const entries = [...new Set([...needs.read, ...needs.written])].flatMap(
      (path) => listing.entry(path) ?? [],
    );
    const watched = cached ? [] : entries;
    const empty = blobId('', site.hashing);
    const [blobs, stale, edited, intended] = await Promise.all([
      readBlobs(site, [
        ...entries.filter(({ mode }) => !isSubmodule(mode)).map(({ id }) => id),
        ...needs.blobs,
      ]),
      stalePaths(
        repository,
        watched.map(({ path }) => path),
      ),
      editedAmong(
        site,
        repository,
        watched.filter(({ unwatched }) => unwatched),
      ),
      intendedPaths(
        repository,
        entries.filter(({ id }) => id === empty).map(({ path }) => path),
      ),
    ]);
    return new IndexDestination(site, cached, listing, blobs, new Set([...stale, ...edited]), intended);
  }

  mode(path: ByteString): number | null {
    return this.listing.entry(path)?.mode ?? (this.listing.isDirectory(path) ? DIRECTORY_MODE : null);
  }

  filesUnder(directory: ByteString): ByteString[] {
    return this.listing.filesUnder(directory);
  }

  blob(id: string): ByteString | null {
    return this.blobs.get(id) ?? null;
  }

  modeToPatch(path: ByteString): Result<number, Cause> {
    const stats = this.cached ? null : this.site.disk.stats(path);
    if (stats && !stats.ok) return fail(systemCause(path, stats.failure));
    const entry = this.listing.entry(path);
    if (!entry) return fail({ kind: 'missing' });
    if (!stats) return ok(entry.mode);
    if (!stats.value && this.site.disk.isBeyondSymlink(path)) return fail({ kind: 'differs-from-index' });
    if (!stats.value) this.toRestore.add(path);
    const fresh =
      !stats.value || (isSubmodule(entry.mode) ? stats.value.isDirectory() : !this.stale.has(path));
    const agrees = fresh && !this.intended.has(path);
    return agrees ? ok(entry.mode) : fail({ kind: 'differs-from-index' });
  }

  contentToPatch(path: ByteString, mode: number): Result<ByteString, Cause> {
    const id = this.listing.entry(path)?.id ?? '';
    const content = isSubmodule(mode) ? submoduleText(id) : this.blobs.get(id);
    return content === undefined ? fail({ kind: 'unreadable' }) : ok(content);
  }

  obstacle(path: ByteString, vacated: boolean): Cause | null {
    if (this.intended.has(path)) return this.cached ? null : { kind: 'intended' };
    if (!vacated && this.listing.entry(path)) return { kind: 'exists' };
    return this.cached ? null : obstacleOnDisk(this.site.disk, path, vacated);
  }
}
