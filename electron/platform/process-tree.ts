import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { birthOf, statusOf } from './processes';

/** How long a process has to tidy up before it is killed. */
export const GRACE_MS = 2000;

function parentsByProcess(): [pid: number, parent: number][] {
  if (process.platform === 'linux') {
    const pids = fs.readdirSync('/proc').map(Number).filter(Boolean);
    return pids.map((pid) => [pid, statusOf(pid)?.parent ?? 0]);
  }
  const listing = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { encoding: 'utf8' });
  const rows = listing.error ? [] : [...listing.stdout.matchAll(/(\d+) +(\d+)/g)];
  return rows.map(([, pid, parent]) => [Number(pid), Number(parent)]);
}

/**
 * Ends a child of ours and all that it has started. A process group would be simpler, but Node makes one
 * only along with a new session, in which a hook or ssh-keygen could not ask anything on the terminal.
 */
export function endProcessTree(root: number): void {
  if (process.platform === 'win32')
    return void spawnSync('taskkill', ['/pid', String(root), '/t', '/f'], { windowsHide: true });
  const parents = parentsByProcess();
  const births = new Map([[root, birthOf(root)]]);
  for (const member of births.keys())
    for (const [pid, parent] of parents) if (parent === member) births.set(pid, birthOf(pid));
  const send = (signal: NodeJS.Signals): void => {
    for (const [pid, birth] of births) {
      try {
        if (birth !== null && birthOf(pid) === birth) process.kill(pid, signal);
      } catch {
        // It has ended by itself, or runs as another user.
      }
    }
  };
  send('SIGTERM');
  setTimeout(() => send('SIGKILL'), GRACE_MS).unref();
}
