import type { ByteString } from '../../../shared/bytes';
import { toText } from '../../../shared/utf8';
import { runAttached } from '../../git/attached';
import { Draft } from '../../git/draft';
import { Repository } from '../../git/repository';
import { applyToAncestor, buildAncestor } from './apply-patch';
import type { Session } from './session';

/** Merges into the index and the work tree, where a conflict leaves its stages and markers. */
async function merge(
  session: Session,
  base: string,
  ours: string,
  theirs: string,
  label: ByteString,
): Promise<boolean> {
  const { repository, settings } = session;
  // An ancestor made from a patch lacks most files, so what looks like a renamed directory is none.
  const args = ['-c', 'merge.directoryRenames=false', 'merge-recursive', base, '--', ours, theirs];
  const env = {
    [`GITHEAD_${ours}`]: 'HEAD',
    [`GITHEAD_${theirs}`]: toText(label).replaceAll('\0', '').slice(0, 4000),
    ...(settings.quiet && { GIT_MERGE_VERBOSITY: '0' }),
  };
  if ((await runAttached(repository, args, env)) === 0) return true;
  const { rerereAutoupdate: update } = settings;
  await runAttached(repository, [
    'rerere',
    ...(update === null ? [] : [`--${update ? '' : 'no-'}rerere-autoupdate`]),
  ]);
  return false;
}

/** Null if the index names blobs that the repository lacks. */
async function writeTree(ancestor: Repository): Promise<string | null> {
  return (await ancestor.ask(['write-tree'], { accept: [128] })) || null;
}

/** Applies the patch to the blobs that it names, and merges the result. False leaves the rest to the user. */
export async function mergeThreeWay(
  session: Session,
  patch: ByteString,
  title: ByteString,
): Promise<boolean> {
  const { repository, settings, state, terminal } = session;
  const giveUp = (reason: string): false => {
    terminal.printError(`error: ${reason}\n`);
    return false;
  };
  const indexFile = state.path('patch-merge-index');
  const ancestor = new Repository(
    { ...repository.layout, indexFile },
    { ...repository.place.env, GIT_INDEX_FILE: indexFile },
    repository.objects,
  );
  if (!(await buildAncestor(session, patch, indexFile))) return giveUp('could not build fake ancestor');
  const base = await writeTree(ancestor);
  if (base === null) return giveUp('Repository lacks necessary blobs to fall back on 3-way merge.');

  const ours = session.head ?? new Draft(repository).emptyTree();
  session.say('Using index info to reconstruct a base tree...');
  if (!settings.quiet) {
    const differences = ['diff-index', '--cached', '--name-status', '--diff-filter=AM', ours, '--'];
    terminal.print((await ancestor.run(differences)).stdout);
  }
  if (!(await applyToAncestor(session, patch, ancestor))) {
    return giveUp('Did you hand edit your patch?\nIt does not apply to blobs recorded in its index.');
  }
  const theirs = await writeTree(ancestor);
  if (theirs === null) return giveUp('could not write tree');
  session.say('Falling back to patching base and 3-way merge...');
  return (await merge(session, base, ours, theirs, title)) || giveUp('Failed to merge in the changes.');
}
