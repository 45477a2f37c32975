import type { ImapFlowError } from 'imapflow';
import { MAX_MAIL_SIZE } from '../../../shared/limits';
import { descending, formatRanges, rangesOf, type UidRanges } from '../../../shared/uid-ranges';

import { fromWire } from '../wire-form';
import type { FoundMail } from '../found-mail';
import type { ImapClient } from './connect';

/** A mail that the server would not hand over has no UID here, so that the next sync asks again. */
export type FetchedMail = FoundMail & { uid?: number };

const MOST_HANGUPS = 2;
const HANGUP_MEMORY_MS = 30 * 60_000;

/** Remembers, across connections, the mail at which the server hangs up, so that the rest can be fetched. */
export class Hangups {
  readonly #times = new Map<string, number[]>();

  note(mail: string): void {
    this.#times.set(mail, [Date.now(), ...(this.#times.get(mail) ?? [])].slice(0, MOST_HANGUPS));
  }

  isFatal(mail: string): boolean {
    return (this.#times.get(mail)?.[MOST_HANGUPS - 1] ?? 0) > Date.now() - HANGUP_MEMORY_MS;
  }
}

// A server sends each request's mail oldest first, so we ask in windows, from the newest down.
// The first is small, so that there is something to show at once.
const FIRST_WINDOW = 64;
const LARGEST_WINDOW = 1024;
const MOST_RANGES = 300;

function* windows(uids: UidRanges): Iterable<number[]> {
  let window: number[] = [];
  let size = FIRST_WINDOW;
  let ranges = 0;
  for (const uid of descending(uids)) {
    if (window.at(-1) !== uid + 1) ranges++;
    window.push(uid);
    if (window.length < size && ranges < MOST_RANGES) continue;
    yield window.reverse();
    [window, size, ranges] = [[], Math.min(size * 2, LARGEST_WINDOW), 0];
  }
  if (window.length > 0) yield window.reverse();
}

interface Fetching {
  client: ImapClient;
  where: (uid: number) => string;
  hangups: Hangups;
}

/** Takes each UID that it has dealt with out of `due`. */
async function* fetchDue({ client, where }: Fetching, due: Set<number>): AsyncIterable<FetchedMail> {
  const query = { flags: true, source: { maxLength: MAX_MAIL_SIZE + 1 } };
  for await (const { uid, flags, source } of client.fetch(formatRanges(rangesOf(due)), query, {
    uid: true,
  })) {
    // The server may slip in news of other mail's flags.
    if (!source || !due.delete(uid)) continue;
    if (source.length > MAX_MAIL_SIZE) yield { uid, where: where(uid), raw: null };
    else
      yield {
        uid,
        raw: fromWire(source),
        seen: !!flags?.has('\\Seen'),
      };
  }
}

async function* fetchWindow(fetching: Fetching, uids: number[]): AsyncIterable<FetchedMail> {
  const { client, where, hangups } = fetching;
  const due = new Set(uids);
  let reason = 'The server did not send it.';
  try {
    yield* fetchDue(fetching, due);
  } catch (error) {
    const { responseStatus, responseText, code } = error as ImapFlowError;
    const [next] = due;
    // Dovecot, for one, says BYE when it meets a mail that it cannot read.
    if (client.byeReason && next) hangups.note(where(next));
    if (responseStatus !== 'NO' || code === 'ETHROTTLE' || !client.usable) throw error;
    reason = `The server would not send it: ${responseText}`;
    if (uids.length > 1) {
      for (const uid of due) yield* fetchWindow(fetching, [uid]);
      return;
    }
  }
  if (due.size === 0) return;
  // Mail that was expunged meanwhile is simply gone.
  const remaining = await client.search({ uid: formatRanges(rangesOf(due)) }, { uid: true });
  for (const uid of remaining || due) yield { where: where(uid), raw: null, reason: reason };
}

/** Fetches from the open folder, newest first, with BODY.PEEK. Send no command while this is being read. */
export async function* fetchMail(
  client: ImapClient,
  uids: UidRanges,
  folderName: string,
  hangups: Hangups,
): AsyncIterable<FetchedMail> {
  const where = (uid: number): string => `${folderName}, UID ${uid}`;
  const isFatal = (uid: number): boolean => hangups.isFatal(where(uid));
  for (const window of windows(uids)) {
    for (const uid of window.filter(isFatal))
      yield {
        where: where(uid),
        raw: null,
        reason: 'The server hangs up when it is asked for this mail.',
      };
    const others = window.filter((uid) => !isFatal(uid));
    if (others.length > 0) yield* fetchWindow({ client, where, hangups }, others);
  }
}
