// Landings in one repository take turns. Each process that works on one, our git children too, has an
// empty file named after it. A file whose process is dead counts for nothing, so no lock is ever stale.
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal, type Problem } from '../../../shared/problem';
import type { Repository } from '../../git/repository';
import { birthOf } from '../../platform/processes';
import { recordsPath } from './records';

const PATIENCE_MS = 5000;
/** A process on another machine cannot be asked whether it lives. */
const REMOTE_LIFETIME_MS = 10 * 60_000;

export const TURN_TAKEN: Problem = {
  code: 'landing-in-progress',
  message: 'Another landing is under way in this repository.',
  next: 'Wait for it to end, then try again.',
};

const HOST = createHash('sha1').update(os.hostname()).digest('hex').slice(0, 8);

function isAlive(file: string): boolean {
  const [, host, pid, birth] = path.basename(file).split('_');
  const age = Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  if (host !== HOST) return age < REMOTE_LIFETIME_MS;
  if (birth === 'alive' && age > os.uptime() * 1000) return false;
  return birthOf(Number(pid)) === birth;
}

/** `abandoned` if a process died during its turn. */
export function stateOfTurn(repository: Repository): 'free' | 'taken' | 'abandoned' {
  const folder = recordsPath(repository, 'running');
  const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  if (names.length === 0) return 'free';
  return names.some((name) => isAlive(path.join(folder, name))) ? 'taken' : 'abandoned';
}

/** Runs `work` while no other landing does. It passes `enlist` the id of each process that it starts. */
export async function inTurn<Output>(
  repository: Repository,
  work: (enlist: (pid: number) => void) => Promise<Output>,
): Promise<Output> {
  const folder = recordsPath(repository, 'running');
  const turn = randomUUID();
  const files = (ours: boolean): string[] =>
    fs
      .readdirSync(folder)
      .filter((name) => name.startsWith(turn) === ours)
      .map((name) => path.join(folder, name));
  const enter = (pid: number): void =>
    fs.writeFileSync(path.join(folder, [turn, HOST, pid, birthOf(pid)].join('_')), '');
  const clear = (ours: boolean): void => {
    for (const file of files(ours)) if (ours || !isAlive(file)) fs.rmSync(file, { force: true });
  };

  fs.mkdirSync(folder, { recursive: true });
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(20 + Math.random() * 60)) {
    enter(process.pid);
    clear(false);
    if (files(false).length === 0) break;
    clear(true);
    if (Date.now() > deadline) throw new Refusal(TURN_TAKEN);
  }
  try {
    return await work((pid) => {
      try {
        enter(pid);
      } catch {
        // On a full disk the child must still be waited for, and it will fail by itself.
      }
    });
  } finally {
    clear(true);
  }
}
