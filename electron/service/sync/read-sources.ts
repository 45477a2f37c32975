import path from 'node:path';
import type { SyncState, SyncSummary } from '../../../shared/api/accounts';
import { problemOf, Refusal, type Problem } from '../../../shared/problem';
import { openPath, type Mailbox } from '../../mail/mail-files';
import { mailsOfStream } from '../../mail/mailbox-stream';
import { mailsOfThread, threadUrl } from '../../mail/public-inbox';
import { parseSource, type ImapSource, type Source } from '../../mail/source';
import type { Context } from '../context';
import { accountLogin, foldersToSync, loginFor } from './accounts';
import { takeIn, Tally, type Intake } from './intake';
import { syncOnce, type ImapJob } from './sync-once';

export interface ReadOptions {
  signal?: AbortSignal;
  /** Let git prompt for an IMAP password that is nowhere else. For a terminal. */
  ask?: boolean;
}

type Reader = (tally: Tally) => Promise<void>;

/** Progress goes out as `sync-state` events under this id: the first source, without any password. */
export function importId(sources: string[]): string {
  return parseSource(sources[0] ?? '-').name;
}

async function reporting(
  context: Context,
  { id, name }: Pick<SyncState, 'id' | 'name'>,
  signal: AbortSignal | undefined,
  work: Reader,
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

async function imapReader(
  context: Context,
  source: ImapSource,
  { signal, ask }: ReadOptions,
): Promise<Reader> {
  const login = { ...(await loginFor(context, source)), ask };
  const job = { login, folders: () => Promise.resolve([source.folder]), since: source.since };
  return (tally) => syncOrRefuse(context, job, tally, signal);
}

function mailboxReader(
  context: Context,
  origin: Intake['origin'],
  mailbox: Mailbox,
  signal?: AbortSignal,
): Reader {
  return (tally) => {
    tally.expect(mailbox.total);
    return takeIn(context, mailbox.mails, { origin, tally, signal });
  };
}

/** Loose patch files belong to their folder, so that those without a Message-ID make one series. */
function pathOrigin(location: string): Intake['origin'] {
  const key = /\.(?:patch|diff|eml)(?:\.txt|\.gz)?$/i.test(location) ? path.dirname(location) : location;
  return { key, name: path.basename(key) || key };
}

async function readerOf(context: Context, source: Source, options: ReadOptions): Promise<Reader> {
  const { signal } = options;
  const read = (origin: Intake['origin'], mails: Mailbox['mails']): Reader =>
    mailboxReader(context, origin, { total: null, mails }, signal);
  switch (source.kind) {
    case 'imap':
      return imapReader(context, source, options);
    case 'path':
      return mailboxReader(
        context,
        pathOrigin(source.path),
        await openPath(source.path, source.name),
        signal,
      );
    case 'stdin':
      return read({ key: '-', name: source.name }, mailsOfStream(process.stdin, source.name));
    case 'web':
      return read(
        { key: threadUrl(source.url).href, name: source.url.host },
        mailsOfThread(source.url, signal),
      );
  }
}

/** Reads SOURCEs into the context's store. A mistyped one is refused before any is read. */
export function readSources(
  context: Context,
  sources: string[],
  options: ReadOptions = {},
): Promise<SyncSummary> {
  const id = importId(sources);
  const name = sources.length > 1 ? `${id} and ${sources.length - 1} more` : id;
  return reporting(context, { id, name }, options.signal, async (tally) => {
    const readers: Reader[] = [];
    for (const source of sources) readers.push(await readerOf(context, parseSource(source), options));
    for (const reader of readers) await reader(tally);
  });
}

/** Reads a file that came without a path. */
export function readUpload(
  context: Context,
  name: string,
  chunks: AsyncIterable<Uint8Array>,
  signal?: AbortSignal,
): Promise<SyncSummary> {
  const { key } = pathOrigin(path.join('Opened files', name));
  const mailbox = { total: null, mails: mailsOfStream(chunks, name) };
  return reporting(
    context,
    { id: name, name },
    signal,
    mailboxReader(context, { key, name: path.basename(key) }, mailbox, signal),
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
