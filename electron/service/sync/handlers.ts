import { Readable } from 'node:stream';
import type { Account, accountCalls, ServerSettings } from '../../../shared/api/accounts';
import type { Handlers } from '../../../shared/api/call';
import { Refusal } from '../../../shared/problem';
import type { StoredAccount } from '../../store/accounts';
import type { Context } from '../context';
import { findAccount, isSameLogin, probe, storeAccount } from './accounts';
import { withArrival } from './arrival';
import { Background } from './background';
import { loginKey, type Login } from './passwords';
import { importId, readSources, readUpload } from './read-sources';

function withoutSecret({ id, name, server, folders, since }: StoredAccount): Account {
  return { id, name, server, folders, since };
}

/** Also starts syncing every account, until the context closes. */
export function accountHandlers(context: Context, pollMs?: number): Handlers<typeof accountCalls> {
  const background = new Background(context, pollMs);
  const stopListening = context.listen((event) => {
    if (event.type === 'sync-state') background.states.set(event.state.id, event.state);
    if (event.type === 'series-changed') background.sendMarks();
  });
  context.onClose(() => (stopListening(), background.close()));
  // If the store cannot be opened, the window's first call says so.
  background.inTurn(() => background.syncAll()).catch(() => undefined);

  async function save(
    earlier: StoredAccount | null,
    settings: Omit<Account, 'id'>,
    password: string | null,
  ): Promise<Account> {
    const account = await storeAccount(context, earlier, settings, password);
    if (password && settings.server.login === 'password')
      context.typedPasswords.set(loginKey(settings.server), password);
    else if (settings.server.login !== 'password') context.typedPasswords.delete(loginKey(settings.server));
    context.emit({ type: 'accounts-changed' });
    await background.start(account);
    return withoutSecret(account);
  }

  /** A known password goes only to the server that it was given for. */
  async function knownLogin(accountId: string | null, server: ServerSettings): Promise<Login> {
    const account = accountId === null ? null : await findAccount(context, accountId);
    if (!account || !isSameLogin(account.server, server) || server.login !== 'password')
      return { server, typed: null, sealed: null };
    return {
      server,
      typed: context.typedPasswords.get(loginKey(server)) ?? null,
      sealed: account.sealedPassword,
    };
  }

  return {
    listAccounts: async () => ({
      accounts: (await context.store.read.accounts()).map(withoutSecret),
      keychain: context.keychain !== null,
    }),
    probeAccount: async ({ accountId, server, password }) =>
      probe(
        context,
        password ? { server, typed: password, sealed: null } : await knownLogin(accountId, server),
      ),
    saveAccount: ({ accountId, settings, password }) =>
      background.inTurn(async () =>
        save(accountId === null ? null : await findAccount(context, accountId), settings, password),
      ),
    givePassword: ({ accountId, password }) =>
      background.inTurn(async () => {
        const account = await findAccount(context, accountId);
        await save(account, account, password);
      }),
    removeAccount: ({ accountId }) =>
      background.inTurn(async () => {
        const { server } = await findAccount(context, accountId);
        await background.stop(accountId);
        await context.store.write.removeAccount(accountId);
        context.typedPasswords.delete(loginKey(server));
        background.states.delete(accountId);
        context.emit({ type: 'accounts-changed' });
      }),
    listSyncStates: () => background.inTurn(() => Promise.resolve([...background.states.values()])),
    syncNow: () => background.inTurn(() => background.syncAll()),
    cancelSync({ id }) {
      background.cancelImport(id);
      return background.inTurn(() => background.stop(id));
    },
    async importSources({ sources }) {
      if (sources.includes('-'))
        throw new Refusal({
          code: 'bad-source',
          message: 'The window cannot read standard input.',
          next: 'Run `applique sync -` first.',
        });
      return background.runImport(importId(sources), (signal) =>
        withArrival(context, sources, (onMail) => readSources(context, sources, { signal, onMail })),
      );
    },
    importFile: ({ name, base64 }) =>
      background.runImport(name, (signal) =>
        withArrival(context, [], (onMail) =>
          readUpload(context, name, Readable.from([Buffer.from(base64, 'base64')]), { signal, onMail }),
        ),
      ),
  };
}
