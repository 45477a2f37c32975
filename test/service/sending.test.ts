import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { useDovecot } from '../imap/mailbox';
import { composeTopic, openWindowService, topicRepository } from '../support/composing';
import { haveDovecot } from '../support/dovecot';
import { headerOf, startListServer } from '../support/list-server';
import { scratchFolder } from '../support/scratch';

async function ready(options = {}) {
  const composing = await composeTopic();
  const server = await startListServer(options);
  server.configure(composing.repository);
  const headers = (name) => server.mails.map(({ raw }) => headerOf(raw, name));
  return {
    ...composing,
    server,
    headers,
    numbers: () =>
      headers('Subject')
        .map((one) => one[7])
        .join(''),
  };
}

const deliveries = async (series) => (await series.preview()).mails.map(({ delivery }) => delivery);

test('a series goes in order, threaded and dated a second apart, and only once', async () => {
  const { series, server, headers, numbers, call } = await ready();
  await series.edit({ recipients: [{ address: 'nobody@example.org', field: 'bcc' }] });
  await call('checkDraft', { draftId: series.draftId });
  expect(server.mails).toEqual([]);
  await series.send();

  expect(numbers()).toBe('0123');
  expect(server.mails[3]).toMatchObject({
    from: 'mara@example.org',
    to: ['list@example.org', 'ada@example.org', 'kim@example.org', 'stable@example.org'],
  });
  expect(headers('In-Reply-To')).toEqual([undefined, ...Array(3).fill(headers('Message-Id')[0])]);
  expect(headers('Date').map((date) => Date.parse(date) - Date.parse(headers('Date')[0]))).toEqual([
    0, 1000, 2000, 3000,
  ]);
  expect(await series.preview(2)).toMatchObject({
    refused: ['nobody@example.org'],
    shown: { raw: server.mails[2].raw },
  });
  await expect(series.send()).rejects.toMatchObject({ code: 'draft-locked' });
  await expect(series.edit({ body: 'Late' })).rejects.toMatchObject({ code: 'draft-locked' });
});

test('what has changed since the last look is not sent', async () => {
  const { series, server, repository } = await ready();
  const { edition } = await series.preview();
  repository.git('branch', '-f', 'topic', 'topic~1');
  await expect(series.send({ edition })).rejects.toMatchObject({ code: 'draft-changed' });
  expect(server.mails).toEqual([]);
});

test('after a refusal and a restart, the rest go as they were fixed, though the branch is gone', async () => {
  const { series, server, repository, context, home, numbers } = await ready({
    onMail: (n) => (n === 3 ? 'refuse' : undefined),
  });
  await expect(series.send()).rejects.toMatchObject({ code: 'not-sent' });
  const fixed = (await series.preview(2)).shown.raw;
  await context.close();
  repository.git('branch', '-D', 'topic');

  const again = openWindowService(home).draft(series.draftId);
  expect(await again.read()).toMatchObject({ status: 'interrupted', problem: { code: 'not-sent' } });
  expect(await deliveries(again)).toEqual(['sent', 'sent', 'waiting', 'waiting']);
  await again.send();
  expect(numbers()).toBe('0123');
  expect(server.mails[2].raw).toBe(fixed);
  expect(await again.read()).toMatchObject({ status: 'sent', problem: null });
});

test('if the first mail is refused, the draft can be edited as before', async () => {
  const { series } = await ready({ onMail: () => 'refuse' });
  await expect(series.send()).rejects.toMatchObject({ code: 'not-sent' });
  expect(await series.read()).toMatchObject({ status: 'editing', posted: false });
});

test.each([
  [true, '0123'],
  [false, '01123'],
])('a mail with no answer waits for the user, who says arrived: %s', async (arrived, expected) => {
  const { series, call, numbers } = await ready({ onMail: (n) => (n === 2 ? 'cut' : undefined) });
  await expect(series.send()).rejects.toMatchObject({ code: 'send-unknown' });
  await expect(series.send()).rejects.toMatchObject({ code: 'send-unknown' });
  expect(numbers()).toBe('01');
  await call('settleDelivery', { draftId: series.draftId, arrived });
  await series.send();
  expect(numbers()).toBe(expected);
});

test('a crash while a mail is on its way leaves that mail unknown', async () => {
  const crashed = scratchFolder();
  const { series, home } = await ready({
    onMail: (n) => void (n === 2 && fs.cpSync(home, crashed, { recursive: true })),
  });
  await series.send();
  const after = openWindowService(crashed).draft(series.draftId);
  expect(await deliveries(after)).toEqual(['sent', 'unknown', 'waiting', 'waiting']);
  expect((await after.read()).status).toBe('interrupted');
});

test('stopping lets the mail on its way finish, and giving up frees the draft', async () => {
  const { series, call, numbers } = await ready({
    onMail: () => call('stopSending', { draftId: series.draftId }),
  });
  await expect(series.send()).rejects.toMatchObject({ code: 'cancelled' });
  expect(numbers()).toBe('0');
  await call('abandonSending', { draftId: series.draftId });
  expect((await series.read()).status).toBe('editing');
});

