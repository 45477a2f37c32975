import type { ByteString } from '../../shared/bytes';
import { Draft } from './draft';
import type { Repository } from './repository';

/** The paths whose index entries differ from a commit's, unmerged ones too. Looks at no file. */
export async function stagedPaths(repository: Repository, commit: string | null): Promise<ByteString[]> {
  const tree = commit ?? new Draft(repository).emptyTree();
  const { stdout } = await repository.run(['diff-index', '--cached', '--name-only', '-z', tree, '--']);
  return stdout.split('\0').slice(0, -1);
}

export async function hasUnmergedPaths(repository: Repository): Promise<boolean> {
  return (await repository.ask(['ls-files', '--unmerged'])) !== '';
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
  // From a tree to itself, a reset touches only what is unmerged.
  if (await hasUnmergedPaths(repository))
    await repository.run([...readTree, '--reset', head ?? empty, head ?? empty]);
  await repository.run([...readTree, '-m', await repository.ask(['write-tree']), target ?? empty]);
}
