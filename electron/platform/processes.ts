import fs from 'node:fs';
import { errorCode } from './system-error';

/** What Linux tells of a process, or null if it is dead. */
export function statusOf(pid: number): { parent: number; birth: string } | null {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, 'latin1');
    const [state, ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return state === 'Z' ? null : { parent: Number(fields[0]), birth: fields[18] ?? '' };
  } catch (error) {
    return errorCode(error) === 'EPERM' ? { parent: 0, birth: 'alive' } : null;
  }
}

/** What tells a process from a later one with the same id, or null if it is dead. */
export function birthOf(pid: number): string | null {
  if (process.platform === 'linux') return statusOf(pid)?.birth ?? null;
  try {
    return process.kill(pid, 0) && 'alive';
  } catch (error) {
    return errorCode(error) === 'EPERM' ? 'alive' : null;
  }
}