test('two windows that send one draft at once double no mail', async () => {
  const { series, home, numbers } = await ready();
  await Promise.allSettled([series.send(), openWindowService(home).draft(series.draftId).send()]);
  expect(numbers()).toMatch(/^0(1(23?)?)?$/);
});

test('where the server replaces the first Message-ID, the rest are threaded under the new one', async () => {
  const { series, headers } = await ready({
    onMail: (n) => `2.0.0 OK <new${n}@example.prod.outlook.com>`,
  });
  await series.send();
  expect(headers('In-Reply-To').slice(1)).toEqual(Array(3).fill('<new1@example.prod.outlook.com>'));
});

test('a missing password is asked for, and git’s is not given to another server', async () => {
  const { series, repository, call, numbers } = await ready({ password: 'right' });
  const { draftId } = series;
  repository.git('config', 'sendemail.smtpUser', 'mara');
  await expect(series.send()).rejects.toMatchObject({ code: 'needs-password' });
  repository.git('config', 'sendemail.smtpPass', 'right');
  const other = await startListServer({ password: 'right' });
  const server = { ...(await call('getSmtpServer', { draftId })).server, port: other.port };
  await expect(call('setSmtpServer', { draftId, server, password: null })).rejects.toMatchObject({
    code: 'needs-password',
  });

  await call('setSmtpServer', { draftId, server, password: 'right' });
  await series.send();
  expect([numbers(), other.mails.length]).toEqual(['', 4]);
});

describe.runIf(haveDovecot())('with an account', () => {
  const dovecot = useDovecot();

  async function addAccount(call, name) {
    const settings = { name, server: dovecot.server.serverSettings(name), folders: ['INBOX'], since: null };
    return (await call('saveAccount', { accountId: null, settings, password: null })).id;
  }

  test('a crash before the copies are in Sent is told of, and they can still be made', async () => {
    const crashed = scratchFolder();
    const { series, call, home, context } = await ready();
    const accountId = await addAccount(call, 'crash');
    const { read } = context.store;
    // The first look at the accounts after the last mail is the start of filing.
    async function accounts() {
      if ((await read.draft(series.draftId)).sentCount < 4) return read.accounts();
      fs.cpSync(home, crashed, { recursive: true });
      throw new Error('the power is off');
    }
    const watched = new Proxy(read, { get: (_, name) => (name === 'accounts' ? accounts : read[name]) });
    vi.spyOn(context.store, 'read', 'get').mockReturnValue(watched);
    await series.send({ accountId });

    const window = openWindowService(crashed);
    const { read: readDraft, draftId } = window.draft(series.draftId);
    expect(await readDraft()).toMatchObject({ status: 'sent', problem: { code: 'not-filed' } });
    await window.call('copyToSent', { draftId, accountId });
    expect((await readDraft()).problem).toBe(null);
    expect(await dovecot.server.contents('crash', 'Gone')).toHaveLength(4);
  });

  test('applique draft saves with the account that logs in as the committer', async () => {
    const { call, home } = openWindowService();
    for (const name of ['other', 'mara@example.org']) await addAccount(call, name);
    const env = { APPLIQUE_HOME: home, APPLIQUE_IMAP_PASSWORD: dovecot.server.password };
    const repository = topicRepository();
    expect(repository.runApplique(['draft', 'main..topic'], { env }).stdout).toContain('Saved 3 drafts');
    expect(await dovecot.server.contents('mara@example.org', 'Unfinished')).toHaveLength(3);
    const stranger = { ...env, GIT_COMMITTER_EMAIL: 'nobody@example.org' };
    expect(repository.runApplique(['draft', 'main..topic'], { env: stranger }).stderr).toContain(
      'several accounts',
    );
  });

  test('saving again replaces the drafts, and sending moves them to Sent', async () => {
    const { series, call, server } = await ready();
    const accountId = await addAccount(call, 'mara');
    const save = (to = accountId) =>
      call('saveToDrafts', { draftId: series.draftId, accountId: to, acceptAltered: false });
    const inFolder = async (name) =>
      (await dovecot.server.contents('mara', name)).map(({ raw }) => raw.replaceAll('\r\n', '\n'));

    await save(await addAccount(call, 'wrong'));
    expect(await save()).toEqual({ folder: 'Unfinished', rewraps: false });
    expect(await dovecot.server.contents('wrong', 'Unfinished')).toEqual([]);
    await series.edit({ version: 2 });
    await save();
    expect((await inFolder('Unfinished')).map((raw) => headerOf(raw, 'Subject').slice(7, 13))).toEqual([
      'v2 0/3',
      'v2 1/3',
      'v2 2/3',
      'v2 3/3',
    ]);

    await series.send({ accountId });
    expect(await inFolder('Gone')).toEqual(server.mails.map(({ raw }) => raw));
    expect(await inFolder('Unfinished')).toEqual([]);
  });
});
