// Git on the user's own terminal, for a command line that hands over to a hook, an editor or a pager.
import { spawn } from 'node:child_process';
import { toText } from '../../shared/utf8';
import type { Repository } from './repository';
import { startFailure, type GitPlace } from './run';

/** Resolves to git's exit code. */
export function runAttached(
  { place }: Repository,
  args: readonly string[],
  env: GitPlace['env'] = {},
): Promise<number> {
  return new Promise((resolve, reject) => {
    spawn('git', args, { cwd: place.cwd, env: { ...process.env, ...place.env, ...env }, stdio: 'inherit' })
      .on('error', (error) => reject(startFailure(error, place.cwd)))
      .on('close', (code) => resolve(code ?? 128));
  });
}

/** `git config --edit` opens any file in the user's editor, on every system, and does not read it. */
export async function editFile(repository: Repository, file: string): Promise<void> {
  await runAttached(repository, ['config', '--edit', '--file', file]);
}

/** A pager is a shell command, which git runs for us as an alias. The file's name is only an argument. */
export async function pageFile(repository: Repository, file: string): Promise<void> {
  const pager = toText(await repository.ask(['var', 'GIT_PAGER']));
  const { LESS = 'FRX', LV = '-c' } = process.env;
  await runAttached(repository, ['-c', `alias.applique-page=!${pager}`, 'applique-page', file], { LESS, LV });
}
