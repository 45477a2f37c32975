// `applique format-patch` beside `git format-patch`, in the same repository.
import fs from 'node:fs';
import path from 'node:path';
import { vi } from 'vitest';
import { command } from '../../electron/cli/commands/format-patch';
import { runCommand } from '../../electron/cli/run-command';
import { runGit } from './programs';

/** Our command without a process of its own, which would take half of a test's time. */
async function runInProcess([, ...args], { cwd, env }) {
  const printed = { stdout: '', stderr: '' };
  const spies = Object.keys(printed).map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((chunk) => {
      printed[stream] += Buffer.from(chunk).toString('latin1');
      return true;
    }),
  );
  const before = process.cwd();
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  process.chdir(cwd);
  try {
    return { code: await runCommand(command, '', args), ...printed };
  } finally {
    process.chdir(before);
    vi.unstubAllEnvs();
    for (const spy of spies) spy.mockRestore();
  }
}

/** A generated Message-ID holds the second in which it was made. */
export const withoutStamps = (text) => text.replace(/(<(?:cover|[0-9a-f]{40,64}))\.\d+\.git\./g, '$1.0.git.');

const namesIn = (folder) => fs.readdirSync(folder).filter((name) => name !== '.git');

/** Reads and removes the files at or below `name`. */
function collect(folder, name, files) {
  const file = path.join(folder, name);
  if (fs.statSync(file).isDirectory()) {
    files[`${name}/`] = '';
    for (const inner of namesIn(file)) collect(folder, `${name}/${inner}`, files);
  } else {
    files[name] = withoutStamps(fs.readFileSync(file, 'latin1'));
  }
  fs.rmSync(file, { recursive: true });
}

async function outcome(runner, args, cwd, env) {
  const before = new Set(namesIn(cwd));
  const { code, stdout, stderr } = await runner(['format-patch', ...args], { cwd, env });
  const files = {};
  for (const name of namesIn(cwd)) if (!before.has(name)) collect(cwd, name, files);
  return { code, stdout: withoutStamps(stdout), stderr, files };
}

/** `config` holds `key=value` settings, and `key` alone for one with no value. */
export async function formatBothWays(cwd, args, { config = [], env = {} } = {}) {
  const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const environment = { ...env, GIT_CONFIG_PARAMETERS: config.map(quote).join(' ') };
  return {
    git: await outcome(runGit, args, cwd, environment),
    ours: await outcome(runInProcess, args, cwd, environment),
  };
}
