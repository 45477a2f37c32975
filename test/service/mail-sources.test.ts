import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openPath } from '../../electron/mail/mail-files';
import { mailsOfStream } from '../../electron/mail/mailbox-stream';
import { mailsOfThread, threadUrl } from '../../electron/mail/public-inbox';
import { parseSource } from '../../electron/mail/source';
import { scratchFolder } from '../support/scratch';

const mail = (name, body = 'Hello.\n') => `From: ada@example.org\nSubject: ${name}\n\n${body}`;
const SEPARATOR = 'From ada@example.org Mon Jan  5 10:00:00 2026\n';
const mbox = (mails, separator = SEPARATOR) => mails.map((one) => `${separator}${one}\n`).join('');
const bytes = (text) => Buffer.from(text, 'latin1');
const collect = (mails) => Readable.from(mails).toArray();
const raws = async (mails) => (await collect(mails)).map((one) => one.raw ?? one);
const read = (...chunks) => raws(mailsOfStream(Readable.from(chunks), 'the-file.patch'));
const refusal = (code) => ({ problem: { code } });

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text, 'latin1');
  }
  return folder;
}

describe('a stream of bytes', () => {
  const two = [mail('one'), mail('two')];

  test('gives back any mails that were written as mboxrd', async () => {
    const line = fc.constantFrom(
      '',
      'text',
      'From here',
      '>From there',
      '>>From afar',
      SEPARATOR.trim(),
      '\xe9\r',
      '-- ',
    );
    const bodies = fc.array(fc.array(line, { maxLength: 6 }), { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(bodies, async (lines) => {
        const mails = lines.map((body) => mail('x', body.map((text) => `${text}\n`).join('')));
        const quoted = mails.map((one) => one.replace(/\n(>*From )/g, '\n>$1'));
        expect(await read(bytes(mbox(quoted)))).toEqual(mails);
      }),
    );
  });

  test.each([
    ['gzipped', gzipSync(mbox(two))],
    ['with CRLF', bytes(mbox(two).replaceAll('\n', '\r\n'))],
    ['as UTF-16', Buffer.from(`\ufeff${mbox(two)}`, 'utf16le')],
    ['after a byte-order mark and empty lines', Buffer.from(`\ufeff\n\n${mbox(two)}`)],
  ])('is read the same when saved %s, however it is cut up', async (_, saved) => {
    expect(await read(saved.subarray(0, 1), saved.subarray(1, 70), saved.subarray(70))).toEqual(two);
  });

  test('is streamed when it is a large mbox, and what came before a cut in its gzip is kept', async () => {
    const many = Array.from({ length: 600 }, (_, index) => mail(index, `${index}\n`.repeat(2000)));
    const packed = gzipSync(`\ufeff${mbox(many)}`);
    expect(await read(packed)).toEqual(many);
    const got = [];
    const readCut = async () => {
      for await (const { raw } of mailsOfStream(Readable.from([packed.subarray(0, -200)]), 'cut.gz'))
        got.push(raw);
    };
    await expect(readCut()).rejects.toThrow('cut.gz is gzipped, but damaged or cut short');
    expect(got.length).toBeGreaterThan(400);
    expect(got).toEqual(many.slice(0, got.length));
  });

  test('is not split at a body line that looks like a separator', async () => {
    const mails = [mail('one', `It begins:\n\n${SEPARATOR}and so on.\n>From is as typed.\n`), mail('two')];
    expect(await read(bytes(mbox(mails)))).toEqual(mails);
  });

  test('keeps the >From and the CRs of a format-patch file, which quotes nothing', async () => {
    const patch = mail('dos', '>From as typed\n---\n+line\r\n');
    expect(await read(bytes(mbox([patch], `From ${'a'.repeat(40)} Mon Sep 17 00:00:00 2001\n`)))).toEqual([
      patch,
    ]);
  });

  test('that is a bare diff is named after its file', async () => {
    const diff = '--- a/f\n+++ b/f\n@@ -1 +1 @@\n-a\n+b\n';
    expect(await read(bytes(diff))).toEqual([
      `Subject: [PATCH] the-file\nContent-Type: text/plain; charset=UTF-8\n\n${diff}`,
    ]);
  });

  test('with stray text above its headers is refused, rather than read as a diff without an author', async () => {
    await expect(read(bytes(`Saved from the archive\n${mail('one', '@@ -1 +1 @@\n')}`))).rejects.toThrow(
      'does not begin with them',
    );
  });

  test('that is empty holds no mail, and one that is no mail is refused', async () => {
    expect(await read()).toEqual([]);
    await expect(read(bytes('Notes: buy milk\n'))).rejects.toMatchObject(refusal('not-mail'));
  });
});

describe('a path', () => {
  test('to a Maildir gives new and cur with their read marks, and never tmp', async () => {
    const folder = folderOf({
      'new/3.x': mail('new'),
      'cur/1.x:2,RS': mail('read'),
      'cur/2.x:2,': mail('unread', `${SEPARATOR}To: x\n`),
      'tmp/4.x': mail('half'),
    });
    const { total, mails } = await openPath(folder, 'box');
    expect(total).toBe(3);
    expect((await collect(mails)).map(({ raw, seen }) => [raw, seen])).toEqual([
      [mail('new'), false],
      [mail('unread', `${SEPARATOR}To: x\n`), false],
      [mail('read'), true],
    ]);
  });

  test('to a Maildir finds a mail that another client renames meanwhile', async () => {
    const folder = folderOf({ 'new/1.x': mail('moving'), 'cur/.keep': '' });
    const { mails } = await openPath(folder, 'box');
    fs.renameSync(path.join(folder, 'new/1.x'), path.join(folder, 'cur/1.x:2,S'));
    expect(await raws(mails)).toEqual([mail('moving')]);
  });

  test('to a folder gives its patch files in order, and a bad one does not stop the rest', async () => {
    const folder = folderOf({
      '10-c.PATCH': mail('c'),
      '2-b.eml': mail('b'),
      '1-a.patch': 'junk\n',
      series: 'x',
      '._2-b.eml': '\0\x05',
    });
    expect(await raws((await openPath(folder, 'out')).mails)).toEqual([
      {
        where: path.join('out', '1-a.patch'),
        raw: null,
        reason: expect.stringContaining('neither a mailbox'),
      },
      mail('b'),
      mail('c'),
    ]);
  });

  test('to nothing, or to a folder without mail, is refused', async () => {
    await expect(openPath(path.join(scratchFolder(), 'gone'), 'gone')).rejects.toThrow('gone does not exist');
    await expect(openPath(folderOf({ README: 'x' }), 'src')).rejects.toMatchObject(refusal('not-mail'));
  });
});

describe('an IMAP URL', () => {
  test.each([
    [
      'imaps://ada@example.org@Mail.example.org/lists/b%C3%BCcher',
      { host: 'mail.example.org', port: 993, security: 'tls', user: 'ada@example.org' },
      'lists/bücher',
    ],
    ['imap://ada@mail.example.org', { port: 143, security: 'starttls' }, 'INBOX'],
    ['imap://ada@127.0.0.1.example.org/x', { security: 'starttls' }, 'x'],
    [
      'imap://ada@[::1]:1143/[Gmail]/All Mail/',
      { host: '::1', port: 1143, security: 'none' },
      '[Gmail]/All Mail',
    ],
  ])('%s is read', (text, server, folder) => {
    expect(parseSource(text)).toMatchObject({ server, folder });
  });

  test('never shows a password that it holds', () => {
    expect(parseSource('imaps://ada:hunter2@example.org/x')).toMatchObject({
      name: 'imaps://ada@example.org/x',
      password: 'hunter2',
    });
    expect(() => parseSource('imaps://ada:hunter2@example.org:port/x')).toThrow(
      'imaps://ada@example.org:port/x is not a valid URL',
    );
  });

  test.each([
    ['imaps://example.org/INBOX', 'names no user'],
    ['imaps://ada@example.org/a%0D%0Ab', 'not a valid URL'],
    ['imaps://ada@example.org/100%', 'not a valid URL'],
    ['imaps://ada@example.org/x?since=2026-02-30', 'no day'],
    ['imaps://ada@example.org/x?sinse=2026-02-01', "unknown setting 'sinse'"],
    ['ftp://example.org/x', 'kind of URL'],
  ])('%s is refused', (text, words) => {
    expect(() => parseSource(text)).toThrow(words);
  });
});

describe('a public-inbox link', () => {
  const thread = [mail('one', 'From the start\n'), mail('two')];
  const server = http.createServer(({ url }, response) => {
    const packed = gzipSync(
      mbox(thread, 'From mboxrd@z Thu Jan  1 00:00:00 1970\n').replace('\nFrom the', '\n>From the'),
    );
    if (url === '/list/1@example.org/t.mbox.gz') response.end(packed);
    else if (url === '/r/1@example.org/t.mbox.gz')
      response.writeHead(302, { Location: '/list/1@example.org/t.mbox.gz' }).end();
    else if (url.startsWith('/page/'))
      response.writeHead(200, { 'Content-Type': 'text/html' }).end('<p>Are you human?');
    else if (url.startsWith('/cut/')) response.write(packed.subarray(0, 30), () => response.destroy());
    else response.writeHead(404).end();
  });
  const fetchThread = (link) =>
    raws(mailsOfThread(new URL(`http://127.0.0.1:${server.address().port}${link}`)));
  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => void server.close().closeAllConnections());

  test.each(['', '/', '/T/#u', '/t/#m12', '/raw', '/t.mbox.gz', '/t.atom', '/?x=1'])(
    'ending in "%s" names the thread',
    (ending) => {
      expect(threadUrl(new URL(`https://example.org/list/a%2Fb@host.eml${ending}`)).href).toBe(
        'https://example.org/list/a%2Fb@host.eml/t.mbox.gz',
      );
    },
  );

  test('gives the mail of the thread, through a redirect too', async () => {
    expect(await fetchThread('/list/1@example.org/T/#u')).toEqual(thread);
    expect(await fetchThread('/r/1@example.org')).toEqual(thread);
  });

  test.each([
    ['/list/2@example.org/', 'has no such thread'],
    ['/page/1@example.org/', 'a web page, not a mailbox'],
    ['/cut/1@example.org/', 'broke off'],
  ])('%s fails with its cause', async (link, words) => {
    await expect(fetchThread(link)).rejects.toThrow(words);
  });
});
