import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export const projectRoot = path.resolve(import.meta.dirname, '../..');
export const appliqueBin = path.join(projectRoot, 'dist', 'applique.cjs');

/** Runs a program to its end. Input and output are byte strings. */
export function run(program, args, { cwd = undefined, input = '', env = {} } = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    input: Buffer.from(input, 'latin1'),
    env: { ...process.env, ...env },
    maxBuffer: 1 << 30,
    timeout: 120_000,
  });
  if (error && error.code !== 'EPIPE') throw error;
  return { code: status, stdout: stdout.toString('latin1'), stderr: stderr.toString('latin1') };
}

export const runGit = (args, options) => run('git', args, options);
export const runApplique = (args, options) => run(process.execPath, [appliqueBin, ...args], options);

/** Whether something that tests need is there. If not they skip, loudly; in CI they fail. */
export function have(what, found) {
  if (found) return true;
  if (process.env.CI) throw new Error(`${what} is missing, and CI never skips a test.`);
  process.stderr.write(`\nSKIPPING the tests that need ${what}: it is not installed.\n`);
  return false;
}

export function findProgram(...names) {
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), '/usr/sbin'];
  return names
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
}
