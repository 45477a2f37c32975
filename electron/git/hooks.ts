import fs from 'node:fs';
import path from 'node:path';
import type { Repository } from './repository';
import type { GitOutput } from './run';

export type HookName = 'applypatch-msg' | 'pre-applypatch' | 'post-applypatch';

const ANY_FAILURE = Array.from({ length: 255 }, (_, index) => index + 1);

/** Costs no process. */
export function hasHook({ layout }: Repository, name: HookName): boolean {
  const names = process.platform === 'win32' ? [name, `${name}.exe`] : [name];
  return names.some((file) => {
    try {
      fs.accessSync(path.join(layout.hooksDir, file), fs.constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/** Git starts it, as only git knows how on every system. All that it printed is in `stderr`. */
export function runHook(repository: Repository, name: HookName, args: string[] = []): Promise<GitOutput> {
  return repository.run(['hook', 'run', '--ignore-missing', name, '--', ...args], { accept: ANY_FAILURE });
}
