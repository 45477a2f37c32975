import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { readSources } from '../../electron/service/sync/read-sources';
import { haveDovecot } from '../support/dovecot';
import { scratchFolder } from '../support/scratch';
import { numbered, patchMail, patchMails, refusal, useDovecot, useProxy, useStore } from './mailbox';

const reply = (name) =>
  `From: Bo <bo@example.org>\nMessage-ID: <re-${name}@example.org>\nIn-Reply-To: <${name}@example.org>\nSubject: Re: [PATCH] ${name}\n\nThanks.\n`;

describe.runIf(haveDovecot()).each([
  ['QRESYNC', '', /VANISHED/],
  ['CONDSTORE alone', 'imap_capability = IMAP4rev1 ENABLE CONDSTORE', /CHANGEDSINCE \d+\)/],
  ['no extension', 'imap_capability = IMAP4rev1', /UID SEARCH SEEN/],
])('a server with %s', (_, settings, flagCommand) => {
  const dovecot = useDovecot({ settings });

  async function setUp(user, mails) {
    const { server } = dovecot;
    server.load(user, mails);
    const proxy = await useProxy(server.port);
    const store = useStore();
    const sync = (suffix = '', folder = 'INBOX') =>
      readSources(store.context, [server.url(user, folder, proxy.port) + suffix]);
    return { server, proxy, store, sync };
  }

  test('each mail is fetched once, newest first, and nothing on the server changes', async () => {
    const { server, proxy, store, sync } = await setUp('first', patchMails(numbered(100)));
    expect(await sync()).toEqual({ added: 100, known: 0, setAside: 0 });
    expect(proxy.received.indexOf('<p100@')).toBeLessThan(proxy.received.indexOf('<p1@'));
    expect(await sync()).toEqual({ added: 0, known: 0, setAside: 0 });
    await server.deliver('first', [patchMail('late')]);
    expect(await sync()).toEqual({ added: 1, known: 0, setAside: 0 });
    expect(await store.subjects()).toEqual([...numbered(100), 'late'].sort());
    expect(proxy.sent).not.toMatch(/ (SELECT|STORE|EXPUNGE|MOVE|CLOSE)\b|BODY\[/);
    expect((await server.contents('first')).filter(({ flags }) => !flags.has('\\Seen'))).toHaveLength(101);
  });

  test('expunged mail goes, the newest and the last too, unless a file also gave it', async () => {
    const { server, store, sync } = await setUp('expunge', patchMails(numbered(4)));
    await sync();
    const file = path.join(scratchFolder(), 'p1.eml');
    fs.writeFileSync(file, patchMail('p1'));
    await readSources(store.context, [file]);
    await server.asUser('expunge', (client) => client.messageDelete('2,4'));
    await sync();
    expect(await store.subjects()).toEqual(['p1', 'p3']);
    await server.asUser('expunge', (client) => client.messageDelete('1:*'));
    await sync();
    expect(await store.subjects()).toEqual(['p1']);
  });

  test('read marks travel both ways', async () => {
    const names = ['a', 'b', 'c'];
    const { server, proxy, store, sync } = await setUp('seen', names.map(reply));
    server.load('seen', patchMails(names), { seen: true });
    await server.asUser('seen', (client) => client.messageFlagsAdd('1', ['\\Seen']));
    await sync();
    expect(await store.unread()).toEqual(['b', 'c']);
    await server.asUser('seen', (client) => client.messageFlagsRemove('1', ['\\Seen']));
    await server.asUser('seen', (client) => client.messageFlagsAdd('2', ['\\Seen']));
    await store.inbox.markRead({ seriesIds: [await store.idOf('c')], read: true });
    await sync();
    expect(proxy.sent).toMatch(flagCommand);
    expect(await store.unread()).toEqual(['a']);
    const seenThere = async () =>
      (await server.contents('seen')).slice(0, 3).map(({ flags }) => flags.has('\\Seen'));
    expect(await seenThere()).toEqual([false, true, true]);
    await store.inbox.markRead({ seriesIds: [await store.idOf('b')], read: false });
    await sync();
    expect(await seenThere()).toEqual([false, false, true]);
  });

  test('a starting date leaves older mail out, until it is moved back', async () => {
    const { server, store, sync } = await setUp('since', []);
    server.load('since', [patchMail('old')], { date: new Date('2020-03-01T12:00Z') });
    server.load('since', [patchMail('midnight')], { date: new Date('2020-03-02T00:00Z') });
    await sync('?since=2020-03-02');
    expect(await store.subjects()).toEqual(['midnight']);
    await sync('?since=2020-01-01');
    await sync('?since=2020-06-01');
    expect(await store.subjects()).toEqual(['midnight', 'old']);
  });

  // CONDSTORE is used only from a checkpoint on. The syncs below start without one, as on a server that lacks it.
  if (settings.includes('CONDSTORE')) return;

  test('a changed UIDVALIDITY loses and doubles nothing, keeps states, and marks the right mail', async () => {
    const { server, store, sync } = await setUp('validity', [...patchMails(numbered(3)), reply('p2')]);
    await sync();
    await store.inbox.setState({ seriesIds: [await store.idOf('p2')], state: 'waiting' });
    await store.inbox.markRead({ seriesIds: [await store.idOf('p2')], read: true });
    await server.asUser('validity', (client) => client.messageDelete('1'));
    server.load('validity', [patchMail('p4')]);
    server.renumber('validity');
    expect(await sync()).toEqual({ added: 1, known: 3, setAside: 0 });
    expect(await store.mailCount()).toBe(5);
    expect(await store.inbox.getSeries({ seriesId: await store.idOf('p2') })).toMatchObject({
      state: 'waiting',
      unreadCount: 0,
    });
    const marks = (await server.contents('validity')).map(({ raw, flags }) => [
      raw.includes('p2'),
      flags.has('\\Seen'),
    ]);
    expect(marks.sort()).toEqual([
      [false, false],
      [false, false],
      [true, true],
      [true, true],
    ]);
  });

  test('a connection cut again and again in mid-fetch costs no mail, and none is fetched twice', async () => {
    const { proxy, store, sync } = await setUp('cut', patchMails(numbered(150), 100));
    let passed = 0;
    proxy.cutWhen = (from, text) => from === 'server' && (passed += text.length) > 200_000 && !(passed = 0);
    expect(await sync()).toEqual({ added: 150, known: 0, setAside: 0 });
    expect(proxy.connections).toBeGreaterThan(2);
    expect(await store.subjects()).toEqual(numbered(150).sort());
  });
});

describe.runIf(haveDovecot())('a sync', () => {
  const dovecot = useDovecot();

  test('goes on when the server is restarted under it', async () => {
    const { server } = dovecot;
    server.load('restart', patchMails(numbered(200)));
    const proxy = await useProxy(server.port);
    let restarted = null;
    proxy.cutWhen = (_, text) =>
      !restarted && text.includes('UID FETCH 9:') && (restarted = server.restart());
    const store = useStore();
    expect(await readSources(store.context, [server.url('restart', 'INBOX', proxy.port)])).toMatchObject({
      added: 200,
      known: 0,
    });
    expect(restarted).not.toBeNull();
  });

  test('that was cancelled keeps what it had, and the next fetches only the rest', async () => {
    const { server } = dovecot;
    server.load('cancel', patchMails(numbered(200)));
    const proxy = await useProxy(server.port);
    const cancel = new AbortController();
    proxy.cutWhen = (_, text) => text.includes('UID FETCH 9:') && cancel.abort();
    const { context, mailCount } = useStore();
    const url = server.url('cancel', 'INBOX', proxy.port);
    await expect(readSources(context, [url], { signal: cancel.signal })).rejects.toMatchObject(
      refusal('cancelled'),
    );
    expect(await mailCount()).toBe(64);
    expect(await readSources(context, [url])).toEqual({ added: 136, known: 0, setAside: 0 });
  });

  test('with nothing new asks for no list of mail', async () => {
    const { server } = dovecot;
    server.load('quiet', patchMails(numbered(3)));
    const proxy = await useProxy(server.port);
    const { context } = useStore();
    const sync = () => readSources(context, [server.url('quiet', 'INBOX', proxy.port)]);
    await sync();
    proxy.sent = '';
    await sync();
    expect(proxy.sent).toMatch(/EXAMINE/);
    expect(proxy.sent).not.toMatch(/SEARCH|FETCH/);
  });

  test('keeps a mail that two folders show once, until both have lost it', async () => {
    const { server } = dovecot;
    const folders = ['INBOX', 'lists/bücher & co'];
    for (const folder of folders) server.load('labels', [patchMail('both')], { folder });
    const { context, mailCount } = useStore();
    const sync = () =>
      readSources(
        context,
        folders.map((folder) => server.url('labels', folder)),
      );
    expect(await sync()).toEqual({ added: 1, known: 1, setAside: 0 });
    for (const [index, folder] of folders.entries()) {
      await server.asUser('labels', (client) => client.messageDelete('1'), folder);
      await sync();
      expect(await mailCount()).toBe(1 - index);
    }
  });

  test('keeps the CRs and Latin-1 bytes that a transfer encoding protects', async () => {
    const [head, body] = patchMail('dos').replace('+dos\n', '+caf\xe9\r\n').split('\n\n');
    const encoded = Buffer.from(body, 'latin1').toString('base64');
    dovecot.server.load('bytes', [`${head}\nContent-Transfer-Encoding: base64\n\n${encoded}\n`]);
    const { context, inbox, idOf } = useStore();
    await readSources(context, [dovecot.server.url('bytes')]);
    expect((await inbox.getSeries({ seriesId: await idOf('dos') })).patches[0].patch).toContain(
      '\n-old\n+caf\xe9\r\n',
    );
  });

  test.each(['disconnect-immediately', 'no-after'])(
    'sets aside a mail that the server cannot read (%s), and asks again later',
    async (manner) => {
      const { server } = dovecot;
      server.settings = `imap_fetch_failure = ${manner}`;
      await server.restart();
      server.load(manner, patchMails(numbered(5)));
      const folder = path.join(server.folderPath(manner), 'cur');
      const broken = path.join(folder, fs.readdirSync(folder).sort()[2]);
      fs.chmodSync(broken, 0);
      const { context, inbox, subjects } = useStore();
      expect(await readSources(context, [server.url(manner)])).toEqual({ added: 4, known: 0, setAside: 1 });
      expect(await inbox.listSetAside({})).toMatchObject([
        { source: expect.stringContaining('UID 3'), reason: expect.stringContaining('The server') },
      ]);
      fs.chmodSync(broken, 0o644);
      await readSources(context, [server.url(manner)]);
      expect(await subjects()).toEqual(numbered(5));
      expect(await inbox.listSetAside({})).toEqual([]);
    },
  );
});
