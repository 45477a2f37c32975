import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { creation, diffFor, edit, filesIn, numbered, plainFolder } from '../support/apply';
import { expectAsGit } from '../support/apply-expect';
import { appliqueBin } from '../support/programs';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';

const LONG = `${'deep/'.repeat(12)}name.txt`;
const blob = (seed) =>
  Array.from({ length: 3000 }, (_, at) =>
    String.fromCharCode((at * at + (at === 900 ? seed : 0)) % 251),
  ).join('');
const BEFORE = {
  'a.txt': numbered(30),
  'sub/b.txt': numbered(12),
  'sub/old name.txt': numbered(40, { 1: 'moved' }),
  'gone/only.txt': 'bye\n',
  'run.sh': 'true\n',
  'caf\xc3\xa9\t"x".txt': 'odd\n',
  'image.bin': blob(1),
  link: { link: 'a.txt' },
  'turns-link': 'file\n',
  'no-newline': 'one\ntwo',
};
const CHANGE = {
  'a.txt': numbered(30, { 2: 'two', 25: null }),
  'sub/b.txt': numbered(12, { 12: 'twelve' }),
  'sub/old name.txt': null,
  'sub/new name.txt': numbered(40, { 1: 'moved', 20: 'twenty' }),
  'gone/only.txt': null,
  'run.sh': { executable: 'true\n' },
  'caf\xc3\xa9\t"x".txt': 'odder\n',
  'image.bin': blob(2),
  'new.bin': '\0\x01\x02',
  link: { link: 'run.sh' },
  'turns-link': { link: 'a.txt' },
  'no-newline': 'one\ntwo\nthree',
  empty: '',
  [LONG]: 'line\n'.repeat(200),
};

let repository, patch, applied;
beforeAll(() => {
  repository = TestRepository.create(BEFORE);
  patch = diffFor(repository, CHANGE);
  applied = repository.copy();
  applied.commit('Change', { ...CHANGE, gone: null });
});

describe('a patch with every kind of change', () => {
  test.each([
    '',
    '--index',
    '--cached',
    '-3',
    '-3 --cached',
    '-v',
    '-q',
    '--check -v',
    '--check --index',
    '--reject',
    '--stat',
    '--numstat',
    '--numstat -z',
    '--summary',
    '--stat --numstat --summary --apply',
    '--check --summary',
    '-R --stat --summary',
    '--stat -q',
    '--binary --allow-binary-replacement',
    '--no-add --include=*.txt',
    '--exclude=sub/* -v',
    '--include=sub/b* --exclude=sub/* --include=[a-r]*',
    '--exclude=*',
    '--directory=x/y/ --stat --summary',
    '--directory=x --numstat --include=x/a*',
    '-p0 --numstat --include=b/a.txt',
    '--recount --exclude=*.bin',
    '--index --unsafe-paths',
    '-q -v',
    '--ignore-whitespace --no-ignore-space-change',
  ])('gives what git gives with "%s"', async (words) => {
    await expectAsGit(words.startsWith('-p0') ? 128 : 0, repository, words.split(' ').filter(Boolean), patch);
  });

  test.each(['-R', '-R --index -v', '-R -3'])('is undone by %s', async (words) => {
    await expectAsGit(0, applied, words.split(' '), patch);
  });

  test.each(['-v', '--index', '--cached', '--reject', '--check', '-q'])(
    'fails a second time with %s',
    async (word) => {
      await expectAsGit(1, applied, [word], patch);
    },
  );

  test('applies outside a repository', async () => {
    await expectAsGit(0, plainFolder(BEFORE), ['-N', '-v'], patch);
  });

  test.each([[[]], [['--index']], [['--stat']]])(
    'touches only the current directory with %j',
    async (argv) => {
      await expectAsGit(0, repository, ['-v', ...argv], patch, { folder: 'sub' });
    },
  );

  test('applies in a SHA-256 repository', async () => {
    const wide = TestRepository.create(BEFORE, ['--object-format=sha256']);
    await expectAsGit(0, wide, ['-3'], diffFor(wide, CHANGE));
  });

  test('applies in a linked work tree, to its own index', () => {
    const main = repository.copy();
    const linked = new TestRepository(path.join(scratchFolder(), 'linked'));
    main.git('worktree', 'add', '-q', linked.root);
    expect(linked.runApplique(['apply', '--index'], { input: patch })).toMatchObject({ code: 0, stderr: '' });
    expect(linked.git('write-tree')).toBe(applied.git('rev-parse', 'HEAD^{tree}'));
    expect(filesIn(linked.root)).toEqual(filesIn(applied.root));
    expect(main.git('status', '--short')).toBe('');
  });

  test('applies to the index of a bare repository', () => {
    const bare = new TestRepository(scratchFolder());
    bare.git('clone', '-q', '--bare', repository.root, '.');
    bare.git('read-tree', 'HEAD');
    expect(bare.runApplique(['apply', '--cached'], { input: patch })).toMatchObject({ code: 0, stderr: '' });
    expect(bare.git('write-tree')).toBe(applied.git('rev-parse', 'HEAD^{tree}'));
  });

  test('applies to the index from inside .git', async () => {
    await expectAsGit(0, repository, ['--cached'], patch, { folder: '.git/objects' });
  });

  test('prints paths unquoted under core.quotePath=false', async () => {
    const prepare = (twin) => twin.git('config', 'core.quotePath', 'false');
    await expectAsGit(0, repository, ['--stat', '--numstat', '--check', '-v'], patch, { prepare });
  });

  test('builds the fake ancestor that git builds, and lists it with --index-info', async () => {
    const { forGit, forUs } = await expectAsGit(0, repository, ['--build-fake-ancestor=.git/fake'], patch);
    const listed = (twin) =>
      twin.runGit(['ls-files', '--stage'], { env: { GIT_INDEX_FILE: '.git/fake' } }).stdout;
    expect(listed(forUs)).toBe(listed(forGit));
    const info = forUs.runApplique(['apply', '--index-info'], { input: patch }).stdout;
    expect(info.split('\n').sort()).toEqual(listed(forGit).replaceAll(' 0\t', '\t').split('\n').sort());
  });

  test.each([
    edit('a.txt', '@@ -1 +1 @@\n-1\n+one\n'),
    'diff --git a/absent b/absent\nold mode 100644\nnew mode 100755\n',
  ])('builds no fake ancestor from a patch that names no known blob', async (input) => {
    await expectAsGit(128, repository, ['--build-fake-ancestor=.git/fake'], input);
  });
});

