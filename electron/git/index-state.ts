import type { ByteString } from '../../shared/bytes';
import { DiskView } from './disk-view';
import { Draft } from './draft';
import type { Repository } from './repository';
import { GitFailure } from './run';

/** The paths whose index entries differ from a commit's, unmerged ones too. Looks at no file. */
export async function stagedPaths(repository: Repository, commit: string | null): Promise<ByteString[]> {
  const tree = commit ?? new Draft(repository).emptyTree();
  const { stdout } = await repository.run(['diff-index', '--cached', '--name-only', '-z', tree, '--']);
  return stdout.split('\0').slice(0, -1);
}

export async function unmergedPaths(repository: Repository): Promise<ByteString[]> {
  const records = (await repository.run(['ls-files', '--unmerged', '-z'])).stdout.split('\0').slice(0, -1);
  return [...new Set(records.map((record) => record.slice(record.indexOf('\t') + 1)))];
}

/** A reset would delete a folder that the user has put in the place of an unmerged file. */
async function refuseUntrackedBelow(repository: Repository, paths: ByteString[]): Promise<void> {
  const disk = new DiskView(repository.place.cwd);
  const folders = paths.filter((path) => disk.occupant(path)?.stats.isDirectory());
  if (folders.length === 0) return;
  const args = ['ls-files', '--others', '--exclude-standard', '-z'];
  const untracked = (await repository.run(args)).stdout.split('\0');
  const folder = folders.find((path) => untracked.some((file) => file.startsWith(`${path}/`)));
  if (folder === undefined) return;
  const stderr = `error: Updating '${folder}' would lose untracked files in it\n`;
  throw new GitFailure(['read-tree'], { code: 128, stdout: '', stderr });
}

/**
 * Takes the index to `target`, and with it each file that is unmerged or staged otherwise. Other edits
 * stay, and git refuses if one of them or an untracked file is in the way. Null is the empty tree.
 */
export async function discardStaged(
  repository: Repository,
  head: string | null,
  target: string | null,
): Promise<void> {
  const empty = new Draft(repository).emptyTree();
  const readTree = ['read-tree', '-u', '--no-recurse-submodules'];
  await repository.run(['update-index', '-q', '--unmerged', '--refresh'], { accept: [1] });
  const unmerged = await unmergedPaths(repository);
  await refuseUntrackedBelow(repository, unmerged);
  // From a tree to itself, a reset touches only what is unmerged.
  if (unmerged.length > 0) await repository.run([...readTree, '--reset', head ?? empty, head ?? empty]);
  await repository.run([...readTree, '-m', await repository.ask(['write-tree']), target ?? empty]);
}
