import fs from 'node:fs';
import path from 'node:path';
import { toText } from '../../shared/utf8';
import { Draft } from './draft';
import type { Repository } from './repository';
import { GitFailure } from './run';

/** Git does not remove the folder in which it was started, so a shell that stands there stays usable. */
function whereTheUserStands({ layout, place }: Repository): string {
  const folder = path.join(place.cwd, toText(layout.prefix));
  return place.cwd === layout.workTree && fs.existsSync(folder) ? folder : place.cwd;
}

/**
 * Takes index and work tree from one stored commit or tree to another, with one index write; null is the
 * empty tree. Edits to other files, staged or not, stay. Git refuses, before it writes anything, if a
 * file that differs has edits or an untracked file is in the way, but it does overwrite ignored files.
 */
export async function switchCheckout(
  repository: Repository,
  from: string | null,
  to: string | null,
): Promise<void> {
  const empty = new Draft(repository).emptyTree();
  const args = ['read-tree', '-m', '-u', '--no-recurse-submodules', from ?? empty, to ?? empty];
  const cwd = whereTheUserStands(repository);
  const first = await repository.run(args, { cwd, accept: [128], env: { LANGUAGE: 'C' } });
  if (first.code === 0) return;
  if (!first.stderr.includes('not uptodate')) throw new GitFailure(args, first);
  // A file that was only touched looks edited. Refreshing visits every file, so it waits until needed.
  await repository.run(['update-index', '-q', '--refresh'], { accept: [1] });
  await repository.run(args, { cwd });
}
