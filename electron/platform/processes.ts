import fs from 'node:fs';
import { errorCode } from './system-error';

/** What tells a process from a later one with the same id, or null if it is dead. */
export function birthOf(pid: number): string | null {
  try {
    if (process.platform !== 'linux') return process.kill(pid, 0) && 'alive';
    const stat = fs.readFileSync(`/proc/${pid}/stat`, 'latin1');
    const [state, ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return state === 'Z' ? null : (fields[18] ?? null);
  } catch (error) {
    return errorCode(error) === 'EPERM' ? 'alive' : null;
  }
}
