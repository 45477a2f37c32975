import fs from 'node:fs';
import path from 'node:path';
import type { ByteString } from '../../../shared/bytes';
import { toText } from '../../../shared/utf8';
import type { Repository } from '../../git/repository';
import type { TreeChange } from '../../git/tree';
import { recordsPath } from './records';

function realPath(file: string): string {
  return fs.existsSync(file) ? fs.realpathSync(file) : file;
}

/** The repository with its hooks taken from this folder, wherever git is run. */
export function withHooksFrom(repository: Repository, folder: string): Repository {
  const count = Number(repository.place.env?.GIT_CONFIG_COUNT ?? process.env.GIT_CONFIG_COUNT ?? 0);
  const env = {
    GIT_CONFIG_COUNT: String(count + 1),
    [`GIT_CONFIG_KEY_${count}`]: 'core.hooksPath',
    [`GIT_CONFIG_VALUE_${count}`]: folder,
  };
  return repository.with({ env });
}

function hookFiles({ layout: { hooksDir } }: Repository): string[] {
  const isFolder = fs.statSync(hooksDir, { throwIfNoEntry: false })?.isDirectory() ?? false;
  return (isFolder ? fs.readdirSync(hooksDir) : []).map((name) => path.join(hooksDir, name));
}

/** Hooks can be tracked files, through core.hooksPath or a symlink. */
export function reachesHooks(repository: Repository, paths: readonly ByteString[]): boolean {
  const { hooksDir, workTree } = repository.layout;
  if (workTree === null) return false;
  // Lower case, since the disk may ignore case.
  const asPrefix = (file: string): string => path.join(file, path.sep).toLowerCase();
  const guarded = [hooksDir, realPath(hooksDir), ...hookFiles(repository).map(realPath)].map(asPrefix);
  return paths
    .map((name) => asPrefix(path.join(workTree, toText(name))))
    .some((changed) => guarded.some((hook) => changed.startsWith(hook) || hook.startsWith(changed)));
}

/**
 * Nothing from a mail runs, but git runs some hooks as soon as the work tree has changed. Where the changes
 * reach one, all run from a copy made before.
 */
export function trustedHooks(repository: Repository, changes: readonly TreeChange[]): Repository {
  if (
    !reachesHooks(
      repository,
      changes.map((change) => change.path),
    )
  )
    return repository;
  const copy = recordsPath(repository, 'scratch', 'hooks');
  fs.mkdirSync(copy, { recursive: true });
  for (const hook of hookFiles(repository).filter((file) => fs.existsSync(file)))
    fs.cpSync(hook, path.join(copy, path.basename(hook)), { recursive: true, dereference: true });
  return withHooksFrom(repository, copy);
}
