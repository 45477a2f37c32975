import fs from 'node:fs';
import type { Socket } from 'node:net';
import path from 'node:path';
import type { ByteString } from '../../shared/bytes';
import { fromBuffer } from '../platform/buffers';
import { GRACE_MS } from '../platform/process-tree';
import type { Repository } from './repository';
import { startFailure, startGit } from './run';

export type HookName = 'applypatch-msg' | 'pre-applypatch' | 'post-applypatch';

/** A hook may leave a program running in the background, which keeps its output open. */
const LINGER_MS = 200;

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

/** Git starts it, as only git knows how on every system. */
export function hookCommand(name: HookName, args: readonly string[]): string[] {
  return ['hook', 'run', '--ignore-missing', name, '--', ...args];
}

/** Resolves to the hook's exit code. */
export async function runHook(
  { place }: Repository,
  name: HookName,
  args: readonly string[],
  onOutput: (bytes: ByteString) => void,
): Promise<number> {
  const child = startGit(hookCommand(name, args), place);
  const outputs = [child.stdout, child.stderr] as Socket[];
  const hear = (chunk: Buffer): void => onOutput(fromBuffer(chunk));
  child.stdin.end();
  for (const output of outputs) output.on('data', hear);
  let lingering: NodeJS.Timeout | undefined;
  await new Promise((resolve, reject) => {
    child.on('error', (error) => reject(startFailure(error, place.cwd))).on('close', resolve);
    // What a cancelled hook has started must be gone before the files are put back.
    const patience = (): number => LINGER_MS + (place.signal?.aborted ? GRACE_MS : 0);
    child.on('exit', () => (lingering = setTimeout(() => setImmediate(resolve), patience())));
  });
  clearTimeout(lingering);
  for (const output of outputs) if (!output.destroyed) output.off('data', hear).unref();
  place.signal?.throwIfAborted();
  return child.exitCode ?? 128;
}
