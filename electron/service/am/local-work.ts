import type { ByteString } from '../../../shared/bytes';
import { storedMode } from '../../../shared/patch/modes';
import { DiskView } from '../../git/disk-view';
import { editedPaths } from '../../git/local-changes';
import type { Tree } from '../../git/tree';

/**
 * The paths at which the work tree is not simply what HEAD's tree, prefetched, has there: a file as it
 * was committed, or nothing at all. Git is asked only about files whose bytes differ, as converted ones do.
 */
export async function pathsWithLocalWork(tree: Tree, paths: readonly ByteString[]): Promise<Set<ByteString>> {
  const { repository } = tree.draft;
  const disk = new DiskView(repository.place.cwd);
  const blocked: ByteString[] = [];
  const doubtful: ByteString[] = [];
  for (const path of paths) {
    try {
      const entry = tree.entry(path);
      const found = disk.occupant(path);
      if (!entry && !found) continue;
      if (!entry || found?.path !== path || !(found.stats.isFile() || found.stats.isSymbolicLink()))
        blocked.push(path);
      else if (storedMode(found.stats.mode) !== entry.mode || disk.read(found) !== tree.content(path))
        doubtful.push(path);
    } catch {
      // A name that is too long, or a file that we may not read: the step will say so.
      blocked.push(path);
    }
  }
  return new Set([...blocked, ...(await editedPaths(repository, doubtful))]);
}
