// Bringing the store's copy of one IMAP folder up to date.
import type { ServerSettings } from '../../../shared/api/accounts';
import type { FolderChanges } from '../../../shared/imap-folder';
import { countUids, rangesOf } from '../../../shared/uid-ranges';
import { commandRefusal, type ImapClient } from '../../mail/imap/connect';
import { fetchMail, type Hangups } from '../../mail/imap/fetch-mail';
import { openFolder, storeSeen, surveyFolder } from '../../mail/imap/folder';
import type { Context } from '../context';
import { expunge, updateSeen } from '../inbox/ingest';
import { takeIn, type Tally } from './intake';
import { loginKey } from './passwords';

export interface Mirroring {
  context: Context;
  server: ServerSettings;
  since: string | null;
  tally: Tally;
  hangups: Hangups;
}

/** The same for an account and for a URL, so that neither fetches what the other has. */
export function folderKey(server: ServerSettings, path: string): string {
  return `imap://${loginKey(server)}/${path.toUpperCase() === 'INBOX' ? 'INBOX' : path}`;
}

/** Sends the marks that the user set here. A folder that will not take them keeps its own. */
async function pushSeen(
  context: Context,
  client: ImapClient,
  key: string,
  path: string,
  uidValidity: string,
): Promise<void> {
  const pending = await context.store.read.pendingSeen(key);
  if (pending.length === 0) return;
  // Under another UIDVALIDITY these UIDs would name other mail.
  if ((await openFolder(client, path, 'write')).uidValidity !== uidValidity) return;
  for (const seen of [true, false]) {
    const uids = pending.filter((mark) => mark.seen === seen).map(({ uid }) => uid);
    await storeSeen(client, rangesOf(uids), seen);
  }
  await context.store.write.confirmSeen(key, pending);
}

/** Returns whether the server handed over all that was asked of it. */
async function applyChanges(
  { context, tally, hangups }: Mirroring,
  client: ImapClient,
  folder: { key: string; name: string; uidValidity: string },
  changes: FolderChanges,
): Promise<boolean> {
  const { key, name, uidValidity } = folder;
  const { missing, gone, marks } = await context.store.read.compareFolder(key, changes);
  let whole = true;
  async function* fetched(): ReturnType<typeof fetchMail> {
    for await (const mail of fetchMail(client, missing, key, hangups)) {
      whole &&= mail.uid !== undefined;
      yield mail;
    }
  }
  if (missing.length > 0) {
    tally.expect(countUids(missing));
    await takeIn(context, fetched(), {
      origin: { key, name },
      tally,
      alongside: [{ name: 'checkUidValidity', args: [key, uidValidity] }],
    });
  }
  if (marks.length > 0) await updateSeen(context, key, marks);
  if (gone.length > 0) await expunge(context, key, gone);
  return whole;
}

/**
 * Each batch is stored with its UIDs, and the checkpoint only at the end. So a sync that is cut
 * short anywhere leaves the old checkpoint, and the next one fetches exactly what is missing.
 */
export async function mirrorFolder(mirroring: Mirroring, client: ImapClient, path: string): Promise<void> {
  const { context, server, since } = mirroring;
  const key = folderKey(server, path);
  try {
    const known = await context.store.read.folderState(key);
    if (known) await pushSeen(context, client, key, path, known.uidValidity);
    const { uidValidity, ...status } = await openFolder(client, path, 'read');
    const sameUids = known?.uidValidity === uidValidity;
    if (!sameUids) await context.store.write.restartFolder(key, uidValidity);
    const checkpoint = sameUids ? known.checkpoint : null;
    const reachesBack = checkpoint && (checkpoint.since ?? '') <= (since ?? '');
    const changes = await surveyFolder(client, status, reachesBack ? checkpoint : null, since);
    if (changes && (await applyChanges(mirroring, client, { key, name: path, uidValidity }, changes)))
      await context.store.write.saveCheckpoint(key, uidValidity, { ...status, since });
    // Marks that waited for the new UIDs.
    if (known && !checkpoint) await pushSeen(context, client, key, path, uidValidity);
  } catch (error) {
    throw commandRefusal(error, client);
  }
}
