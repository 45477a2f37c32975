// One sync of some folders of one server, as the command line makes it.
import { setTimeout as sleep } from 'node:timers/promises';
import { problemOf, type Problem } from '../../../shared/problem';
import { disconnect, type ImapClient } from '../../mail/imap/connect';
import { Hangups } from '../../mail/imap/fetch-mail';
import type { Context } from '../context';
import type { Tally } from './intake';
import { mirrorFolder, type Mirroring } from './mirror';
import { connector, type Login } from './passwords';

export interface ImapJob {
  login: Login;
  folders: (client: ImapClient) => Promise<string[]>;
  since: string | null;
}

/** Failures that waiting may cure. */
export function isPassing({ code }: Problem): boolean {
  return code === 'connection-lost' || code === 'unreachable';
}

/** Doubles from a quarter of a second to a minute, blurred so that clients do not return all at once. */
export function backOff(failures: number): number {
  return Math.min(250 * 2 ** failures, 60_000) * (0.75 + Math.random() / 4);
}

/** A folder that is missing or refused does not keep the others from syncing. Gives its problem. */
export async function tryFolder(
  mirroring: Mirroring,
  client: ImapClient,
  path: string,
): Promise<Problem | null> {
  try {
    await mirrorFolder(mirroring, client, path);
    return null;
  } catch (error) {
    const problem = problemOf(error);
    if (problem.code === 'folder-missing' || problem.code === 'server-refused') return problem;
    throw error;
  }
}

const MOST_FAILURES = 5;

/** Gives the problems of single folders. A connection that breaks is made again while that gets us further. */
export async function syncOnce(
  context: Context,
  job: ImapJob,
  tally: Tally,
  signal?: AbortSignal,
): Promise<Problem[]> {
  const connect = connector(context, job.login, signal);
  const mirroring = { context, server: job.login.server, since: job.since, tally, hangups: new Hangups() };
  const outcomes = new Map<string, Problem | null>();
  let wasReached = false;
  for (let failures = 0; ; failures++) {
    const addedBefore = tally.summary.added + tally.summary.known;
    let client: ImapClient | null = null;
    try {
      client = await connect();
      wasReached = true;
      for (const path of await job.folders(client))
        if (!outcomes.has(path)) outcomes.set(path, await tryFolder(mirroring, client, path));
      return [...outcomes.values()].filter((problem) => problem !== null);
    } catch (error) {
      if (tally.summary.added + tally.summary.known > addedBefore) failures = 0;
      if (!wasReached || !isPassing(problemOf(error)) || failures >= MOST_FAILURES) throw error;
    } finally {
      if (client) await disconnect(client);
    }
    await sleep(backOff(failures), undefined, { signal });
  }
}
