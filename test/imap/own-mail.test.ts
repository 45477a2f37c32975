import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { connectImap } from '../../electron/mail/imap/connect';
import { saveDrafts, saveSent } from '../../electron/mail/imap/own-mail';
import { startProxy } from '../support/cutting-proxy';
import { Dovecot, haveDovecot } from '../support/dovecot';

const mail = (subject) => `Message-ID: <${subject}@example.org>\nSubject: ${subject}\n\ncaf\xe9\n.\n`;
const series = (name, count) => Array.from({ length: count }, (_, index) => mail(`${name}-${index + 1}`));

describe.runIf(haveDovecot())('our own mail on the server', () => {
  let dovecot;
  beforeAll(async () => {
    dovecot = await Dovecot.start();
  });
  afterAll(() => dovecot.stop());

  async function connected(user, work, port = dovecot.port) {
    const client = await connectImap(dovecot.serverSettings(user, { port }), dovecot.password);
    try {
      return await work(client);
    } finally {
      client.close();
    }
  }
  const save = (user, key, mails, port = undefined) =>
    connected(user, (client) => saveDrafts(client, key, mails), port);
  const subjects = async (user, folder = 'Unfinished') =>
    (await dovecot.contents(user, folder)).map(({ raw }) => /Subject: (.*)/.exec(raw)[1]);

  test('drafts go to the folder flagged as Drafts, in order, with CRLF and their own bytes', async () => {
    const proxy = await startProxy(dovecot.port);
    const saved = await save('order', 'topic', series('a', 3), proxy.port);
    await proxy.stop();
    expect(saved).toEqual({ folder: 'Unfinished', replaced: 0, rewraps: false });
    expect(proxy.sent).not.toMatch(/(?<!\r)\n/);
    const drafts = await dovecot.contents('order', 'Unfinished');
    expect(
      drafts.map(({ raw }) => raw.replace(/^X-Applique-Draft: .*\r\n/, '').replaceAll('\r\n', '\n')),
    ).toEqual(series('a', 3));
    expect(drafts.every(({ flags }) => flags.has('\\Draft'))).toBe(true);
  });

  test("saving again replaces that series' drafts, and leaves the user's own, even one marked deleted", async () => {
    await save('again', 'topic', series('old', 3));
    await save('again', 'other topic', series('other', 1));
    await dovecot.deliver('again', [mail('letter')], { folder: 'Unfinished' });
    await dovecot.asUser('again', (client) => client.messageFlagsAdd('5', ['\\Deleted']), 'Unfinished');
    expect(await save('again', 'topic', series('new', 2))).toMatchObject({ replaced: 3 });
    expect(await subjects('again')).toEqual(['other-1', 'letter', 'new-1', 'new-2']);
    await save('again', 'topic', []);
    expect(await subjects('again')).toEqual(['other-1', 'letter']);
  });

  test.each([
    ['a draft on its way', 'client', /Subject: new-2/],
    ['the answer to a draft that arrived', 'server', /APPENDUID \d+ 4\]/],
    ['the removal of the old drafts', 'client', /UID STORE/],
  ])('a connection cut at %s leaves no doubles after a retry', async (moment, side, pattern) => {
    const user = moment.replaceAll(' ', '-');
    await save(user, 'topic', series('old', 2));
    const proxy = await startProxy(dovecot.port);
    proxy.cutWhen = (from, text) => from === side && pattern.test(text);
    await expect(save(user, 'topic', series('new', 3), proxy.port)).rejects.toMatchObject({
      problem: { code: 'connection-lost' },
    });
    await proxy.stop();
    expect((await subjects(user)).slice(0, 2)).toEqual(['old-1', 'old-2']);
    await save(user, 'topic', series('new', 3));
    expect(await subjects(user)).toEqual(['new-1', 'new-2', 'new-3']);
  });

  test('a mail with a bare CR is refused before any draft is saved', async () => {
    await expect(save('cr', 'topic', [mail('fine'), `${mail('dos')}+line\r\n`])).rejects.toMatchObject({
      problem: { code: 'needs-encoding' },
    });
    expect(await subjects('cr')).toEqual([]);
  });

  test('a copy goes to the folder flagged as Sent, once', async () => {
    await connected('sent', (client) => saveSent(client, series('s', 1)));
    await connected('sent', (client) => saveSent(client, series('s', 2)));
    expect(await subjects('sent', 'Gone')).toEqual(['s-1', 's-2']);
  });

  test('without UIDPLUS nothing is expunged, since that would take other mail too', async () => {
    dovecot.settings = 'imap_capability = IMAP4rev1 SPECIAL-USE';
    await dovecot.restart();
    await dovecot.deliver('plain', [mail('letter')], { folder: 'Unfinished' });
    await dovecot.asUser('plain', (client) => client.messageFlagsAdd('1', ['\\Deleted']), 'Unfinished');
    await save('plain', 'topic', series('old', 1));
    await save('plain', 'topic', series('new', 1));
    const drafts = await dovecot.contents('plain', 'Unfinished');
    expect(drafts.map(({ flags }) => flags.has('\\Deleted'))).toEqual([true, true, false]);
  });
});
