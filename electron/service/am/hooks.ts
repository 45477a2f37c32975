import fs from 'node:fs';
import path from 'node:path';
import { runAttached } from '../../git/attached';
import { hasHook, hookCommand, type HookName } from '../../git/hooks';
import { Exit } from './failure';
import type { Session } from './session';

/** These expect to see each commit, and each change to the index, by itself. */
const WATCHING_HOOKS = [
  'applypatch-msg',
  'pre-applypatch',
  'post-applypatch',
  'reference-transaction',
  'post-index-change',
];

/** A hook that is not executable counts too, until git has said that it ignores it. */
function isPresent({ repository, ignoredHooks }: Session, name: string): boolean {
  const { hooksDir } = repository.layout;
  return (
    !ignoredHooks.has(name) && [name, `${name}.exe`].some((file) => fs.existsSync(path.join(hooksDir, file)))
  );
}

export function hasWatchingHook(session: Session): boolean {
  return WATCHING_HOOKS.some((name) => isPresent(session, name));
}

/** Tells whether the hook exists. If it fails, so does `am`, except after the commit has been made. */
export async function runHook(session: Session, name: HookName, ...args: string[]): Promise<boolean> {
  if (!isPresent(session, name)) return false;
  const { repository } = session;
  if (!hasHook(repository, name)) session.ignoredHooks.add(name);
  const code = await runAttached(session.here, hookCommand(name, args));
  if (code !== 0 && name !== 'post-applypatch') throw new Exit(1);
  return true;
}
