import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { foldersToSync } from '../../electron/service/sync/accounts';
import { accountHandlers } from '../../electron/service/sync/handlers';
import { readSources } from '../../electron/service/sync/read-sources';
import { haveDovecot } from '../support/dovecot';
import { runApplique } from '../support/programs';
import { scratchFolder } from '../support/scratch';
import { patchMail, refusal, useDovecot, useProxy, useStore } from './mailbox';

const soon = (look) => expect.poll(look, { timeout: 20_000, interval: 25 });
const keychain = { seal: (secret) => btoa(secret), unseal: (sealed) => atob(sealed) };

function openWindow({ pollMs = 600_000, ...options } = {}) {
  const store = useStore(options);
  const api = accountHandlers(store.context, pollMs);
  const add = (server, password, folders = ['INBOX'], accountId = null) =>
    api.saveAccount({ accountId, settings: { name: server.user, server, folders, since: null }, password });
  const phases = async () => (await api.listSyncStates({})).map(({ phase }) => phase);
  return { ...store, api, add, phases };
}

/** A command that prints `secret`, and counts its runs. */
function secretCommand(secret) {
  const script = path.join(scratchFolder(), 'secret.cjs');
  fs.writeFileSync(
    script,
    `require('fs').appendFileSync(__filename + '.runs', 'x'); console.log('${secret}\\nlogin: ada')`,
  );
  return { command: `"${process.execPath}" "${script}"`, runs: () => fs.statSync(`${script}.runs`).size };
}

