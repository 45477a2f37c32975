// Git on the user's own terminal, for a command line that hands over to a hook, an editor or a pager.
import { spawn } from 'node:child_process';
import type { ByteString } from '../../shared/bytes';
import { toText } from '../../shared/utf8';
import { toBuffer } from '../platform/buffers';
import { asFlag } from './config';
import type { Repository } from './repository';
import { startFailure, type GitPlace } from './run';

/** Resolves to git's exit code. `input` takes the place of the user's. */
export function runAttached(
  { place }: Repository,
  args: readonly string[],
  env: GitPlace['env'] = {},
  input?: ByteString,
): Promise<number> {
  return new Promise((resolve, reject) => {
    const child = spawn('git', args, {
      cwd: place.cwd,
      env: { ...process.env, ...place.env, ...env },
      stdio: [input === undefined ? 'inherit' : 'pipe', 'inherit', 'inherit'],
    })
      .on('error', (error) => reject(startFailure(error, place.cwd)))
      .on('close', (code) => resolve(code ?? 128));
    // The user may leave a pager before the end.
    child.stdin?.on('error', () => undefined).end(toBuffer(input ?? ''));
  });
}

/** `git config --edit` opens any file in the user's editor, on every system, and does not read it. */
export async function editFile(repository: Repository, file: string): Promise<void> {
  await runAttached(repository, ['config', '--edit', '--file', file]);
}

/** A pager is a shell command, which git runs for us as an alias. A file's name is only an argument. */
export async function showInPager(
  repository: Repository,
  shown: { file: string } | { bytes: ByteString },
): Promise<void> {
  const pager = toText(await repository.ask(['var', 'GIT_PAGER']));
  const { LESS = 'FRX', LV = '-c' } = process.env;
  const args = ['-c', `alias.applique-page=!${pager}`, 'applique-page'];
  // Ctrl+C is for the pager. If we ended, the shell would take the terminal from under it.
  const stay = (): void => undefined;
  process.on('SIGINT', stay);
  await (
    'file' in shown
      ? runAttached(repository, [...args, shown.file], { LESS, LV })
      : runAttached(repository, args, { LESS, LV }, shown.bytes)
  ).finally(() => process.off('SIGINT', stay));
}

/** `pager.<command>` can switch it off. */
export async function wantsPager(repository: Repository, command: string): Promise<boolean> {
  return asFlag((await repository.config()).get(`pager.${command}`) ?? null) !== false;
}
