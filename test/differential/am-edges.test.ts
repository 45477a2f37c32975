import { expect, test } from 'vitest';
import { mailsFor, numbered, startingPoint, Twins } from '../support/am-twins';
import { appliqueBin, findProgram, have, run } from '../support/programs';

const start = startingPoint();
const [one, two] = mailsFor(start, { One: { f: numbered({ 10: 'theirs' }) }, Two: { 'dir/h': null } });
const twins = () => new Twins(start);

function drifted(edits) {
  const repository = start.copy();
  repository.commit('Drift', { f: numbered(edits) });
  return repository;
}

test.each(['--empty mbox', '--skip --abort', '--patch-format=x', '--quoted-cr=x', '-signoff', '--quiet=1'])(
  'am %s is refused in the words of git',
  (args) => twins().amInProcess(args, 129),
);

test('what git objects to is said in its words alone', () => {
  twins().am('', 128, { input: one, env: { GIT_CONFIG_PARAMETERS: "'core.autocrlf=x'" } });
});

test('a word after --end-of-options is a mailbox, and pathspec settings do not matter', () => {
  const env = { GIT_ICASE_PATHSPECS: '1' };
  twins().write({ '-q': one }).am('--reject --end-of-options -q', 0, { env });
});

test('an empty folder and an old mode in a tree go when the tree is written again', () => {
  const repository = start.copy();
  const make = (input) => repository.runGit(['mktree'], { input }).stdout.trim();
  const listing = repository.git('ls-tree', 'HEAD').replaceAll('100644', '100664');
  const tree = make(`${listing}\n040000 tree ${make('')}\tempty\n`);
  repository.git('reset', '-q', '--hard', repository.git('commit-tree', '-m', 'Odd', tree));
  new Twins(repository).am('', 0, { input: two });
});

test('an empty word names no mailbox', () => void twins().am([''], 128));

test('ORIG_HEAD gets a reflog where every ref does', () => {
  twins()
    .git('config', 'core.logAllRefUpdates', 'always')
    .am('', 0, { input: one + two });
});

test('a locked index stops am before anything changes', () => {
  twins().write({ '.git/index.lock': '' }).am('', 128, { input: one });
});

test('a missing identity stops am before anything changes', () => {
  const env = { GIT_COMMITTER_NAME: undefined, GIT_COMMITTER_EMAIL: undefined };
  twins().git('config', 'user.useConfigOnly', 'true').am('', 128, { input: one, env });
});

test('the folder in which am runs is kept when a patch empties it', () => {
  twins().am('', 0, { input: two, cwd: 'dir' });
});

test('--abort spares a folder that stands in place of a conflicted file', () => {
  const both = new Twins(drifted({ 10: 'ours' }));
  both.am('-3', 128, { input: one });
  both.write({ f: null, 'f/precious': 'x\n' }).am('--abort', 128);
});

test('attributes that a patch brings apply to the patches after it', () => {
  const mails = mailsFor(start, {
    Before: { a: 'a\n' },
    Attributes: { 'sub/.gitattributes': 'b eol=crlf\n' },
    After: { 'sub/b': 'b\n' },
  });
  twins().am('', 0, { input: mails.join('') });
});

test('a submodule is added and moved', () => {
  const author = start.copy();
  for (const digit of '12') {
    author.git('update-index', '--add', '--cacheinfo', `160000,${digit.repeat(40)},module`);
    author.git('commit', '-qm', `Module ${digit}`);
  }
  twins().am('', 0, { input: one + author.formatPatch('-2') });
});

test('a long series is stored as a pack that git finds sound', () => {
  const author = start.copy();
  const steps = Array.from({ length: 45 }, (_, n) =>
    n === 40 ? '' : numbered({ 5: `step ${n} `.repeat(9).trim() }),
  );
  const stream = steps.map((text, n) => {
    const from = n === 0 ? `from ${start.head()}\n` : '';
    return `commit refs/heads/long\ncommitter A <a@example.org> ${n} +0000\ndata 5\nStep\n${from}M 644 inline f\ndata ${text.length}\n${text}\n`;
  });
  author.runGit(['fast-import', '--quiet'], { input: stream.join('').replace(/> (\d+) /g, '> 17676036$1 ') });
  const both = twins();
  both.am('-q', 0, { input: author.formatPatch('main..long') });
  expect(both.ours.git('count-objects', '-v')).toContain('packs: 1');
  both.ours.git('fsck', '--strict');
});

test('a file that was copied from a web page is refused with the cause', () => {
  const repository = start.copy();
  repository.write({ mbox: one.replaceAll(' ', '\xc2\xa0') });
  expect(repository.runApplique(['am', 'mbox']).stderr).toContain('Line 1 has no-break spaces');
});

const script = have('script', process.platform === 'linux' && findProgram('script'));

function onTerminal(repository, args) {
  const command = `'${process.execPath}' '${appliqueBin}' ${args}`;
  return run('script', ['-qec', command, '/dev/null'], { cwd: repository.root });
}

test.runIf(script)('on a terminal, am alone tries the stopped patch again with new options', () => {
  const repository = drifted({ 8: 'ours' });
  const model = repository.copy();
  model.runGit(['am', '-3'], { input: one + two });
  repository.runGit(['am'], { input: one + two });
  expect(onTerminal(repository, 'am -3').code).toBe(0);
  expect(repository.head()).toBe(model.head());
});

test.runIf(script)('a subject cannot drive the terminal', () => {
  const repository = start.copy();
  repository.write({ mbox: one.replace('] One', '] \x1b[2JOne') });
  expect(onTerminal(repository, 'am mbox').stdout).toContain('Applying: <U+001B>[2JOne');
});

test.runIf(script)('on a terminal, mail goes through a pager that is a pipeline', () => {
  const repository = drifted({ 8: 'ours' });
  repository.git('config', 'core.pager', 'sed s/^/paged:/ | cat');
  repository.runGit(['am'], { input: one });
  for (const args of ['am --show-current-patch', 'format-patch --stdout -1'])
    expect(onTerminal(repository, args).stdout).toMatch(/^paged:From /);
});
