// Opening a folder, and learning what changed in it, with whatever extensions the server has.
import type { ExpungeEvent, ImapFlowError, SearchObject } from 'imapflow';
import type { FolderChanges, FolderStatus } from '../../../shared/imap-folder';
import { Refusal } from '../../../shared/problem';
import { complement, formatRanges, parseRanges, rangesOf, type UidRanges } from '../../../shared/uid-ranges';
import { serverName } from '../server-trust';
import { listFolders, serverRefused, type ImapClient } from './connect';

const FOLDERS_NAMED = 12;

async function missingFolder(client: ImapClient, path: string): Promise<Refusal | null> {
  const paths = (await listFolders(client)).map((folder) => folder.path);
  if (paths.includes(path)) return null;
  const more = paths.length > FOLDERS_NAMED ? ` and ${paths.length - FOLDERS_NAMED} more` : '';
  return new Refusal({
    code: 'folder-missing',
    message: `${serverName(client)} has no folder '${path}'.`,
    next: `Choose one of its folders: ${paths.slice(0, FOLDERS_NAMED).join(', ')}${more}.`,
  });
}

/** Opened to read, the server itself refuses any change to the folder. */
export async function openFolder(
  client: ImapClient,
  path: string,
  mode: 'read' | 'write',
): Promise<FolderStatus & { uidValidity: string }> {
  try {
    const box = await client.mailboxOpen(path, { readOnly: mode === 'read' });
    const hasModseq = client.enabled.has('CONDSTORE') && !box.noModseq && box.highestModseq;
    return {
      uidValidity: String(box.uidValidity),
      uidNext: box.uidNext || null,
      exists: box.exists,
      modseq: hasModseq ? String(box.highestModseq) : null,
    };
  } catch (error) {
    if (!client.usable || !(error as ImapFlowError).responseStatus) throw error;
    throw (await missingFolder(client, path)) ?? error;
  }
}

/** A search that failed must never pass for an empty one: that would mean "everything is gone". */
export async function searchUids(client: ImapClient, query: SearchObject): Promise<UidRanges> {
  const found = await client.search(query, { uid: true, returnOptions: ['ALL'] });
  if (!found) throw serverRefused(client, 'it could not search the folder');
  return Array.isArray(found) ? rangesOf(found) : parseRanges(found.all ?? '');
}

/** With WITHIN, imapflow asks for an age in seconds, which the server counts from a later moment. */
function startOfDay(client: ImapClient, day: string): Date {
  return new Date(Date.parse(day) - (client.capabilities.has('WITHIN') ? 60_000 : 0));
}

/** The flags that changed after `modseq`, and with QRESYNC the mail that went. */
async function changesAfter(
  client: ImapClient,
  modseq: string,
  highest: number | undefined,
): Promise<Omit<FolderChanges, 'offered'>> {
  const gone: number[] = [];
  const seen: number[] = [];
  const unseen: number[] = [];
  const onExpunge = ({ uid }: ExpungeEvent): unknown => uid && gone.push(uid);
  client.on('expunge', onExpunge);
  try {
    // With `*` for its end, the range would miss expunged mail above the last that remains.
    const changed = client.fetch(
      formatRanges(complement([], highest)),
      { flags: true },
      { uid: true, changedSince: BigInt(modseq) },
    );
    for await (const { uid, flags } of changed)
      if (uid && flags) (flags.has('\\Seen') ? seen : unseen).push(uid);
  } finally {
    client.off('expunge', onExpunge);
  }
  return { gone: rangesOf(gone), seen: rangesOf(seen), unseen: rangesOf(unseen) };
}

/**
 * What changed in the open folder since `before`, the status at the start of the last sync that
 * finished. Without one, everything is compared. Null means that nothing did.
 */
export async function surveyFolder(
  client: ImapClient,
  now: FolderStatus,
  before: FolderStatus | null,
  since: string | null,
): Promise<FolderChanges | null> {
  // Another process may have fetched later mail since the folder was opened, and that is not gone.
  const highest = now.uidNext === null ? undefined : now.uidNext - 1;
  if (now.exists === 0) return { offered: [], gone: complement([], highest), seen: [], unseen: [] };
  const modseq = now.modseq && before?.modseq && BigInt(before.modseq) <= BigInt(now.modseq) && before.modseq;
  if (modseq === now.modseq && modseq && before?.uidNext === now.uidNext && before.exists === now.exists)
    return null;

  const present = modseq && client.enabled.has('QRESYNC') ? null : await searchUids(client, { all: true });
  const filter = since === null ? {} : { since: startOfDay(client, since) };
  const offered =
    present && since === null
      ? present
      : await searchUids(client, { uid: `${before?.uidNext ?? 1}:*`, ...filter });
  if (modseq) {
    const changes = await changesAfter(client, modseq, highest);
    return { ...changes, offered, gone: present ? complement(present, highest) : changes.gone };
  }
  const seen = await searchUids(client, { seen: true });
  const unseen = complement(seen, present?.at(-1)?.[1]);
  return { offered, gone: complement(present ?? [], highest), seen, unseen };
}

/** Servers limit the length of a command, some to 8 KB. */
const RANGES_PER_COMMAND = 300;

/** The folder must be open to write. A server may refuse, as for a shared folder, and that is no failure. */
export async function storeSeen(client: ImapClient, uids: UidRanges, seen: boolean): Promise<void> {
  for (let start = 0; start < uids.length; start += RANGES_PER_COMMAND) {
    const range = formatRanges(uids.slice(start, start + RANGES_PER_COMMAND));
    const change = seen ? 'messageFlagsAdd' : 'messageFlagsRemove';
    const stored = await client[change](range, ['\\Seen'], { uid: true, silent: true });
    if (!stored && !client.usable) throw serverRefused(client, 'it did not take the marks');
  }
}
