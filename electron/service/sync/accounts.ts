import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import type { AccountProbe, AccountSettings, ServerSettings } from '../../../shared/api/accounts';
import { Refusal } from '../../../shared/problem';
import { disconnect, isGmail, listFolders, type ImapClient } from '../../mail/imap/connect';
import { refuseClearText, UntrustedCertificate } from '../../mail/server-trust';
import type { ImapSource } from '../../mail/source';
import type { StoredAccount } from '../../store/accounts';
import { storeFile } from '../../platform/locations';
import { withContext, type Context } from '../context';
import { connector, loginKey, type Login } from './passwords';

export async function findAccount(context: Context, id: string): Promise<StoredAccount> {
  const account = (await context.store.read.accounts()).find((one) => one.id === id);
  if (account) return account;
  throw new Refusal({
    code: 'account-missing',
    message: 'That account has been removed.',
    next: 'Add it again.',
  });
}

export function isSameLogin(one: ServerSettings, other: ServerSettings): boolean {
  return loginKey(one) === loginKey(other);
}

export function accountLogin({ server, sealedPassword }: StoredAccount, typed: string | null = null): Login {
  return { server, typed, sealed: sealedPassword };
}

/** A URL that names an account's user and server logs in as that account does, but never less safely. */
export async function loginFor(context: Context, { server, password }: ImapSource): Promise<Login> {
  const account = (await usersAccounts(context)).find((one) => isSameLogin(one.server, server));
  if (!account) return { server, typed: password, sealed: null };
  const security = server.security === 'none' ? account.server.security : server.security;
  const fingerprint = server.fingerprint ?? account.server.fingerprint;
  return { ...accountLogin(account, password), server: { ...account.server, security, fingerprint } };
}

function usersAccounts(context: Context): Promise<StoredAccount[]> {
  if (!context.throwawayStore) return context.store.read.accounts();
  if (!fs.existsSync(storeFile(context.home))) return Promise.resolve([]);
  return withContext({ home: context.home }, (own) => own.store.read.accounts());
}

/** Gmail does not deliver a user's own posts back from a list, so there Sent is read too. */
export async function foldersToSync(client: ImapClient, chosen: string[]): Promise<string[]> {
  const listed = isGmail(client) ? await listFolders(client) : [];
  const sent = listed.filter(({ specialUse }) => specialUse === '\\Sent').map(({ path }) => path);
  return [...new Set([...(chosen.length > 0 ? chosen : ['INBOX']), ...sent])];
}

export async function probe(context: Context, login: Login): Promise<AccountProbe> {
  try {
    const client = await connector(context, login)();
    try {
      return { outcome: 'connected', folders: await listFolders(client) };
    } finally {
      await disconnect(client);
    }
  } catch (error) {
    if (error instanceof UntrustedCertificate) return { outcome: 'untrusted-certificate', ...error.facts };
    throw error;
  }
}

/** A password that was kept for one user and server is dropped when the account names another. */
export async function storeAccount(
  context: Context,
  earlier: StoredAccount | null,
  settings: AccountSettings,
  password: string | null,
): Promise<StoredAccount> {
  refuseClearText(settings.server);
  const kept = earlier && isSameLogin(earlier.server, settings.server) ? earlier.sealedPassword : null;
  const sealed = password ? ((await context.keychain?.seal(password)) ?? null) : kept;
  const account = {
    ...settings,
    id: earlier?.id ?? randomUUID(),
    sealedPassword: settings.server.login === 'password' ? sealed : null,
  };
  await context.store.write.saveAccount(account);
  return account;
}
