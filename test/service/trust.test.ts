import fs from 'node:fs';
import { expect, test } from 'vitest';
import { logFailure, logPath } from '../../electron/platform/log';
import { openDesk, post, tipFromGit } from '../support/posting';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';

const desk = openDesk();

test('no hook runs for a verdict or a preview, only for the landing', async () => {
  const repo = TestRepository.create({ a: 'one\n' });
  const posting = post(repo, { Change: { a: 'two\n' } });
  const marks = scratchFolder();
  const names = [
    'applypatch-msg',
    'post-applypatch',
    'post-index-change',
    'pre-applypatch',
    'reference-transaction',
  ];
  for (const name of names)
    repo.write({ [`.git/hooks/${name}`]: { executable: `#!/bin/sh\ntouch ${marks}/${name}\n` } });
  await desk.show(repo, [posting]);
  await desk.repositories().addRepository({ path: repo.root, listId: null });
  await expect.poll(async () => (await desk.row(posting)).verdict, { timeout: 20_000 }).toBe('applies');
  await desk.preview(posting);
  expect(fs.readdirSync(marks)).toEqual([]);
  await desk.apply(posting);
  expect(fs.readdirSync(marks)).toContain('applypatch-msg');
});

test('names and subjects that a shell or git would read as syntax land as they are', async () => {
  const names = ['$(touch ran)', '"quoted"', '--force', ':(exclude)a', 'two\nlines', '*'];
  const files = (content) => Object.fromEntries(names.map((name) => [name, content]));
  const repo = TestRepository.create({ ...files('one\n'), mine: 'one\n' });
  const posting = post(repo, { '`touch ran`; $(touch ran)': files('two\n') });
  const expected = tipFromGit(repo, posting);
  // Files that git does not watch, or that it filters, have their names handed to it line by line.
  repo.git('update-index', '--assume-unchanged', '--', ...names);
  repo.write({ mine: 'edited\n', '.git/info/attributes': '* ident\n' });
  expect(repo.runApplique(['apply', '--check', posting.file])).toMatchObject({ code: 0, stderr: '' });
  await desk.show(repo, [posting]);
  await desk.apply(posting);
  expect([repo.head(), repo.git('status', '--porcelain')]).toEqual([expected, ' M mine']);
});

test('the log keeps the frames of an unexpected error, but no line of its message', () => {
  const home = scratchFolder();
  logFailure(home, 'sync', new TypeError('hush\n    at hush'));
  const log = fs.readFileSync(logPath(home), 'utf8');
  expect(log).toMatch(/sync failed: unexpected\n {4}at .*trust\.test\.ts/);
  expect(log).not.toContain('hush');
});
