// What `take` and `undo` find where the user stands.
import fs from 'node:fs';
import { findRepository, openRepository, type Repository } from '../../git/repository';
import { requireRecentGit } from '../../git/version';
import { storeFile } from '../../platform/locations';
import type { Context } from '../context';
import type { Recovery } from './recovery';
import { followLanding } from './series-state';
import { recoverIfNeeded } from './transaction';

export interface Surroundings {
  repository: Repository | null;
  /** The user's context, if they have a store. A command that needs none must not create one. */
  stored: Context | null;
}

function ifStored(context: Context): Context | null {
  return fs.existsSync(storeFile(context.home)) ? context : null;
}

export async function lookAround(context: Context): Promise<Surroundings> {
  return { repository: await findRepository(process.cwd()), stored: ifStored(context) };
}

/** Requires a repository, and finishes or rolls back what an earlier run left in it. */
export async function settleHere(
  context: Context,
): Promise<Surroundings & { repository: Repository; recovery: Recovery | null }> {
  const [repository] = await Promise.all([openRepository(process.cwd()), requireRecentGit()]);
  const stored = ifStored(context);
  const recovery = await recoverIfNeeded(repository);
  if (stored && recovery?.finished) await followLanding(stored, recovery.finished);
  return { repository, stored, recovery };
}