describe.runIf(haveDovecot())('accounts', () => {
  const dovecot = useDovecot({ tls: true });
  beforeAll(() => void delete process.env.APPLIQUE_IMAP_PASSWORD);

  test('a probe offers an unknown certificate for trust, and then lists the folders', async () => {
    const { server } = dovecot;
    const { api } = openWindow();
    const probe = (fingerprint) =>
      api.probeAccount({
        accountId: null,
        server: server.serverSettings('probe', { security: 'starttls', fingerprint }),
        password: server.password,
      });
    const { fingerprint } = server.certificate;
    expect(await probe(null)).toEqual({
      outcome: 'untrusted-certificate',
      fingerprint,
      subject: 'CN=mail.example.org',
      reason: 'it is self-signed',
    });
    expect((await probe(fingerprint)).folders).toContainEqual({ path: 'Gone', specialUse: '\\Sent' });
  });

  test('several accounts and folders are kept live through IDLE, and read marks go out at once', async () => {
    const { server } = dovecot;
    server.load('one', [patchMail('a')]);
    server.load('one', [patchMail('b')], { folder: 'list' });
    server.load('two', [patchMail('c')]);
    const window = openWindow();
    await window.add(server.serverSettings('one'), server.password, ['INBOX', 'list']);
    await window.add(server.serverSettings('two'), server.password);
    await soon(window.phases).toEqual(['live', 'live']);
    expect(await window.subjects()).toEqual(['a', 'b', 'c']);
    await server.deliver('one', [patchMail('d')], { folder: 'list' });
    await server.asUser('two', (client) => client.messageDelete('1'));
    await soon(window.subjects).toEqual(['a', 'b', 'd']);
    await window.inbox.markRead({ seriesIds: [await window.idOf('a')], read: true });
    await soon(async () => (await server.contents('one'))[0].flags.has('\\Seen')).toBe(true);
  });

  test('an account that goes offline stays readable, and comes back by itself', async () => {
    const { server } = dovecot;
    server.load('away', [patchMail('before')]);
    const window = openWindow();
    await window.add(server.serverSettings('away'), server.password);
    await soon(window.phases).toEqual(['live']);
    await server.stop();
    await soon(window.phases).toEqual(['offline']);
    expect(await window.subjects()).toEqual(['before']);
    server.load('away', [patchMail('meanwhile')]);
    await server.launch();
    await soon(window.subjects).toEqual(['before', 'meanwhile']);
    await server.deliver('away', [patchMail('then')]);
    await soon(window.subjects).toContain('then');
  });

  test('an IDLE that stalls without a sign is stood in for by polling, and then replaced', async () => {
    const { server } = dovecot;
    server.load('stall', [patchMail('before')]);
    const proxy = await useProxy(server.port);
    const window = openWindow({ pollMs: 100 });
    await window.add(server.serverSettings('stall', { port: proxy.port }), server.password);
    await soon(proxy.stallIdlers).toBe(1);
    proxy.sent = '';
    await server.deliver('stall', [patchMail('then')]);
    await soon(window.subjects).toEqual(['before', 'then']);
    await soon(() => proxy.sent).toMatch(/ IDLE\r/);
  });

  test('a missing folder is reported, and the others still sync', async () => {
    const { server } = dovecot;
    server.load('gap', [patchMail('a')]);
    const window = openWindow();
    await window.add(server.serverSettings('gap'), server.password, ['Nowhere', 'INBOX']);
    await soon(() => window.api.listSyncStates({})).toMatchObject([
      { phase: 'failed', ...refusal('folder-missing') },
    ]);
    expect(await window.subjects()).toEqual(['a']);
  });

  test('a wrong password is tried once, and without a keychain the right one is never written down', async () => {
    const { server } = dovecot;
    const proxy = await useProxy(server.port);
    const window = openWindow();
    const { id } = await window.add(server.serverSettings('typo', { port: proxy.port }), 'guess');
    await soon(window.phases).toEqual(['needs-password']);
    expect(proxy.connections).toBe(1);
    await window.api.givePassword({ accountId: id, password: server.password });
    await soon(window.phases).toEqual(['live']);
    const { home } = window.context;
    for (const file of fs.readdirSync(home))
      expect(fs.readFileSync(path.join(home, file), 'latin1')).not.toContain(server.password);
    await window.context.close();
    await soon(openWindow({ home }).phases).toEqual(['needs-password']);
  });

  test('a keychain keeps the password for the next start, and for that server alone', async () => {
    const { server } = dovecot;
    const first = openWindow({ keychain });
    const account = await first.add(server.serverSettings('kept'), server.password);
    await first.context.close();
    const window = openWindow({ home: first.context.home, keychain });
    await soon(window.phases).toEqual(['live']);
    expect(await window.api.listAccounts({})).toEqual({ accounts: [account], keychain: true });
    expect(Object.keys(account).sort()).toEqual(['folders', 'id', 'name', 'server', 'since']);
    const elsewhere = await useProxy(server.port);
    const moved = server.serverSettings('kept', { port: elsewhere.port });
    await expect(
      window.api.probeAccount({ accountId: account.id, server: moved, password: null }),
    ).rejects.toMatchObject(refusal('needs-password'));
    await window.add(moved, null, ['INBOX'], account.id);
    await soon(window.phases).toEqual(['needs-password']);
    expect(elsewhere.connections).toBe(0);
  });

  test('a token command runs for each connection, and a password command once', async () => {
    const { server } = dovecot;
    const [token, password] = [secretCommand(server.password), secretCommand(server.password)];
    const window = openWindow();
    await window.add(server.serverSettings('token', { login: 'xoauth2', command: token.command }), null);
    await window.add(
      server.serverSettings('pass', { login: 'password-command', command: password.command }),
      null,
    );
    await soon(
      () => server.log().match(/Login: user=<(token>, method=XOAUTH2|pass>, method=PLAIN)/g)?.length,
    ).toBe(4);
    expect([token.runs(), password.runs()]).toEqual([2, 1]);
  });

  test('`applique sync` syncs each account beside an open window, and a URL borrows its login', async () => {
    const { server } = dovecot;
    server.load('cli', [patchMail('a')]);
    const window = openWindow();
    await window.add(server.serverSettings('broken', { login: 'password-command', command: 'exit 3' }), null);
    const { id } = await window.add(
      server.serverSettings('cli', {
        login: 'password-command',
        command: secretCommand(server.password).command,
      }),
      null,
    );
    await soon(window.phases).toEqual(['failed', 'live']);
    await window.api.cancelSync({ id });
    server.load('cli', [patchMail('b')]);
    const env = { APPLIQUE_HOME: window.context.home };
    expect(runApplique(['sync'], { env })).toMatchObject({
      code: 1,
      stdout: 'cli: 1 new mail\n',
      stderr: expect.stringContaining('broken: The command `exit 3` failed with exit code 3'),
    });
    const throwaway = useStore({ home: window.context.home, throwawayStore: true });
    expect(await readSources(throwaway.context, [server.url('cli')])).toMatchObject({ added: 2 });
    await window.api.removeAccount({ accountId: id });
    expect(await window.subjects()).toEqual(['a', 'b']);
    expect(await window.phases()).toEqual(['failed']);
  });

  test('without IDLE, polling finds new mail', async () => {
    const { server } = dovecot;
    server.settings = 'imap_capability = IMAP4rev1 SPECIAL-USE';
    await server.restart();
    const window = openWindow({ pollMs: 100 });
    await window.add(server.serverSettings('poll'), server.password);
    await soon(window.phases).toEqual(['live']);
    server.load('poll', [patchMail('late')]);
    await soon(window.subjects).toEqual(['late']);
  });

  test('on a server that says it is Gmail, the folder flagged as Sent is read as well', async () => {
    const { server } = dovecot;
    server.settings = 'imap_capability = +X-GM-EXT-1';
    await server.restart();
    expect(await server.asUser('gmail', (client) => foldersToSync(client, ['list']))).toEqual([
      'list',
      'Gone',
    ]);
  });
});
