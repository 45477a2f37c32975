import { execFile } from 'node:child_process';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { headerValue, readHeaders } from '../../shared/mail/headers';
import { startProxy } from '../support/cutting-proxy';
import { Dovecot, haveDovecot } from '../support/dovecot';
import { appliqueBin } from '../support/programs';
import { TestRepository } from '../support/repository';

const START = { 'dos.txt': 'one\r\ntwo\r\nthree\r\n', 'latin.txt': 'caf\xe9\n', 'plain.txt': 'plain\n' };

function awkwardSeries() {
  const repository = TestRepository.create(START);
  repository.git('checkout', '-q', '-b', 'topic');
  repository.commit('Edit a CRLF file', { 'dos.txt': 'one\r\n2\r\r\nthree\r\nlone\rcr\n' });
  repository.commit('Ändere Latin-1\n\nMit Grüßen.', { 'latin.txt': 'caf\xe9\nna\xefve \n' });
  repository.commit(`Add ${'x'.repeat(1200)}\n\n${'word '.repeat(1000)}end`, {
    long: `${'=ab '.repeat(1250)}\n.\n`,
  });
  repository.commit(
    'Add a binary file',
    { 'b.bin': '\0\xff\r\n'.repeat(500) },
    '--author=Zoë Ü. Lee <zoe@example.org>',
  );
  repository.commit('Name a file oddly', { 'gr\xc3\xbc\xc3\x9fe.txt': '\xe2\x82\xac', 'l\xe9gacy': 'x\n' });
  repository.commit('Quote a mailbox\n\nFrom ada Mon Sep 17 00:00:00 2001\n>From there', {
    'plain.txt': null,
  });
  return repository;
}

function shortSeries() {
  const repository = TestRepository.create(START);
  repository.git('checkout', '-q', '-b', 'topic');
  for (const name of ['one', 'two', 'three']) repository.commit(`Add ${name}`, { [name]: `${name}\n` });
  return repository;
}

describe.runIf(haveDovecot())('applique draft', () => {
  let dovecot;
  beforeAll(async () => {
    dovecot = await Dovecot.start();
  });
  afterAll(() => dovecot.stop());

  /** Not spawnSync, since the proxy runs in this process. */
  function draft(repository, user, args, port = dovecot.port) {
    const env = { ...process.env, APPLIQUE_IMAP_PASSWORD: dovecot.password };
    const argv = [appliqueBin, 'draft', '--imap', `imap://${user}@127.0.0.1:${port}`, ...args];
    return new Promise((resolve) =>
      execFile(process.execPath, argv, { cwd: repository.root, env }, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      ),
    );
  }
  const drafts = async (user) => (await dovecot.contents(user, 'Unfinished')).map(({ raw }) => raw);
  const headers = async (user, name) =>
    (await drafts(user)).map((raw) => headerValue(readHeaders(raw).headers, name));

  test.each([
    ['inline', []],
    ['attached', ['--attach']],
  ])('awkward bytes come back, %s, and plain git am makes the same commits', async (user, args) => {
    const repository = awkwardSeries();
    expect(await draft(repository, user, [...args, 'main'])).toMatchObject({ code: 0, stderr: '' });
    const original = repository.head();
    repository.git('checkout', '-q', '--detach', 'main');
    for (const raw of await drafts(user)) {
      expect(raw.split('\r\n').filter((line) => line.length > 998 || /[\r\n\0]/.test(line))).toEqual([]);
      expect(repository.runGit(['am'], { input: raw })).toMatchObject({ code: 0 });
    }
    expect(repository.head()).toBe(original);
  });

  test('the series is threaded under its cover letter, in order, and comes from the committer', async () => {
    const repository = shortSeries();
    repository.git('config', 'branch.topic.description', 'Count to three\n\nAnd no further.\n');
    repository.git('config', 'diff.noprefix', 'true');
    const { stdout } = await draft(repository, 'thread', [
      '--cover-letter',
      '-v2',
      '--start-number=2',
      'main',
    ]);
    expect(stdout).toContain('Saved 4 drafts in Unfinished.');
    expect(await headers('thread', 'subject')).toEqual([
      '[PATCH v2 0/4] Count to three',
      '[PATCH v2 2/4] Add one',
      '[PATCH v2 3/4] Add two',
      '[PATCH v2 4/4] Add three',
    ]);
    const [cover] = await headers('thread', 'message-id');
    expect(await headers('thread', 'in-reply-to')).toEqual([undefined, cover, cover, cover]);
    expect(new Set(await headers('thread', 'from'))).toEqual(new Set(['Mara Maintainer <mara@example.org>']));
  });

  test("saving again replaces that branch's drafts, and no other's", async () => {
    const repository = shortSeries();
    repository.git('branch', 'other', 'HEAD~2');
    await draft(repository, 'again', ['main']);
    await draft(repository, 'again', ['main..other']);
    repository.git('reset', '-q', '--hard', 'HEAD~1');
    expect((await draft(repository, 'again', ['-v2', 'main..topic'])).stdout).toContain('in place of 3');
    expect(await headers('again', 'subject')).toEqual([
      '[PATCH] Add one',
      '[PATCH v2 1/2] Add one',
      '[PATCH v2 2/2] Add two',
    ]);
  });

  test('a cut connection leaves no doubles on retry', async () => {
    const repository = shortSeries();
    const proxy = await startProxy(dovecot.port);
    proxy.cutWhen = (from, text) => from === 'server' && /APPENDUID \d+ 2\]/.test(text);
    expect(await draft(repository, 'cut', ['main'], proxy.port)).toMatchObject({ code: 1 });
    await proxy.stop();
    expect(await drafts('cut')).toHaveLength(2);
    await draft(repository, 'cut', ['main']);
    expect(await headers('cut', 'subject')).toEqual([
      '[PATCH 1/3] Add one',
      '[PATCH 2/3] Add two',
      '[PATCH 3/3] Add three',
    ]);
  });

  test('a series that fails the self-check, or a dry run, saves nothing', async () => {
    const repository = shortSeries();
    expect(await draft(repository, 'none', ['--cover-letter', 'main'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('*** SUBJECT HERE ***'),
    });
    expect(await draft(repository, 'none', ['--dry-run', 'main'])).toMatchObject({ code: 0 });
    expect(await drafts('none')).toEqual([]);
  });

  test('a message that git am would cut short is saved only when that is accepted', async () => {
    const repository = shortSeries();
    repository.commit('Add four\n\nKept.\n---\nLost.', { four: '4\n' });
    expect(await draft(repository, 'cutshort', ['-1'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--accept-altered'),
    });
    expect(await draft(repository, 'cutshort', ['-1', '--accept-altered'])).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^warning: .* without the line '---'/),
    });
    expect(await drafts('cutshort')).toHaveLength(1);
  });

  test('with no account and no URL, it says how to name a server', () => {
    expect(shortSeries().runApplique(['draft', 'main'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--imap'),
    });
  });
});
