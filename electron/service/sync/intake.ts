import { setImmediate } from 'node:timers/promises';
import type { SyncSummary } from '../../../shared/api/accounts';
import type { FoundMail } from '../../mail/found-mail';
import type { WriteCall } from '../../store/session';
import type { Context } from '../context';
import { addMails } from '../inbox/ingest';

/** More mail than this at once is an archive being read, whose revisions are no news. */
const MOST_MAILS_FOR_NEWS = 100;

/** What one sync or import has done so far. */
export class Tally {
  readonly summary: SyncSummary = { added: 0, known: 0, setAside: 0 };
  total: number | null = null;

  constructor(private readonly onChange: (tally: Tally) => void = () => undefined) {}

  get done(): number {
    return this.summary.added + this.summary.known + this.summary.setAside;
  }

  get isNews(): boolean {
    return (this.total ?? Infinity) <= MOST_MAILS_FOR_NEWS;
  }

  /** Announces how many more mails will come, or null if that cannot be told. */
  expect(count: number | null): void {
    this.total = count === null ? null : this.done + count;
    this.onChange(this);
  }

  count({ added, known, setAside }: SyncSummary): void {
    this.summary.added += added;
    this.summary.known += known;
    this.summary.setAside += setAside;
    this.onChange(this);
  }
}

export interface Intake {
  origin: { key: string; name: string };
  tally: Tally;
  signal?: AbortSignal;
  /** Written with each batch, in its transaction. */
  alongside?: WriteCall[];
}

// The first batch is small, so that there is something to show at once; on a slow line, time cuts them short.
const FIRST_BATCH_MAILS = 64;
const BATCH_MAILS = 256;
const BATCH_BYTES = 2 * 1024 * 1024;
const BATCH_MS = 500;
/** Enough for reading, parsing and writing to overlap. With more waiting, the source is left unread. */
const BATCHES_UNDER_WAY = 4;
/** A fast source delivers megabytes in one turn of the event loop, which the window would feel. */
const TURN_MS = 8;

/** Stores mail as it comes. When the source fails or is cancelled, what had arrived is stored all the same. */
export async function takeIn(
  context: Context,
  mails: AsyncIterable<FoundMail & { uid?: number }>,
  { origin, tally, signal, alongside }: Intake,
): Promise<void> {
  const underWay: Promise<void>[] = [];
  let batch: Parameters<typeof addMails>[2] = [];
  let bytes = 0;
  let began = 0;
  let turnBegan = 0;
  let limit = FIRST_BATCH_MAILS;

  function send(): void {
    const stored = addMails(context, origin, batch, alongside, tally.isNews).then((summary) =>
      tally.count(summary),
    );
    // Its failure is met where it is awaited, which may be later than Node allows for.
    stored.catch(() => undefined);
    underWay.push(stored);
    [batch, bytes, limit] = [[], 0, Math.min(limit * 2, BATCH_MAILS)];
  }

  try {
    for await (const mail of mails) {
      if (Date.now() - turnBegan > TURN_MS) {
        await setImmediate();
        turnBegan = Date.now();
      }
      signal?.throwIfAborted();
      if (batch.length === 0) began = Date.now();
      batch.push(mail);
      bytes += mail.raw?.length ?? 0;
      if (batch.length < limit && bytes < BATCH_BYTES && Date.now() - began < BATCH_MS) continue;
      send();
      if (underWay.length >= BATCHES_UNDER_WAY) await underWay.shift();
    }
  } finally {
    if (batch.length > 0) send();
    await Promise.allSettled(underWay);
    await Promise.all(underWay);
  }
}
