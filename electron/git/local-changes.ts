import { isAscii, type ByteString } from '../../shared/bytes';
import { SUBMODULE_MODE } from '../../shared/patch/modes';
import { DiskView } from './disk-view';
import type { Repository } from './repository';
import type { TreeChange } from './tree';

/** Windows allows a command line about 32,000 characters. */
const MOST_PATHSPEC_BYTES = 16_000;

/** Those of the paths whose file or index entry differs from HEAD. Writes nothing, not even the index. */
export async function editedPaths(checkout: Repository, paths: readonly ByteString[]): Promise<ByteString[]> {
  if (paths.length === 0) return [];
  const joined = paths.join(' ');
  const pathspec = joined.length < MOST_PATHSPEC_BYTES && isAscii(joined) ? paths : [];
  const status = ['status', '--porcelain', '-z', '--no-renames', '-uno', '--ignore-submodules=all'];
  const { stdout } = await checkout.run([
    '--no-optional-locks',
    '--literal-pathspecs',
    ...status,
    '--',
    ...pathspec,
  ]);
  const wanted = new Set(paths);
  return stdout
    .split('\0')
    .map((record) => record.slice('XY '.length))
    .filter((path) => wanted.has(path));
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
