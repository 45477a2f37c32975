// One test for each row of docs/differences-apply.md. Each shows what git does too, so that it fails when git changes.
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { applyBoth, creation, diffFor, edit, move, numbered, plainFolder } from '../support/apply';
import { TestRepository } from '../support/repository';

const change = edit('f', '@@ -1 +1 @@\n-old\n+new\n');
const codes = ({ git, ours }) => [git.code, ours.code];

describe('a patch as people save it gives the clean result', () => {
  const before = { f: numbered(5), 'run.sh': 'true\n' };
  const after = { f: numbered(5, { 3: 'caf\xc3\xa9' }), 'run.sh': { executable: 'true\n' } };
  const wide = (patch) => Buffer.from(`\ufeff${Buffer.from(patch, 'latin1')}`, 'utf16le').toString('latin1');

  test.each(
    Object.entries({
      'in UTF-16': [wide],
      'in UTF-16 with CRLF': [(patch) => wide(patch.replaceAll('\n', '\r\n'))],
      'with CRLF': [(patch) => patch.replaceAll('\n', '\r\n')],
      'with CR': [(patch) => patch.replaceAll('\n', '\r')],
      gzipped: [(patch) => gzipSync(Buffer.from(patch, 'latin1')).toString('latin1')],
      'in colour': [(patch) => patch, '--color=always'],
      'without its last newline': [(patch) => patch.slice(0, -1)],
      'with a byte-order mark': [(patch) => `\xef\xbb\xbf${patch}`, '--rotate-to=run.sh'],
    }),
  )('%s', async (_, [save, ...options]) => {
    const repository = TestRepository.create(before);
    const { git, ours } = await applyBoth(repository, [], save(diffFor(repository, after, ...options)));
    expect(ours).toMatchObject({ code: 0, stderr: '', files: after });
    expect(git.files).not.toEqual(after);
  });

  test('when it ends in binary data without its last newline', async () => {
    const repository = TestRepository.create(before);
    const both = await applyBoth(repository, [], diffFor(repository, { f: '\0' }).slice(0, -1));
    expect([codes(both), both.ours.files.f]).toEqual([[128, 0], '\0']);
  });
});

test('-N leaves the rest of the index alone', async () => {
  const { git, ours } = await applyBoth(TestRepository.create({ f: 'old\n' }), ['-N'], creation('n'));
  expect([git.index, ours.index].map((index) => index.match(/\t.*/g))).toEqual([['\tn'], ['\tf', '\tn']]);
});

test('nothing is written when a file is in the way of a directory', async () => {
  const both = await applyBoth(plainFolder({ f: 'old\n', d: '' }), [], creation('d/x') + change);
  expect([codes(both), both.git.files.f, both.ours.files.f]).toEqual([[128, 128], undefined, 'old\n']);
});

test('damaged binary data fails the whole patch', async () => {
  const damaged = 'diff --git a/b b/b\nnew file mode 100644\nGIT binary patch\nliteral 3\nKcm\n\n';
  const both = await applyBoth(plainFolder({ f: 'old\n' }), [], change + damaged);
  expect([codes(both), both.ours.files]).toEqual([[0, 128], { f: 'old\n' }]);
});

test('a copy cannot read from outside the work tree', async () => {
  const folder = plainFolder({ private: 'x\n', 'inner/f': '' });
  expect(codes(await applyBoth(folder, [], move('../private', 'copy', 'copy'), { folder: 'inner' }))).toEqual(
    [0, 128],
  );
});

test.each(['.g\xe2\x80\x8cit/x', 'a\\..\\x'])('the path %j is refused on every system', async (path) => {
  expect(codes(await applyBoth(plainFolder({}), [], creation(path)))).toEqual([0, 128]);
});

test('--index writes nothing through an untracked symlink', async () => {
  const prepare = (twin) => twin.write({ link: { link: 'd' } });
  const both = await applyBoth(TestRepository.create({ 'd/f': '' }), ['--index'], creation('link/x'), {
    prepare,
  });
  expect([both.git.files['d/x'], both.ours.files['d/x'], both.ours.code]).toEqual(['new\n', undefined, 128]);
});

test('--3way does not rename a file over another', async () => {
  const repository = TestRepository.create({ f: numbered(20) });
  const input = diffFor(repository, { f: null, g: numbered(21) });
  repository.commit('Ours', { g: 'precious\n' });
  const both = await applyBoth(repository, ['-3'], input);
  expect([codes(both), both.git.files.g, both.ours.files.g]).toEqual([[0, 1], numbered(21), 'precious\n']);
});

