import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { accountHandlers } from '../../electron/service/sync/handlers';
import { numbered, patchMails, useStore } from '../imap/mailbox';
import { DAY, idOf, mail, multipart, patch, reply } from '../support/inbox';
import { scratchFolder } from '../support/scratch';
import { saveMailbox } from '../support/window-mail';

const entries = (mails) => mails.map((raw) => `From list Mon Jan  5 10:00:00 2026\n${raw}\n`);

const thread = [
  patch('v1', '[PATCH] Fix'),
  patch('v2', '[PATCH v2] Fix', { at: DAY }),
  reply('late/reply', 'v1', 'Why?', { at: 2 * DAY }),
];

function openService() {
  const { context, inbox } = useStore();
  const api = accountHandlers(context);
  return { context, inbox, read: (source) => api.importSources({ sources: [source] }) };
}

test('a file opens its newest series, even if the store had it, and a link the series that it names', async () => {
  const server = http.createServer((_, response) => response.end(gzipSync(entries(thread).join(''))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const archive = `http://127.0.0.1:${server.address().port}/list`;
  const { read, inbox } = openService();
  const file = saveMailbox(...entries(thread));

  expect(await read(file)).toMatchObject({ added: 3, seriesId: idOf('v2') });
  expect(await read(file)).toMatchObject({ added: 0, seriesId: idOf('v2') });
  expect(await read(`${archive}/late%2Freply@example.org/T/#u`)).toMatchObject({ seriesId: idOf('v1') });
  expect(await read(`${archive}/%ff/`)).toMatchObject({ seriesId: idOf('v2') });
  const question = saveMailbox(...entries([mail('question', 'How?')]));
  expect(await read(question)).toMatchObject({ added: 1, seriesId: null });

  const locate = (query) => inbox.locateSeries({ listId: null, query, seriesId: idOf('v1') });
  expect([await locate(''), await locate('is:superseded'), await locate('version:2')]).toEqual([1, 0, null]);
});

test('revisions at the end of a long mailbox are no news, but one that comes by itself is', async () => {
  const { context, read } = openService();
  const events = [];
  context.listen(({ type }) => events.push(type));
  const [first, second] = thread;
  await read(saveMailbox(...entries([first, ...patchMails(numbered(110)), second])));
  expect(events).not.toContain('new-revision');

  const maildir = scratchFolder();
  for (const part of ['cur', 'new', 'tmp']) fs.mkdirSync(path.join(maildir, part));
  fs.writeFileSync(path.join(maildir, 'new', '1'), patch('v3', '[PATCH v3] Fix', { at: 2 * DAY }));
  await read(maildir);
  expect(events).toContain('new-revision');
});

test('an attachment is read by its bytes, whatever type it claims', async () => {
  const attached = (name, base64) =>
    `Content-Type: application/octet-stream; name=${name}\nContent-Transfer-Encoding: base64\n\n${base64}`;
  const { body, headers } = multipart([
    '\nSee these.',
    '\nA footer',
    attached('log', 'b29wcwo='),
    attached('core', 'AAEC'),
  ]);
  const { read, inbox } = openService();
  await read(saveMailbox(...entries([thread[0], reply('r', 'v1', body, { headers })])));
  const textOf = (index) => inbox.getAttachmentText({ messageId: idOf('r'), index });
  expect([await textOf(0), await textOf(1), await textOf(2)]).toEqual(['oops\n', null, null]);
});
