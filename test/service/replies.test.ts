import { expect, test } from 'vitest';
import { openWindowService, topicRepository } from '../support/composing';
import { bodyOf, headerOf, startListServer } from '../support/list-server';

const HEADERS = `From: Ada Author <ada@example.org>
To: list@example.org, Mara <MARA@example.org>
Cc: "Lee, Kim" <kim@example.org>, undisclosed-recipients:;
Subject: [PATCH v2] a: shout`;

const patchMail = (headers) => `${headers}
Date: Mon, 5 Jan 2026 10:00:00 +0000
Message-ID: <patch@example.org>
References: <root@example.org>
 <v1@example.org>

It was too quiet.

Signed-off-by: Ada Author <ada@example.org>
---
diff --git a/a.txt b/a.txt
--- a/a.txt
+++ b/a.txt
@@ -1 +1 @@
-a
+A
`;

async function reading(headers = HEADERS) {
  const repository = topicRepository();
  const server = await startListServer();
  server.configure(repository);
  const { call, start } = openWindowService();
  await call('addRepository', { path: repository.root, listId: null });
  await call('importFile', { name: 'a.eml', base64: btoa(patchMail(headers)) });
  const seriesId = 'patch@example.org';
  return {
    repository,
    server,
    call,
    seriesId,
    reply: (purpose) => start('startReply', { seriesId, messageId: seriesId, purpose }),
  };
}

test('a trailer goes to all but oneself, threaded, below the quoted message', async () => {
  const { reply, server } = await reading();
  const draft = await reply('answer');
  await expect(draft.send()).rejects.toMatchObject({ code: 'empty-reply' });
  await draft.edit({ trailers: ['Reviewed-by', 'Tested-by'] });
  await draft.send();
  const [{ raw }] = server.mails;
  expect(['Subject', 'To', 'Cc', 'In-Reply-To', 'References'].map((name) => headerOf(raw, name))).toEqual([
    'Re: [PATCH v2] a: shout',
    'Ada Author <ada@example.org>',
    'list@example.org, "Lee, Kim" <kim@example.org>',
    '<patch@example.org>',
    '<root@example.org> <v1@example.org> <patch@example.org>',
  ]);
  expect(bodyOf(raw)).toBe(`On Mon, 5 Jan 2026 at 10:00 +0000, Ada Author wrote:
> It was too quiet.
>
> Signed-off-by: Ada Author <ada@example.org>

Reviewed-by: Mara Maintainer <mara@example.org>
Tested-by: Mara Maintainer <mara@example.org>
`);
});

test('a line break hidden in a name or subject adds no header and no recipient', async () => {
  const hidden = '=?UTF-8?q?x=0D=0ABcc:_eve=40example.org=0A=0Ay?=';
  const { reply, server } = await reading(
    `From: ada@example.org\nCc: ${hidden} <kim@example.org>\nSubject: [PATCH] ${hidden}`,
  );
  const draft = await reply('review');
  await draft.edit({ body: 'Bcc: eve@example.org' });
  await draft.send();
  const [{ raw, to }] = server.mails;
  expect(raw.split('\n\n')[0].match(/^[^ \t][^:]*/gm)).toEqual([
    'Message-Id',
    'In-Reply-To',
    'References',
    'From',
    'Date',
    'Subject',
    'To',
    'Cc',
  ]);
  expect(to).toEqual(['ada@example.org', 'kim@example.org']);
});

test('a reply reaches the author behind a list that rewrote From, and the list', async () => {
  const { reply } = await reading(
    'From: Ada via list <list@example.org>\nReply-To: Ada <ada@example.org>\nList-Post: <mailto:list@example.org>\nSubject: [PATCH] a',
  );
  const { recipients } = await (await reply('answer')).preview();
  expect(recipients.map(({ field, email }) => `${field} ${email}`)).toEqual([
    'to ada@example.org',
    'cc list@example.org',
  ]);
});

test('a request to rebase names the files, and a thank-you the branch and commits', async () => {
  const { reply, repository, call, seriesId } = await reading();
  await expect(reply('thanks')).rejects.toMatchObject({ code: 'nothing-to-report' });
  const moved = repository.commit('Move on', { 'a.txt': 'other\n' });
  expect((await (await reply('rebase')).preview()).shown.written).toContain(
    `main, which is at ${moved.slice(0, 12)}. It conflicts in:\n\n  a.txt\n`,
  );

  repository.git('reset', '-q', '--hard', 'HEAD~');
  await call('applySeries', { seriesId, options: {} });
  expect((await (await reply('thanks')).preview()).shown.written).toContain(
    `Applied to main, thanks!\n\n  ${repository.head().slice(0, 12)} a: shout\n`,
  );
});

test('git am --scissors makes the very commit from a patch in a reply', async () => {
  const { reply, repository, server } = await reading();
  const commit = repository.commit(
    'Grüße for DOS\n\nFrom here on.',
    { 'dos.txt': 'caf\xe9\r\n' },
    '--author=Zoë <zoe@example.org>',
  );
  repository.git('reset', '-q', '--hard', 'HEAD~');
  const draft = await reply('answer');
  await draft.edit({ body: 'Or:\n---\nthis?', patch: commit });
  await expect(draft.send()).rejects.toMatchObject({ code: 'wrong-tree' });
  await draft.edit({ body: 'How about this?' });
  await draft.send();
  expect(repository.runGit(['am', '--scissors'], { input: server.mails[0].raw }).code).toBe(0);
  expect(repository.head()).toBe(commit);
});

test('an international domain is answered in ASCII, and an address with no such form is in sight', async () => {
  const { reply, server } = await reading(
    'From: ada@b\xc3\xbccher.example.org\nCc: zo\xc3\xab@example.org, "a b"@example.org\nSubject: [PATCH] a',
  );
  const draft = await reply('review');
  await draft.edit({ body: 'Thanks.' });
  const { recipients, obstacles } = await draft.preview();
  expect(obstacles.map(({ code }) => code)).toEqual(['bad-recipient', 'bad-recipient']);
  await expect(draft.send()).rejects.toThrow("'zoë@example.org' (was in Cc) has characters outside ASCII");
  await draft.edit({
    recipients: recipients.slice(1).map(({ email }) => ({ address: email, field: 'none' })),
  });
  await draft.send();
  expect(headerOf(server.mails[0].raw, 'To')).toBe('ada@xn--bcher-kva.example.org');
});
