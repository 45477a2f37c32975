import type { ByteString } from '../../../shared/bytes';
import { Refusal } from '../../../shared/problem';
import { toText } from '../../../shared/utf8';
import type { Repository } from '../../git/repository';
import { disconnect } from '../../mail/imap/connect';
import { saveDrafts, type SavedDrafts } from '../../mail/imap/own-mail';
import { parseSource } from '../../mail/source';
import type { Context } from '../context';
import { accountLogin, loginFor } from '../sync/accounts';
import { connector, type Login } from '../sync/passwords';
import type { GatheredSeries } from './gather';

export interface DraftsPlace {
  login: Login;
  /** Null for the folder that the server flags as Drafts. */
  folder: string | null;
}

const NAME_A_SERVER = 'Name the server with --imap imaps://user@host.';

/** A series is its branch; without one, the commit that it grows from. Amending changes neither. */
export function seriesKey(
  { layout }: Repository,
  { branch, commits }: Pick<GatheredSeries, 'branch' | 'commits'>,
): string {
  return `${layout.commonDir}\n${branch === null ? `onto ${commits[0]?.parent ?? 'nothing'}` : `branch ${branch}`}`;
}

/** A URL that names no folder, or the inbox, means the flagged one. */
export async function placeOfUrl(context: Context, url: string): Promise<DraftsPlace> {
  const source = parseSource(url);
  if (source.kind !== 'imap')
    throw new Refusal({
      code: 'bad-source',
      message: 'Drafts are kept on an IMAP server.',
      next: NAME_A_SERVER,
    });
  return {
    login: await loginFor(context, source),
    folder: /^inbox$/i.test(source.folder) ? null : source.folder,
  };
}

/** The only account, or the only one that logs in with this address. */
export async function placeOfAccount(context: Context, address: ByteString): Promise<DraftsPlace> {
  const accounts = await context.store.read.accounts();
  const own = accounts.filter(({ server }) => server.user.toLowerCase() === toText(address).toLowerCase());
  const [account, other] = own.length > 0 ? own : accounts;
  if (account && !other) return { login: accountLogin(account), folder: null };
  throw new Refusal({
    code: account ? 'several-accounts' : 'no-account',
    message: account
      ? 'There are several accounts that could keep the drafts.'
      : 'There is no account to keep the drafts.',
    next: NAME_A_SERVER,
  });
}

/** Makes `mails` the drafts saved under `key`; none removes them. After a failure, call it again. */
export async function saveAsDrafts(
  context: Context,
  { login, folder }: DraftsPlace,
  key: string,
  mails: ByteString[],
  signal?: AbortSignal,
): Promise<SavedDrafts> {
  const client = await connector(context, login, signal)();
  try {
    return await saveDrafts(client, key, mails, folder);
  } finally {
    await disconnect(client);
  }
}