test('a lone diff --git line in the prose does not spoil the next file', async () => {
  expect(
    codes(await applyBoth(plainFolder({ f: 'old\n' }), [], `diff --git a/x b/x\nwords\n${change}`)),
  ).toEqual([128, 0]);
});

test('a bad mode is quoted without the rest of the input', async () => {
  const { git, ours } = await applyBoth(
    plainFolder({}),
    [],
    'diff --git a/f b/f\nold mode x\nnew mode 100755\n',
  );
  expect(ours.stderr).toBe('error: invalid mode on line 2: x\n');
  expect(git.stderr).toContain('new mode');
});

test('-p takes only a number, and --index-info exists', () => {
  const folder = plainFolder({});
  const exits = (word) =>
    [folder.runGit, folder.runApplique].map((run) => run.call(folder, ['apply', '--allow-empty', word]).code);
  expect([exits('-px'), exits('--index-info')]).toEqual([
    [0, 129],
    [129, 0],
  ]);
});

test('a patch past the size limit is refused', () => {
  const folder = plainFolder({ huge: '' });
  fs.truncateSync(folder.path('huge'), 129 * 1024 * 1024);
  expect(folder.runGit(['apply', '--allow-empty', 'huge']).code).toBe(0);
  expect(folder.runApplique(['apply', '--allow-empty', 'huge'])).toMatchObject({
    code: 128,
    stderr: expect.stringContaining('larger than 128 MiB'),
  });
});

test('a path past the length limit is refused', async () => {
  expect(codes(await applyBoth(plainFolder({}), ['--stat'], creation(`${'d/'.repeat(2048)}f`)))).toEqual([
    0, 128,
  ]);
});

test('--index writes files by the attributes that the patch brings', async () => {
  const input = creation('.gitattributes', ['n eol=crlf']) + creation('n');
  const { git, ours } = await applyBoth(TestRepository.create(), ['--index'], input);
  expect([git.files.n, ours.files.n, ours.index]).toEqual(['new\n', 'new\r\n', git.index]);
});

test('a new file with the mode of a folder is refused under --index', async () => {
  const input = creation('n', ['x'], '040000');
  expect(codes(await applyBoth(TestRepository.create(), ['--index'], input))).toEqual([0, 128]);
});

test('a corrupt submodule patch leaves no folder', async () => {
  const both = await applyBoth(TestRepository.create(), ['--index'], creation('n', ['x'], '160000'));
  expect([codes(both), both.git.files, both.ours.files]).toEqual([[128, 128], { 'n/': '' }, {}]);
});

test('--reject --cached makes the folder for a .rej file', async () => {
  const input = edit('d/f', '@@ -1 +1 @@\n-other\n+new\n');
  const { git, ours } = await applyBoth(
    TestRepository.create({ 'd/f': 'old\n' }),
    ['--reject', '--cached'],
    input,
    {
      prepare: (twin) => twin.write({ d: null }),
    },
  );
  expect([git, ours].map(({ files }) => 'd/f.rej' in files)).toEqual([false, true]);
});

test('--no-whitespace and --no-directory go back to the default', async () => {
  for (const option of ['--no-whitespace', '--no-directory'])
    expect(codes(await applyBoth(plainFolder({ f: 'old\n' }), [option], change))).toEqual([null, 0]);
});

test('--3way lets rerere stage a resolution', async () => {
  const repository = TestRepository.create({ f: 'base\n' });
  const input = diffFor(repository, { f: 'theirs\n' });
  repository.commit('Ours', { f: 'ours\n' });
  repository.git('config', 'rerere.enabled', 'true');
  repository.git('config', 'rerere.autoUpdate', 'true');
  repository.runGit(['apply', '-3'], { input });
  repository.write({ f: 'resolved\n' });
  repository.git('rerere');
  repository.git('reset', '-q', '--hard');
  const both = await applyBoth(repository, ['-3'], input);
  expect([codes(both), both.ours.files.f]).toEqual([[128, 1], 'resolved\n']);
});

test('from outside GIT_WORK_TREE, the files in it are patched', () => {
  const patched = ['runGit', 'runApplique'].map((method) => {
    const repository = TestRepository.create({ f: 'old\n' });
    const env = { GIT_DIR: `${repository.root}/.git`, GIT_WORK_TREE: repository.root };
    plainFolder({})[method](['apply'], { input: change, env });
    return repository.read('f');
  });
  expect(patched).toEqual(['old\n', 'new\n']);
});

test('empty folders give way to a new file', async () => {
  const prepare = (twin) => fs.mkdirSync(twin.path('n/empty'), { recursive: true });
  expect(codes(await applyBoth(plainFolder({}), [], creation('n'), { prepare }))).toEqual([128, 0]);
});
