// The only mail that we ever put on a server, or take off it: our own drafts, and copies of what we sent.
import { createHash } from 'node:crypto';
import type { ByteString } from '../../../shared/bytes';
import { headerValue, readHeaders } from '../../../shared/mail/headers';
import { Refusal } from '../../../shared/problem';
import { formatRanges, rangesOf } from '../../../shared/uid-ranges';
import { fromBuffer, toBuffer } from '../../platform/buffers';
import { serverName } from '../server-trust';
import { wireForm } from '../wire-form';
import { commandRefusal, isGmail, listFolders, serverRefused, type ImapClient } from './connect';
import { openFolder, searchUids } from './folder';

/** Its value is `<series> <edition> <number>`: digests of the series' key and of all its mail, then 1, 2, … */
const DRAFT_HEADER = 'X-Applique-Draft';

export interface SavedDrafts {
  folder: string;
  /** How many earlier drafts of the series were taken away. */
  replaced: number;
  /** The provider's web editor is known to rewrap drafts, which damages patches. */
  rewraps: boolean;
}

function digest(parts: ByteString[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:${part}`, 'latin1');
  return hash.digest('hex').slice(0, 20);
}

async function specialFolder(client: ImapClient, use: '\\Drafts' | '\\Sent'): Promise<string> {
  const found = (await listFolders(client)).find(({ specialUse }) => specialUse === use);
  if (found) return found.path;
  throw new Refusal({
    code: 'folder-missing',
    message: `${serverName(client)} has no folder marked as ${use.slice(1)}.`,
    next: 'Create one in your mail client, or name the folder to use.',
  });
}

/** The value of one header in each mail of the open folder that seems to have `text` in it, by UID. */
async function headerValues(
  client: ImapClient,
  name: string,
  text: string,
): Promise<Map<number, ByteString>> {
  const uids = await searchUids(client, { header: { [name]: text }, deleted: false });
  const found =
    uids.length > 0 ? await client.fetchAll(formatRanges(uids), { headers: [name] }, { uid: true }) : [];
  const valueIn = (headers: Buffer = Buffer.alloc(0)): ByteString =>
    headerValue(readHeaders(fromBuffer(headers)).headers, name.toLowerCase()) ?? '';
  return new Map(found.map(({ uid, headers }) => [uid, valueIn(headers)]));
}

async function append(client: ImapClient, folder: string, mail: ByteString, flags: string[]): Promise<void> {
  if (!(await client.append(folder, toBuffer(mail), flags)))
    throw serverRefused(client, 'it did not take the mail');
}

/** Without UIDPLUS, EXPUNGE would also take whatever else the user has marked, so there we only mark. */
async function removeDrafts(client: ImapClient, uids: number[]): Promise<void> {
  if (uids.length === 0) return;
  const range = formatRanges(rangesOf(uids));
  const removed = client.capabilities.has('UIDPLUS')
    ? await client.messageDelete(range, { uid: true })
    : await client.messageFlagsAdd(range, ['\\Deleted'], { uid: true });
  if (!removed) throw serverRefused(client, 'it did not remove the earlier drafts');
}

/**
 * Makes `mails` the drafts of the series that `key` names, in order; none removes its drafts.
 * The old ones go only when the new are all there. After a failure, call it again: nothing is doubled.
 */
export async function saveDrafts(
  client: ImapClient,
  key: string,
  mails: ByteString[],
  chosenFolder: string | null = null,
): Promise<SavedDrafts> {
  const series = digest([fromBuffer(Buffer.from(key))]);
  const edition = digest(mails);
  const drafts = mails
    .map(wireForm)
    .map((mail, index) => ({ mail, mark: `${series} ${edition} ${index + 1}` }));
  try {
    const folder = chosenFolder ?? (await specialFolder(client, '\\Drafts'));
    await openFolder(client, folder, 'write');
    // A server's search matches loosely, so what we delete rests on the header itself.
    const ours = [...(await headerValues(client, DRAFT_HEADER, series))]
      .filter(([, mark]) => mark.startsWith(`${series} `))
      .sort(([one], [other]) => one - other);
    const stale: number[] = [];
    let kept = 0;
    for (const [uid, mark] of ours) {
      if (mark === drafts[kept]?.mark) kept++;
      else stale.push(uid);
    }
    for (const { mail, mark } of drafts.slice(kept))
      await append(client, folder, `${DRAFT_HEADER}: ${mark}\r\n${mail}`, ['\\Draft', '\\Seen']);
    await removeDrafts(client, stale);
    return { folder, replaced: stale.length, rewraps: isGmail(client) };
  } catch (error) {
    throw commandRefusal(error, client);
  }
}

/** Keeps a copy of each mail in Sent, unless one with its Message-ID is there, ours or the provider's. */
export async function saveSent(client: ImapClient, mails: ByteString[]): Promise<{ folder: string }> {
  try {
    const folder = await specialFolder(client, '\\Sent');
    await openFolder(client, folder, 'write');
    for (const mail of mails.map(wireForm)) {
      const id = headerValue(readHeaders(mail).headers, 'message-id');
      if (!id) throw new Error('A mail that was sent must have a Message-ID.');
      const there = await headerValues(client, 'Message-ID', id);
      if (![...there.values()].includes(id)) await append(client, folder, mail, ['\\Seen']);
    }
    return { folder };
  } catch (error) {
    throw commandRefusal(error, client);
  }
}
