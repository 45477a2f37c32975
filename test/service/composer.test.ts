import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { composeTopic, openWindowService, topicRepository } from '../support/composing';
import { bodyOf, headerOf, startListServer } from '../support/list-server';
import { scratchFolder } from '../support/scratch';

const listed = ({ recipients }) =>
  recipients.map(({ field, email, sources }) => `${field} ${email} (${sources})`);

test('the mail shown follows the options, and its parts make up the whole body', async () => {
  const { series, repository } = await composeTopic();
  const { marks } = (await series.preview()).mails[1];
  await series.edit({
    prefix: 'RFC PATCH',
    version: 3,
    signOff: true,
    recordBase: true,
    remarks: [{ on: marks, text: 'Café?' }],
  });
  const { mails, shown } = await series.preview(1);
  expect(mails.map(({ subject }) => subject)).toEqual([
    '[RFC PATCH v3 0/3] Grow the files',
    '[RFC PATCH v3 1/3] a: grow',
    '[RFC PATCH v3 2/3] b: grow',
    '[RFC PATCH v3 3/3] c: add',
  ]);
  expect(shown.above).toMatch(/Signed-off-by: Mara Maintainer <mara@example.org>\n---\n$/);
  expect(shown.written).toBe('Café?\n');
  expect(shown.diff).toBe(`${repository.git('diff', 'main', 'topic~2')}\n`);
  const whole = shown.above + shown.written + shown.below + shown.diff + shown.closing;
  expect(Buffer.from(whole).toString('latin1')).toBe(bodyOf(shown.raw));
  expect((await series.preview()).shown.below).toContain(`base-commit: ${repository.head()}`);
});

test('recipients come from config, commands and trailers, and each says from where', async () => {
  const repository = topicRepository();
  repository.git('config', 'format.cc', '"Acker, Kim" <KIM@example.org>');
  repository.git('config', 'sendemail.identity', 'work');
  repository.git('config', 'sendemail.work.bcc', 'archive@example.org');
  repository.git(
    'config',
    'sendemail.ccCmd',
    `sed -n 's/^+++ b.\\([bc]\\).*/Keeper <\\1@example.org> (maintainer:X)/p'`,
  );
  const { series } = await composeTopic(repository);
  expect(listed(await series.preview())).toEqual([
    'to list@example.org (sendemail.to)',
    'cc KIM@example.org (format.cc,Acked-by trailer)',
    'cc b@example.org (sendemail.ccCmd)',
    'cc c@example.org (sendemail.ccCmd)',
    'cc ada@example.org (author)',
    'cc stable@example.org (Cc trailer)',
    'bcc archive@example.org (sendemail.bcc)',
  ]);

  repository.git('config', 'sendemail.suppressCc', 'all');
  await series.edit({
    recipients: [
      { address: 'Zoë <zoe@example.org>', field: 'to' },
      { address: 'list@example.org', field: 'none' },
    ],
  });
  const { raw } = (await series.preview()).shown;
  expect(headerOf(raw, 'To')).toBe('=?UTF-8?q?Zo=C3=AB?= <zoe@example.org>');
  expect(headerOf(raw, 'Cc')).toBe('"Acker, Kim" <KIM@example.org>');
  expect(raw).not.toContain('archive@');
});

test('nothing from a commit reaches the command line of ccCmd, and its failure is reported', async () => {
  const repository = topicRepository();
  repository.git('switch', '-q', 'topic');
  repository.commit('$(touch ran) `touch ran`; touch ran', { 'd.txt': 'd\n' });
  repository.git('switch', '-q', 'main');
  repository.git('config', 'sendemail.ccCmd', 'basename >>arguments');
  repository.git('config', 'sendemail.toCmd', 'echo broken >&2; false');
  const { warnings } = await (await composeTopic(repository)).series.preview();
  expect(repository.read('arguments')).toBe('mail.patch\n'.repeat(4));
  expect(fs.existsSync(repository.path('ran'))).toBe(false);
  expect(warnings).toMatchObject([{ message: expect.stringContaining('sendemail.toCmd failed (broken)') }]);
});

test('a draft of HEAD stays with the branch that was checked out', async () => {
  const { repository, series, start } = await composeTopic();
  repository.git('switch', '-q', 'topic');
  const draft = await start('startSeries', {
    repositoryId: (await series.read()).repositoryId,
    range: 'main..',
  });
  repository.git('switch', '-q', 'main');
  expect((await draft.preview()).mails).toHaveLength(4);
});

test('cover letter and notes survive a restart, a rebase and a rewording', async () => {
  const { series, repository, context, home } = await composeTopic();
  const { mails } = await series.preview();
  await series.edit({ remarks: [1, 2, 3].map((at) => ({ on: mails[at].marks, text: `Note ${at}` })) });
  await context.close();

  repository.commit('Move on', { 'z.txt': 'z\n' });
  const [first, second] = repository.git('rev-list', '--reverse', 'main..topic').split('\n');
  repository.git('switch', '-qC', 'topic');
  repository.git('cherry-pick', second);
  repository.git('commit', '--amend', '-qm', 'b: another title');
  repository.git('cherry-pick', first);
  repository.commit('a: grow', { 'a.txt': 'a\nmuch more\n' }, '--amend');
  repository.commit('e: unrelated', { 'e.txt': 'e\n' });

  const again = openWindowService(home).draft(series.draftId);
  const written = await Promise.all([0, 1, 2, 3].map(async (at) => (await again.preview(at)).shown.written));
  expect(written).toEqual(['They were small.\n', 'Note 2\n', 'Note 1\n', '']);
  expect((await again.read()).text.remarks.map(({ text }) => text)).toContain('Note 3');
  expect((await again.preview()).warnings).toMatchObject([{ code: 'stray-notes' }]);
});

