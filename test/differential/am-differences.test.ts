// One test for each row of docs/differences-am.md. For a kill, see also test/service/am-killed.test.ts.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { MAX_INFLATED_SIZE, MAX_MAIL_SIZE } from '../../shared/limits';
import { mailsFor, numbered, startingPoint } from '../support/am-twins';
import { splitByGit, splitByUs } from '../support/mailinfo-oracle';
import { appliqueBin, run } from '../support/programs';

const start = startingPoint();
const commits = { One: { f: numbered({ 3: 'three' }) }, Two: { added: 'a\nb\n' } };
const [one, two] = mailsFor(start, commits);
const clean = start.copy();
clean.runGit(['am'], { input: one + two });

/** Git's outcome, then ours. */
function both(args, { input = '', cwd = '.', prepare = (repository) => repository } = {}) {
  return ['runGit', 'runApplique'].map((method) => {
    const repository = start.copy();
    prepare(repository);
    return { ...repository[method](args, { input, cwd: path.join(repository.root, cwd) }), repository };
  });
}

test.each(
  Object.entries({
    gzipped: gzipSync(one + two).toString('latin1'),
    'as UTF-16 with CRLF': Buffer.from(`\ufeff${one}${two}`.replaceAll('\n', '\r\n'), 'utf16le').toString(
      'latin1',
    ),
    'with a byte-order mark': `\xef\xbb\xbf${one}${two}`,
    'with CR line ends': (one + two).replaceAll('\n', '\r'),
    'in colour': mailsFor(start, commits, '--color').join(''),
    'without its last newline': (one + two).trimEnd(),
  }),
)('a series saved %s gives the clean commits', (form, saved) => {
  const [git, ours] = both(['am', 'saved'], { prepare: (repository) => repository.write({ saved }) });
  expect(git.code).toBe(128);
  expect(ours.repository.head()).toBe(clean.head());
  expect(ours.stderr.includes('check that its last line is whole')).toBe(form.includes('last newline'));
});

test('mailinfo says why it finds no headers after a byte-order mark', () => {
  const [git, ours] = both(['mailinfo', 'msg', 'patch'], { input: `\xef\xbb\xbf${one}` });
  expect([ours.stdout, git.stderr]).toEqual([git.stdout, '']);
  expect(ours.stderr).toContain('byte-order-mark');
});

test('a pipe can be named as the mailbox', () => {
  const [git, ours] = [['git'], [process.execPath, appliqueBin]].map((program) => {
    const repository = start.copy();
    run('sh', ['-c', 'cat | "$@" am /dev/stdin', 'sh', ...program], {
      cwd: repository.root,
      input: one + two,
    });
    return repository.head();
  });
  expect([git, ours]).toEqual([start.head(), clean.head()]);
});

test('a dash is the standard input in a subdirectory too', () => {
  expect(both(['am', '-'], { input: one, cwd: 'dir' }).map(({ code }) => code)).toEqual([128, 0]);
});

test.each([
  ['ks_c_5601-1987', '=C7=D1', undefined, '한'],
  ['IBM037', '=C1', 'A', undefined],
  ['Big5', '=C6=A1', '\uf6b1', '①'],
])('%s is read otherwise', (charset, text, ...subjects) => {
  const mail = `Subject: =?${charset}?Q?${text}?=\n\n`;
  const read = ({ info }) => info && Buffer.from(info, 'latin1').toString().slice('Subject: '.length, -2);
  expect([splitByGit(mail, []), splitByUs(mail, [])].map(read)).toEqual(subjects);
});

test('a date before 1970 is refused', () => {
  const input = one.replace(/^Date: .*/m, 'Date: 1 Jan 1970 00:00:00 +0100');
  const [git, ours] = both(['am'], { input });
  expect(git.code).toBe(0);
  expect(ours.stderr).toContain('invalid date format');
});

test.each([
  ['new/1', MAX_MAIL_SIZE, '.', 'a mail of more than 128 MiB'],
  ['mbox', MAX_INFLATED_SIZE, 'mbox', 'larger than 256 MiB'],
])('an oversized %s is refused before anything changes', (name, limit, operand, words) => {
  const repository = start.copy();
  repository.write({ [name]: one });
  fs.truncateSync(repository.path(name), limit + 1);
  expect(repository.runApplique(['am', operand]).stderr).toContain(words);
  expect(fs.existsSync(repository.path('.git/rebase-apply'))).toBe(false);
});

test('the stop of a rebase is left to git rebase', () => {
  const [git, ours] = both(['am', '--skip'], {
    prepare(repository) {
      repository.git('branch', 'other');
      repository.commit('Ours', { f: 'ours\n' });
      repository.git('checkout', '-q', 'other');
      repository.commit('Theirs', { f: 'theirs\n' });
      repository.runGit(['rebase', '--apply', 'main']);
    },
  });
  expect([git.code, ours.code]).toEqual([0, 128]);
  expect(ours.stderr).toContain('git rebase');
});

test('files that no patch touches are not refreshed in the index', () => {
  const prepare = (repository) => fs.utimesSync(repository.path('g'), 1, 1);
  const stale = both(['am'], { input: two, prepare }).map(({ repository }) =>
    repository.git('diff-files', '--name-only'),
  );
  expect(stale).toEqual(['', 'g']);
});

test('a bad setting is reported in other words', () => {
  const prepare = (repository) => repository.git('config', 'am.threeWay', 'perhaps');
  const [git, ours] = both(['am'], { input: one, prepare });
  expect([git.code, ours.code]).toEqual([128, 128]);
  expect(ours.stderr).toBe(`${git.stderr}hint: Set it to true or false with \`git config\`.\n`);
});

test('a malformed encoded word is named', () => {
  const [git, ours] = both(['mailinfo', 'msg', 'patch'], { input: 'Subject: why =?\n\n' });
  expect([git.code, git.stderr, ours.code]).toEqual([1, '', 1]);
  expect(ours.stderr).toContain('encoded word');
});

test('help and usage are in its own words, with the same exit code', () => {
  for (const [word, stream] of [
    ['-qh', 'stdout'],
    ['--nonsense', 'stderr'],
  ]) {
    const [git, ours] = both(['am', word]);
    expect([git.code, ours.code]).toEqual([129, 129]);
    expect([git, ours].map((output) => /^usage: (\w+) am/m.exec(output[stream])[1])).toEqual([
      'git',
      'applique',
    ]);
  }
});

test('a patched file keeps its skip-worktree flag', () => {
  const prepare = (repository) => repository.git('update-index', '--skip-worktree', 'f');
  const outcomes = both(['am'], { input: one, prepare });
  expect(outcomes.map(({ repository }) => repository.git('ls-files', '-t', 'f'))).toEqual(['H f', 'S f']);
});

test('--rebasing is refused', () => {
  const [git, ours] = both(['am', '--rebasing']);
  expect([git.code, ours.code]).toEqual([0, 129]);
});

test('a reference-transaction hook does not hear of REBASE_HEAD', () => {
  const hook = { '.git/hooks/reference-transaction': { executable: '#!/bin/sh\ncat >>.git/heard\n' } };
  const heard = both(['am'], { input: one, prepare: (repository) => repository.write(hook) }).map(
    ({ repository }) => fs.readFileSync(path.join(repository.root, '.git/heard'), 'utf8'),
  );
  expect(heard.map((text) => [text.includes('refs/heads/main'), text.includes('REBASE_HEAD')])).toEqual([
    [true, true],
    [true, false],
  ]);
});
