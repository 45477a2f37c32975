import { once } from 'node:events';
import { SMTPServer } from 'smtp-server';
import { afterEach, expect, test } from 'vitest';
import { SmtpSession } from '../../electron/mail/smtp';
import { makeCertificate } from '../support/certificate';
import { startProxy } from '../support/cutting-proxy';
import { freePort } from '../support/dovecot';

const certificate = makeCertificate();
const raw = `Subject: one\n\n.\n..two dots\ntrailing space \ncaf\xe9\n${'x'.repeat(990)}\n`;
const mail = { from: 'ada@example.org', to: ['list@example.org'], raw };
const stops = [];
afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));

async function startServer(options = {}) {
  const seen = { logins: [], mails: [] };
  const server = new SMTPServer({
    key: certificate.key,
    cert: certificate.cert,
    authMethods: ['PLAIN', 'XOAUTH2'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth({ password, accessToken }, session, done) {
      seen.logins.push(password ?? `token ${accessToken}`);
      if ((password ?? accessToken) === 'right') done(null, { user: 'ada' });
      else if (accessToken) done(null, { data: { status: '401' } });
      else done(new Error('Wrong password'));
    },
    onRcptTo: ({ address }, session, done) =>
      done(address.startsWith('nobody') ? new Error('No such user') : null),
    async onData(stream, session, done) {
      const text = Buffer.concat(await stream.toArray()).toString('latin1');
      if (text.includes('Subject: spam')) return done(new Error('Looks like spam'));
      seen.mails.push(text);
      done(null, 'Queued');
    },
    ...options,
  });
  server.on('error', () => undefined);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  stops.push(() => new Promise((resolve) => server.close(resolve)));
  return { ...seen, port: server.server.address().port };
}

async function open(port, changes = {}, secret = 'right') {
  const login = { user: 'ada', login: 'password', command: '', fingerprint: null };
  const session = await SmtpSession.open(
    { host: '127.0.0.1', port, security: 'none', ...login, ...changes },
    secret,
  );
  stops.push(() => session.close());
  return session;
}

const refusal = (code) => ({ problem: { code } });

test('mails arrive in order with their own bytes, and a refused recipient is named', async () => {
  const server = await startServer();
  const session = await open(server.port);
  expect(await session.send(mail)).toEqual({ outcome: 'sent', refusedRecipients: [], newMessageId: null });
  const second = { ...mail, to: ['nobody@example.org', 'list@example.org'], raw: 'Subject: two\n\nhello\n' };
  expect(await session.send(second)).toMatchObject({
    outcome: 'sent',
    refusedRecipients: ['nobody@example.org'],
  });
  expect(server.mails).toEqual([raw, second.raw].map((text) => text.replaceAll('\n', '\r\n')));
});

test.each(['tls', 'starttls'])(
  'over %s, a self-signed server gets the password only once it is pinned',
  async (security) => {
    const server = await startServer({ secure: security === 'tls' });
    await expect(open(server.port, { security })).rejects.toMatchObject(refusal('untrusted-certificate'));
    await expect(open(server.port, { security, fingerprint: 'AB'.repeat(32) })).rejects.toMatchObject(
      refusal('untrusted-certificate'),
    );
    expect(server.logins).toEqual([]);
    const session = await open(server.port, { security, fingerprint: certificate.fingerprint });
    expect(await session.send(mail)).toMatchObject({ outcome: 'sent' });
  },
);

test('a server that does not offer STARTTLS gets no password', async () => {
  const server = await startServer({ disabledCommands: ['STARTTLS'] });
  await expect(open(server.port, { security: 'starttls' })).rejects.toMatchObject(refusal('no-tls'));
  expect(server.logins).toEqual([]);
});

test('a password goes in clear only to a host that is plainly loopback', async () => {
  const server = await startServer();
  // This spelling would reach our own server, were it let through.
  await expect(open(server.port, { host: '::ffff:127.0.0.1' })).rejects.toMatchObject(refusal('clear-text'));
  expect(server.logins).toEqual([]);
});

test('a wrong password, a wrong token and a closed port are told apart', async () => {
  const server = await startServer();
  await expect(open(server.port, {}, 'wrong')).rejects.toMatchObject(refusal('wrong-password'));
  await expect(open(server.port, { login: 'xoauth2' }, 'stale')).rejects.toThrow('refused the token');
  await expect(open(await freePort())).rejects.toThrow('the connection was refused');
  await open(server.port, { login: 'xoauth2' });
  expect(server.logins).toEqual(['wrong', 'token stale', 'token right']);
});

test.each([
  ['refuses every recipient', { to: ['nobody@example.org'] }, 'No such user'],
  ['refuses the text', { raw: 'Subject: spam\n\nhello\n' }, 'Looks like spam'],
  ['would have to change a CR', { raw: 'Subject: dos\n\n+line\r\n' }, 'CR or NUL'],
])('a mail is "not sent" when the server %s', async (_, changes, words) => {
  const server = await startServer();
  const delivery = await (await open(server.port)).send({ ...mail, ...changes });
  expect(delivery).toMatchObject({
    outcome: 'not-sent',
    problem: { message: expect.stringContaining(words) },
  });
  expect(server.mails).toEqual([]);
});

test.each([
  ['before the text', 'client', /RCPT TO/, 'not-sent', 0],
  ['after the text, before the answer', 'server', /Queued/, 'unknown', 1],
])('a connection cut %s', async (_, side, pattern, outcome, arrived) => {
  const server = await startServer();
  const proxy = await startProxy(server.port);
  stops.push(proxy.stop);
  proxy.cutWhen = (from, text) => from === side && pattern.test(text);
  const session = await open(proxy.port);
  expect(await session.send(mail)).toMatchObject({ outcome });
  expect(await session.send(mail)).toMatchObject({ outcome: 'not-sent' });
  expect(server.mails).toHaveLength(arrived);
});
