import path from 'node:path';
import type { SyncState, SyncSummary } from '../../../shared/api/accounts';
import type { ByteString } from '../../../shared/bytes';
import { problemOf, Refusal, type Problem } from '../../../shared/problem';
import { openPath, type Mailbox } from '../../mail/mail-files';
import { mailsOfStream } from '../../mail/mailbox-stream';
import { mailsOfThread, threadUrl } from '../../mail/public-inbox';
import { parseSource, type Source } from '../../mail/source';
import type { Context } from '../context';
import { accountLogin, foldersToSync, loginFor } from './accounts';
import { takeIn, Tally, type Intake } from './intake';
import { syncOnce, type ImapJob } from './sync-once';

export interface ReadOptions {
  signal?: AbortSignal;
  /** Let git prompt for an IMAP password that is nowhere else. For a terminal. */
  ask?: boolean;
  /** Hears each mail of a file or link as it is read. */
  onMail?: (raw: ByteString) => void;
}

/** Progress goes out as `sync-state` events under this id: the first source, without any password. */
export function importId(sources: string[]): string {
  return parseSource(sources[0] ?? '-').name;
}

async function reporting(
  context: Context,
  { id, name }: Pick<SyncState, 'id' | 'name'>,
  signal: AbortSignal | undefined,
  work: (tally: Tally) => Promise<void>,
): Promise<SyncSummary> {
  const tell = (phase: SyncState['phase'], problem: Problem | null = null): void =>
    context.emit({
      type: 'sync-state',
      state: { id, name, phase, done: tally.done, total: tally.total, problem },
    });
  const tally = new Tally(() => tell('fetching'));
  try {
    tell('connecting');
    await work(tally);
    tell('done');
    return tally.summary;
  } catch (error) {
    if (!signal?.aborted) {
      tell('failed', problemOf(error));
      throw error;
    }
    tell('done');
    throw new Refusal({
      code: 'cancelled',
      message: `Reading ${name} was cancelled.`,
      next: 'What had been read is kept. Start it again for the rest.',
    });
  }
}

async function syncOrRefuse(
  context: Context,
  job: ImapJob,
  tally: Tally,
  signal?: AbortSignal,
): Promise<void> {
  const [problem] = await syncOnce(context, job, tally, signal);
  if (problem) throw new Refusal(problem);
}

/** Mailboxes that share an origin, and so are read as one. */
interface Files {
  origin: Intake['origin'];
  mailboxes: Mailbox[];
}

/** Loose patch files belong to their folder, so that those without a Message-ID make one series. */
function pathOrigin(location: string): Intake['origin'] {
  const key = /\.(?:patch|diff|eml)(?:\.txt|\.gz)?$/i.test(location) ? path.dirname(location) : location;
  return { key, name: path.basename(key) || key };
}

function streamed(origin: Intake['origin'], mails: Mailbox['mails']): Files {
  return { origin, mailboxes: [{ total: null, mails }] };
}

async function open(
  context: Context,
  source: Source,
  { signal, ask }: ReadOptions,
): Promise<Files | ImapJob> {
  switch (source.kind) {
    case 'imap': {
      const login = { ...(await loginFor(context, source)), ask };
      return { login, folders: () => Promise.resolve([source.folder]), since: source.since };
    }
    case 'path':
      return { origin: pathOrigin(source.path), mailboxes: [await openPath(source.path, source.name)] };
    case 'stdin':
      return streamed({ key: '-', name: source.name }, mailsOfStream(process.stdin, source.name));
    case 'web':
      return streamed(
        { key: threadUrl(source.url).href, name: source.url.host },
        mailsOfThread(source.url, signal),
      );
  }
}

async function openAll(
  context: Context,
  sources: string[],
  options: ReadOptions,
): Promise<(Files | ImapJob)[]> {
  const opened: (Files | ImapJob)[] = [];
  for (const source of sources) {
    const next = await open(context, parseSource(source), options);
    const last = opened.at(-1);
    if (last && 'origin' in last && 'origin' in next && last.origin.key === next.origin.key)
      last.mailboxes.push(...next.mailboxes);
    else opened.push(next);
  }
  return opened;
}

/** A source that fails does not keep the others from being read. The first failure is thrown at the end. */
async function readAll(
  context: Context,
  opened: (Files | ImapJob)[],
  tally: Tally,
  { signal, onMail }: ReadOptions,
): Promise<void> {
  const failures: unknown[] = [];
  async function* mailsOf(mailboxes: Mailbox[]): Mailbox['mails'] {
    for (const { total, mails } of mailboxes) {
      tally.expect(total);
      try {
        for await (const mail of mails) {
          if (mail.raw !== null) onMail?.(mail.raw);
          yield mail;
        }
      } catch (error) {
        failures.push(error);
      }
    }
  }
  for (const one of opened) {
    signal?.throwIfAborted();
    if ('origin' in one) await takeIn(context, mailsOf(one.mailboxes), { origin: one.origin, tally, signal });
    else await syncOrRefuse(context, one, tally, signal).catch((error) => failures.push(error));
  }
  if (failures.length > 0) throw failures[0];
}

/** Reads SOURCEs into the context's store. A mistyped one is refused before any is read. */
export function readSources(
  context: Context,
  sources: string[],
  options: ReadOptions = {},
): Promise<SyncSummary> {
  const id = importId(sources);
  const name = sources.length > 1 ? `${id} and ${sources.length - 1} more` : id;
  return reporting(context, { id, name }, options.signal, async (tally) =>
    readAll(context, await openAll(context, sources, options), tally, options),
  );
}

/** Reads a file that came without a path. Loose patches among such files are taken to share a folder. */
export function readUpload(
  context: Context,
  name: string,
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
): Promise<SyncSummary> {
  const files = streamed(pathOrigin(path.join('Opened files', name)), mailsOfStream(chunks, name));
  return reporting(context, { id: name, name }, options.signal, (tally) =>
    readAll(context, [files], tally, options),
  );
}

export type AccountOutcome = { name: string } & ({ summary: SyncSummary } | { problem: Problem });

/** Syncs every account once. One that fails does not hold up the others. */
export async function* syncAccounts(
  context: Context,
  { signal, ask }: ReadOptions = {},
): AsyncIterable<AccountOutcome> {
  for (const account of await context.store.read.accounts()) {
    const job: ImapJob = {
      login: { ...accountLogin(account), ask },
      folders: (client) => foldersToSync(client, account.folders),
      since: account.since,
    };
    yield await reporting(context, account, signal, (tally) =>
      syncOrRefuse(context, job, tally, signal),
    ).then(
      (summary) => ({ name: account.name, summary }),
      (error) => ({ name: account.name, problem: problemOf(error) }),
    );
  }
}
