import type { ByteString } from '../../shared/bytes';
import { SUBMODULE_MODE } from '../../shared/patch/modes';
import { quotePath } from '../../shared/patch/quoting';
import { DiskView, type Occupant } from './disk-view';
import { IndexListing, pathspecFor } from './index-entries';
import type { Repository } from './repository';
import type { TreeChange } from './tree';

/** The ids that the plain files among these would get from `git add`. None where a filter fails. */
export async function cleanedIds(
  checkout: Repository,
  files: readonly Occupant[],
): Promise<Map<ByteString, string | undefined>> {
  const paths = files.filter(({ stats }) => stats.isFile()).map(({ path }) => path);
  if (paths.length === 0) return new Map();
  const input = paths.map((path) => `${quotePath(path)}\n`).join('');
  const ids = (await checkout.ask(['hash-object', '--stdin-paths'], { input, accept: [128] })).split('\n');
  return new Map(paths.map((path, index) => [path, ids[index]]));
}

/** Edits that `git status` hides, in files marked assume-unchanged or skip-worktree. */
async function hiddenEdits(checkout: Repository, paths: readonly ByteString[]): Promise<ByteString[]> {
  const index = await IndexListing.read(checkout, paths);
  const disk = new DiskView(checkout.place.cwd);
  const unwatched = paths.flatMap((path) => (index.entry(path)?.unwatched && disk.occupant(path)) || []);
  return [...(await cleanedIds(checkout, unwatched))]
    .filter(([path, id]) => index.entry(path)?.id !== id)
    .map(([path]) => path);
}

/** Those of the paths whose file or index entry differs from HEAD. Writes nothing, not even the index. */
export async function editedPaths(checkout: Repository, paths: readonly ByteString[]): Promise<ByteString[]> {
  if (paths.length === 0) return [];
  const status = ['status', '--porcelain', '-z', '--no-renames', '-uno', '--ignore-submodules=all'];
  const [{ stdout }, hidden] = await Promise.all([
    checkout.run(['--no-optional-locks', '--literal-pathspecs', ...status, ...pathspecFor(paths)]),
    hiddenEdits(checkout, paths),
  ]);
  const edited = new Set([...stdout.split('\0').map((record) => record.slice('XY '.length)), ...hidden]);
  return paths.filter((path) => edited.has(path));
}

/** Untracked files, ignored ones too, that these changes to HEAD's tree would overwrite. */
export function pathsInTheWay(checkout: Repository, changes: readonly TreeChange[]): ByteString[] {
  const disk = new DiskView(checkout.place.cwd);
  const tracked = new Set(changes.filter(({ before }) => before).map(({ path }) => path));
  // Where the disk ignores case, the file in the way of `README` may be the `readme` that it replaces.
  const trackedInodes = new Set([...tracked].map((path) => disk.occupant(path)?.stats.ino));
  const inTheWay = new Set<ByteString>();
  for (const { path, before, after } of changes) {
    const occupant = before || !after ? null : disk.occupant(path);
    if (!occupant) continue;
    if (!occupant.stats.isDirectory()) {
      if (!trackedInodes.has(occupant.stats.ino) || (occupant.stats.nlink > 1 && !tracked.has(occupant.path)))
        inTheWay.add(occupant.path);
    } else if (after?.mode !== SUBMODULE_MODE) {
      for (const inner of disk.filesUnder(path)) if (!tracked.has(inner)) inTheWay.add(inner);
    }
  }
  return [...inTheWay];
}