test('a new revision keeps cover and recipients, and has the range-diff even after pruning', async () => {
  const { series, repository, start } = await composeTopic();
  (await startListServer()).configure(repository);
  await expect(start('startRevision', { draftId: series.draftId })).rejects.toMatchObject({
    code: 'not-posted',
  });
  await series.edit({
    recipients: [
      { address: 'zoe@example.org', field: 'cc' },
      { address: 'stable@example.org', field: 'none' },
    ],
  });
  await series.send();
  repository.git('switch', '-q', 'topic');
  repository.git('commit', '--amend', '-qm', 'c: add it');
  repository.git('reflog', 'expire', '--expire=now', '--all');
  repository.git('gc', '-q', '--prune=now');

  const preview = await (await start('startRevision', { draftId: series.draftId })).preview();
  expect(preview.mails[0].subject).toBe('[PATCH v2 0/3] Grow the files');
  expect(preview.shown.written).toBe('They were small.\n');
  expect(preview.shown.below).toMatch(
    /Range-diff against v1:\n1: .* = 1: .*\n2: .* = 2: .*\n3: .* ! 3: .*c: add/,
  );
  expect(listed(preview)).toContain('cc zoe@example.org (v1)');
  expect(listed(preview).join()).not.toContain('stable@');
});

test.each(['mbox', 'files'])(
  'a series exported as %s goes through git am, and replaces no file unasked',
  async (form) => {
    const { series, repository, call } = await composeTopic();
    const folder = path.join(scratchFolder(), 'out');
    const order = { draftId: series.draftId, folder, form, replace: false, acceptAltered: false };
    await call('exportDraft', order);
    repository.git('am', '--empty=drop', ...fs.readdirSync(folder).map((name) => path.join(folder, name)));
    expect(repository.head()).toBe(repository.git('rev-parse', 'topic'));
    repository.git('reset', '-q', '--hard', 'HEAD~3');
    await expect(call('exportDraft', order)).rejects.toMatchObject({ code: 'file-exists' });
  },
);

test('a series can start at a root commit, and have a new revision', async () => {
  const { repository, series, call, start } = await composeTopic();
  const { repositoryId } = await series.read();
  expect((await (await start('startSeries', { repositoryId, range: 'main' })).read()).text.base).toBe(
    '--root',
  );
  const whole = await start('startSeries', { repositoryId, range: '--root topic' });
  await whole.edit({ subject: 'All of it', body: 'From nothing.', recordBase: true });
  const { draftId } = whole;
  const order = { draftId, folder: scratchFolder(), form: 'mbox', replace: false, acceptAltered: false };
  const mbox = await call('exportDraft', order);
  repository.git('switch', '-q', '--orphan', 'anew');
  repository.git('am', '--empty=drop', mbox);
  expect(repository.head()).toBe(repository.git('rev-parse', 'topic'));

  repository.git('commit', '--amend', '-qm', 'c: add it');
  repository.git('branch', '-f', 'topic');
  const { shown } = await (await start('startRevision', { draftId })).preview();
  expect(shown.below).toMatch(/Range-diff against v1:\n.* ! .*c: add/);
});

const UNFIT = [
  ['a line break in the subject', { subject: 'x\nBcc: eve@example.org' }, 'bad-call'],
  [
    'a line break in an address',
    { recipients: [{ address: 'a@example.org\nBcc: eve@example.org', field: 'to' }] },
    'bad-call',
  ],
  ['a second Message-ID', { inReplyTo: 'a@example.org> <b@example.org' }, 'unsafe-header'],
  ['an option for a branch', { tip: '--all' }, 'no-such-commit'],
  ['an empty range', { base: 'topic' }, 'no-commits'],
  ['an alias for an address', { recipients: [{ address: 'netdev', field: 'to' }] }, 'bad-recipient'],
  ['an unwritten cover letter', { body: ' ' }, 'cover-placeholder'],
  ['a placeholder that was pasted in', { body: '*** BLURB HERE ***' }, 'cover-placeholder'],
];

test('text that could add a header, a bad range and an unwritten cover letter are refused, and nothing is sent', async () => {
  const { series, repository } = await composeTopic();
  const server = await startListServer();
  server.configure(repository);
  const { text } = await series.read();
  for (const [what, change, code] of UNFIT) {
    const sending = series.edit({ ...text, ...change }).then(() => series.send());
    await expect(sending, what).rejects.toMatchObject({ code });
  }
  expect(server.mails).toEqual([]);
});

test('a diff in the notes fails the self-check, since git am would apply it', async () => {
  const { series, repository } = await composeTopic();
  const server = await startListServer();
  server.configure(repository);
  const text = 'Or:\ndiff --git a/b.txt b/b.txt\n--- a/b.txt\n+++ b/b.txt\n@@ -1 +1 @@\n-b\n+B';
  await series.edit({ remarks: [{ on: (await series.preview()).mails[1].marks, text }] });
  await expect(series.send()).rejects.toMatchObject({ code: 'wrong-tree' });
  expect(server.mails).toEqual([]);
});