describe('inputs', () => {
  const first = edit('sub/b.txt', '@@ -1,2 +1,2 @@\n-1\n+one \n 2\n');
  const second = edit('sub/b.txt', '@@ -1,2 +1,2 @@\n-one \n+uno \n 2\n');
  const prepare = (twin) => twin.write({ 'sub/1.diff': first, 'sub/2.diff': second });

  test.each([
    [0, '1.diff 2.diff'],
    [0, '--index 1.diff 2.diff -'],
    [0, '--stat 1.diff - 2.diff'],
    [0, '--check -'],
    [0, '--check 1.diff'],
    [1, '--index 1.diff 1.diff'],
    [1, '--check 1.diff 2.diff'],
    [128, '1.diff absent'],
    [128, '.'],
    [128, '--reject -3'],
    [0, '--reject --stat 1.diff'],
    [0, '--reject --check 2.diff'],
  ])('exits with %i for %s', async (code, words) => {
    await expectAsGit(code, repository, words.split(' '), creation('sub/c', ['c ']), {
      folder: 'sub',
      prepare,
    });
  });

  test.each([
    [128, []],
    [0, ['--allow-empty']],
    [0, ['--allow-empty', '--stat']],
    [128, ['-q']],
  ])('exits with %i for prose with %j', async (code, argv) => {
    await expectAsGit(code, repository, argv, 'Only words.\n');
  });

  test.each(['--index', '--cached', '-3'])('refuses %s outside a repository', async (word) => {
    await expectAsGit(128, plainFolder({}), [word], creation('c'));
  });

  test.each(['--whitespace=loud', '-Cx', '--frobnicate'])('exits with 129 for %s', (word) => {
    const [git, ours] = [repository.runGit(['apply', word]), repository.runApplique(['apply', word])];
    expect([ours.code, ours.stderr.split('\n')[0]]).toEqual([129, git.stderr.split('\n')[0]]);
  });

  test('keeps a second run out while it holds the index, and gives the lock back when interrupted', async () => {
    const twin = repository.copy();
    twin.write({ '.git/1.diff': first });
    const holder = spawn(process.execPath, [appliqueBin, 'apply', '--cached', '.git/1.diff', '-'], {
      cwd: twin.root,
    });
    await once(holder.stderr, 'data');
    await expect
      .poll(() => fs.existsSync(twin.path('.git/index.applique-patching')), { timeout: 20_000 })
      .toBe(true);
    expect(twin.runApplique(['apply', '--cached'], { input: patch }).code).toBe(128);
    expect(fs.existsSync(twin.path('.git/index.applique-patching'))).toBe(true);
    holder.kill('SIGINT');
    expect(await once(holder, 'exit')).toEqual([130, null]);
    expect([fs.existsSync(twin.path('.git/index.lock')), twin.git('status', '--short')]).toEqual([false, '']);
  });

  test('changes nothing while another git holds the index', () => {
    const twin = repository.copy();
    fs.writeFileSync(twin.path('.git/index.lock'), '');
    const { code, stderr } = twin.runApplique(['apply', '--index'], { input: patch });
    expect([code, stderr]).toEqual([128, expect.stringContaining('index.lock')]);
    expect(filesIn(twin.root)).toEqual(filesIn(repository.root));
    expect(fs.existsSync(twin.path('.git/index.lock'))).toBe(true);
  });
});
