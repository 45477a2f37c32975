// Tells git whom a commit is from, byte for byte.
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { isUtf8, toText } from '../../shared/utf8';
import type { Identity } from './identity';
import type { GitPlace } from './run';

const ROLES = ['author', 'committer'] as const;

/** Node passes only UTF-8 in the environment, so a name in another charset goes in a configuration file. */
export async function withIdentities<Output>(
  people: Record<(typeof ROLES)[number], Identity>,
  run: (options: string[], env: GitPlace['env']) => Promise<Output>,
): Promise<Output> {
  const env: GitPlace['env'] = {};
  let settings = '';
  for (const role of ROLES) {
    env[`GIT_${role}_DATE`.toUpperCase()] = `@${people[role].date}`;
    for (const field of ['name', 'email'] as const) {
      const value = people[role][field];
      env[`GIT_${role}_${field}`.toUpperCase()] = isUtf8(value) ? toText(value) : undefined;
      if (!isUtf8(value)) settings += `[${role}]\n${field} = "${value.replace(/["\\]/g, '\\$&')}"\n`;
    }
  }
  if (settings === '') return run([], env);
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'applique-'));
  try {
    await fs.writeFile(path.join(folder, 'config'), settings, 'latin1');
    return await run(['-c', `include.path=${path.join(folder, 'config')}`], env);
  } finally {
    await fs.rm(folder, { recursive: true, force: true });
  }
}
