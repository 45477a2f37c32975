// `applique format-patch` beside `git format-patch`, in the same repository.
import fs from 'node:fs';
import path from 'node:path';
import { command } from '../../electron/cli/commands/format-patch';
import { runInProcess } from './in-process';
import { runGit } from './programs';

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

async function outcome(run, cwd, env) {
  const before = new Set(namesIn(cwd));
  const { code, stdout, stderr } = await run({ cwd, env });
  const files = {};
  for (const name of namesIn(cwd)) if (!before.has(name)) collect(cwd, name, files);
  return { code, stdout: withoutStamps(stdout), stderr, files };
}

/** `config` holds `key=value` settings, and `key` alone for one with no value. */
export async function formatBothWays(cwd, args, { config = [], env = {} } = {}) {
  const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const environment = { ...env, GIT_CONFIG_PARAMETERS: config.map(quote).join(' ') };
  return {
    git: await outcome((place) => runGit(['format-patch', ...args], place), cwd, environment),
    ours: await outcome((place) => runInProcess(command, args, place), cwd, environment),
  };
}
