import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { connectImap } from '../../electron/mail/imap/connect';
import { freePort, haveDovecot } from '../support/dovecot';
import { runApplique, runGit } from '../support/programs';
import { scratchFolder } from '../support/scratch';
import { patchMail, refusal, useDovecot, useProxy } from './mailbox';

function sync(args, env = {}) {
  return runApplique(['sync', ...args], { env: { APPLIQUE_HOME: scratchFolder(), ...env } });
}

describe.runIf(haveDovecot())('logging in', () => {
  const dovecot = useDovecot({ tls: true });
  const connect = (user, changes) =>
    connectImap(dovecot.server.serverSettings(user, changes), dovecot.server.password);

  test.each(['tls', 'starttls'])(
    'over %s, a self-signed server gets the password only once it is pinned',
    async (security) => {
      const { server } = dovecot;
      const place = { security, port: security === 'tls' ? server.tlsPort : server.port };
      await expect(connect('stranger', place)).rejects.toThrow('is not trusted: it is self-signed');
      await expect(connect('stranger', { ...place, fingerprint: 'AB'.repeat(32) })).rejects.toThrow(
        'not the one that you chose',
      );
      const client = await connect(security, {
        ...place,
        fingerprint: server.certificate.fingerprint.toLowerCase(),
      });
      expect(client.secureConnection).toBe(true);
      client.close();
      await expect.poll(() => server.log()).toContain(`user=<${security}>`);
      expect(server.log()).not.toContain('stranger');
    },
  );

  test('a certificate that an authority vouches for needs no pin, but must be for that host', async () => {
    const { server } = dovecot;
    server.load('trusted', [patchMail('one')]);
    const env = { NODE_EXTRA_CA_CERTS: server.certificate.certFile };
    expect(sync([`imaps://trusted@127.0.0.1:${server.tlsPort}`], env)).toMatchObject({
      code: 0,
      stdout: '1 new mail\n',
    });
    expect(sync([`imaps://trusted@[::ffff:127.0.0.1]:${server.tlsPort}`], env).stderr).toContain(
      'it is for another host',
    );
  });

  test('an untrusted certificate is named with its fingerprint, which the URL then takes', () => {
    const { tlsPort, certificate } = dovecot.server;
    const url = `imaps://pin@127.0.0.1:${tlsPort}/INBOX`;
    expect(sync([url], { NODE_TLS_REJECT_UNAUTHORIZED: '0' })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(certificate.fingerprint),
    });
    expect(sync([`${url}?fingerprint=${certificate.fingerprint}`]).code).toBe(0);
  });

  test('a password goes in clear only to a host that is plainly loopback', async () => {
    const proxy = await useProxy(dovecot.server.port);
    // This spelling would reach our own server, were it let through.
    await expect(connect('clear', { host: '::ffff:127.0.0.1', port: proxy.port })).rejects.toMatchObject(
      refusal('clear-text'),
    );
    expect(proxy.connections).toBe(0);
  });

  test('a connection lost during the login is not taken for a wrong password', async () => {
    const proxy = await useProxy(dovecot.server.port);
    proxy.cutWhen = (_, text) => text.includes('AUTHENTICATE');
    await expect(connect('lost', { port: proxy.port })).rejects.toMatchObject(refusal('unreachable'));
  });

  test('each failure of `applique sync` names its cause', async () => {
    const { server } = dovecot;
    const said = (url, env = {}) => {
      const { code, stderr } = sync([url], env);
      return `${code} ${stderr}`;
    };
    expect(said(server.url('ada'), { APPLIQUE_IMAP_PASSWORD: 'guess' })).toMatch(
      /^1 error: 127.0.0.1:\d+ refused the password for ada/,
    );
    expect(said(server.url('ada'), { APPLIQUE_IMAP_PASSWORD: '' })).toMatch(
      /^1 error: No password is known for ada/,
    );
    expect(said(server.url('ada', 'INBOX', await freePort()))).toMatch(
      /^1 error: Could not connect to .*: the connection was refused/,
    );
    expect(said(server.url('ada', 'Nowhere'))).toMatch(
      /^1 error: .* has no folder 'Nowhere'.\nhint: .*INBOX, Gone/,
    );
    expect(said(server.url('ada').replace('imap:', 'imaps:'))).toMatch(/^1 error: .* did not start TLS/);
  });

  test('the password may come from git credential', () => {
    const { server } = dovecot;
    const file = path.join(scratchFolder(), 'credentials');
    const env = {
      APPLIQUE_IMAP_PASSWORD: '',
      GIT_CONFIG_COUNT: '1',
      GIT_CONFIG_KEY_0: 'credential.helper',
      GIT_CONFIG_VALUE_0: `store --file=${file}`,
    };
    const input = `protocol=imap\nhost=127.0.0.1:${server.port}\nusername=kept\npassword=${server.password}\n`;
    runGit(['credential', 'approve'], { input, env });
    expect(sync([server.url('kept')], env)).toMatchObject({ code: 0, stderr: '' });
    expect(sync([server.url('other')], env).stderr).toContain('No password is known');
  });
});

describe.runIf(haveDovecot())('a server without TLS', () => {
  const dovecot = useDovecot();

  test('gets no password where STARTTLS is due', async () => {
    const { server } = dovecot;
    const proxy = await useProxy(server.port);
    const settings = server.serverSettings('ada', { security: 'starttls', port: proxy.port });
    await expect(connectImap(settings, server.password)).rejects.toMatchObject(refusal('no-tls'));
    expect(proxy.sent).not.toMatch(/AUTHENTICATE|LOGIN/);
  });
});
