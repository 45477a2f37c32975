import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { applyBoth, creation, diffFor, edit, move, numbered, plainFolder } from '../support/apply';
import { expectAsGit } from '../support/apply-expect';
import { TestRepository } from '../support/repository';

const TARGETS = [[], ['--index'], ['--cached']];
const change = (name, from, to) => edit(name, `@@ -1 +1 @@\n-${from}\n+${to}\n`);
const deletion = (name, line) =>
  `diff --git a/${name} b/${name}\ndeleted file mode 100644\n--- a/${name}\n+++ /dev/null\n@@ -1 +0,0 @@\n-${line}\n`;

async function expectEverywhere(code, repository, input, options = {}) {
  for (const target of TARGETS) await expectAsGit(code, repository, ['-v', ...target], input, options);
}

describe('several parts about one path', () => {
  let shared;
  const repository = () =>
    (shared ??= TestRepository.create({ a: 'a\n', b: 'b\n', 'd/e/f': 'f\n', link: { link: 'd' } }));

  test.each(
    Object.entries({
      'patches a file twice': [0, change('a', 'a', 'x') + change('a', 'x', 'y')],
      'copies from the original': [0, change('a', 'a', 'x') + move('a', 'c', 'copy')],
      'swaps two names': [0, move('a', 'b') + move('b', 'a')],
      'patches a file under its new name': [0, move('a', 'c') + change('c', 'a', 'x')],
      'refuses a file under its old name': [1, move('a', 'c') + change('a', 'a', 'x')],
      'creates a file where one was deleted': [0, deletion('a', 'a') + creation('a')],
      'refuses to rename onto a file': [1, move('a', 'b')],
      'applies nothing if one part fails': [1, change('a', 'a', 'x') + change('b', 'other', 'x')],
      'removes emptied directories': [0, deletion('d/e/f', 'f')],
      'turns a directory into a file': [0, creation('d') + deletion('d/e/f', 'f')],
      'turns a file into a directory': [0, deletion('a', 'a') + creation('a/b')],
      'refuses a file over a directory': [128, creation('d')],
      'refuses a directory over a file': [128, creation('a/b/c')],
      'writes nothing through a symlink': [1, creation('link/x')],
      'writes nothing through a new symlink': [1, creation('new/x') + creation('new', ['d'], '120000')],
      'deletes nothing through a symlink': [1, deletion('link/e/f', 'f')],
      'refuses .git': [128, creation('.git/hooks/x')],
      'refuses the parent directory': [128, creation('d/../../x')],
    }),
  )('%s', (_, [code, input]) => expectEverywhere(code, repository(), input));

  test('replaces a symlink by a directory, and back', async () => {
    const twin = repository().copy();
    const input = diffFor(twin, { link: null, 'link/x': 'x\n' });
    await expectEverywhere(0, twin, input);
    twin.commit('Directory', { link: null, 'link/x': 'x\n' });
    await expectAsGit(0, twin, ['-R', '--index'], input);
  });

  test('keeps the current directory when it is emptied', () =>
    expectAsGit(0, repository(), [], deletion('d/e/f', 'f'), { folder: 'd/e' }));

  test('leaves the work tree only with --unsafe-paths', async () => {
    const folder = plainFolder({ 'inner/keep': '', outer: 'old\n' });
    const input = change('../outer', 'old', 'new') + creation('../made');
    await expectAsGit(128, folder, [], input, { folder: 'inner' });
    await expectAsGit(0, folder, ['--unsafe-paths'], input, { folder: 'inner' });
  });

  test.each(
    Object.entries({
      'an edited file': [1, (twin) => twin.write({ a: 'edited\n' })],
      'a file with another mode': [1, (twin) => fs.chmodSync(twin.path('a'), 0o755)],
      'a missing file': [0, (twin) => twin.write({ a: null })],
      'an edit that git was told to overlook': [
        1,
        (twin) => (twin.git('update-index', '--assume-unchanged', 'a'), twin.write({ a: 'edited\n' })),
      ],
      'a file outside a sparse checkout': [
        0,
        (twin) => (twin.git('update-index', '--skip-worktree', 'a'), twin.write({ a: null })),
      ],
      'an untracked file in the way': [1, (twin) => twin.write({ c: 'mine\n' })],
      'an intent to add': [1, (twin) => (twin.write({ c: '' }), twin.git('add', '-N', 'c'))],
      'an empty directory in the way': [0, (twin) => fs.mkdirSync(twin.path('c'))],
    }),
  )('--index and --cached meet %s', async (_, [code, prepare]) => {
    await expectAsGit(code, repository(), ['--index'], change('a', 'a', 'x') + creation('c'), { prepare });
    await expectAsGit(0, repository(), ['--cached'], change('a', 'a', 'x') + creation('c'), { prepare });
  });

  test('-N marks a new file', () => expectAsGit(0, TestRepository.create(), ['-N'], creation('d/new')));

  test('--reject keeps the files that apply', async () => {
    const input = change('a', 'a', 'x') + change('b', 'other', 'x') + change('absent', 'a', 'x');
    for (const target of TARGETS) await expectAsGit(1, repository(), ['--reject', ...target], input);
  });
});

describe('submodules', () => {
  const [one, two] = ['1', '2'].map((digit) => digit.repeat(40));
  const added = creation('lib', [`Subproject commit ${one}`], '160000');
  const moved = `diff --git a/lib b/lib\nindex 1111111..2222222 160000\n--- a/lib\n+++ b/lib\n@@ -1 +1 @@\n-Subproject commit ${one}\n+Subproject commit ${two}\n`;

  test('are added, moved on and removed', async () => {
    const repository = TestRepository.create({ a: 'a\n' });
    await expectEverywhere(0, repository, added);
    repository.runGit(['apply', '--index'], { input: added });
    await expectEverywhere(0, repository, moved);
    await expectAsGit(0, repository, ['--build-fake-ancestor=.git/fake'], moved);
    await expectAsGit(1, repository, ['--index', '-R'], moved);
    for (const target of TARGETS) await expectAsGit(0, repository, ['-R', ...target], added);
    repository.write({ 'lib/checked-out': 'x\n' });
    await expectAsGit(0, repository, ['--index'], moved);
    await expectAsGit(0, repository, ['--index', '-R'], added);
  });
});

describe('conversions', () => {
  const ROT13 = 'tr a-z n-za-m';
  test.each(
    Object.entries({
      autocrlf: [{}, { 'core.autocrlf': 'true' }],
      'the eol attribute': [{ '.gitattributes': '*.txt text eol=crlf\n' }, {}],
      ident: [{ '.gitattributes': '*.txt ident\n' }, {}],
      'a filter': [
        { '.gitattributes': '*.txt filter=rot\n' },
        { 'filter.rot.clean': ROT13, 'filter.rot.smudge': ROT13 },
      ],
      'an encoding': [{ '.gitattributes': '*.txt working-tree-encoding=UTF-16LE\n' }, {}],
      'core.fileMode=false': [{}, { 'core.fileMode': 'false' }],
      'core.symlinks=false': [{}, { 'core.symlinks': 'false' }],
    }),
  )('honour %s', async (_, [files, config]) => {
    const repository = TestRepository.create({ 'a.txt': { executable: 'one\n$Id$\n' } });
    repository.write(files);
    for (const [key, value] of Object.entries(config)) repository.git('config', key, value);
    repository.write({ 'a.txt': null });
    repository.git('checkout', 'a.txt');
    const input =
      edit('a.txt', '@@ -1,2 +1,2 @@\n-one\n+two\n $Id$\n') +
      creation('b.txt') +
      creation('l', ['a.txt'], '120000');
    for (const target of [[], ['--index']]) await expectAsGit(0, repository, target, input);
  });

  test('leave CRLF alone when the patch has it too', async () => {
    const repository = TestRepository.create({ a: 'one\r\ntwo\r\n' });
    repository.git('config', 'core.autocrlf', 'input');
    const input = edit('a', '@@ -1,2 +1,2 @@\n one\r\n-two\r\n+three\r\n');
    await expectAsGit(0, repository, [], input);
    repository.write({ '.gitattributes': 'a ident\n' });
    await expectAsGit(0, repository, [], input);
  });

  test("follow the user's own settings outside a repository, but no .gitattributes", async () => {
    const folder = plainFolder({ '.gitattributes': '* eol=crlf -whitespace\n', a: 'a\r\n' });
    await expectAsGit(1, folder, [], change('a', 'a', 'x '));
    const personal = plainFolder({ attributes: '* -whitespace\n' });
    personal.write({ config: `[core]\nautocrlf=true\nattributesFile=${personal.path('attributes')}\n` });
    vi.stubEnv('GIT_CONFIG_GLOBAL', personal.path('config').toString());
    onTestFinished(() => void vi.unstubAllEnvs());
    await expectAsGit(0, plainFolder({ a: 'a\r\n' }), [], change('a', 'a', 'x '));
  });
});

describe('--3way', () => {
  function diverged(ours, theirs, base = { f: numbered(20) }) {
    const repository = TestRepository.create(base);
    const input = diffFor(repository, theirs);
    repository.commit('Ours', ours);
    return [repository, input];
  }
  const clash = [{ f: numbered(20, { 10: 'ours' }) }, { f: numbered(20, { 10: 'theirs' }) }];

  test.each(
    Object.entries({
      'merges nearby changes': [0, { f: numbered(20, { 8: 'ours' }) }, clash[1]],
      'leaves markers and stages': [1, ...clash],
      'accepts a change that is there already': [0, clash[1], clash[1]],
      'merges into a renamed file': [1, clash[0], { f: null, g: clash[1].f }],
      'leaves a conflict when both add a file': [1, { n: 'ours\n' }, { n: 'theirs\n', other: 'x\n' }],
      'accepts the same new file': [0, { n: 'same\n' }, { n: 'same\n' }],
      'does not delete a changed file': [1, clash[0], { f: null }],
      'keeps ours of a binary file': [1, { f: '\0ours' }, { f: '\0theirs' }],
    }),
  )('%s', async (_, [code, ours, theirs]) => {
    const [repository, input] = diverged(ours, theirs);
    for (const argv of [['-3'], ['-3', '--cached']]) await expectAsGit(code, repository, argv, input);
  });

  test.each(
    Object.entries({
      'merge.conflictStyle': [1, '', { 'merge.conflictStyle': 'diff3' }],
      'a marker size': [1, 'f conflict-marker-size=12', {}],
      'the union driver': [0, 'f merge=union', {}],
      'an unset merge attribute': [1, 'f -merge', {}],
      "the user's driver": [0, 'f merge=mine', { 'merge.mine.driver': 'cat %O %B >%A' }],
      rerere: [1, '', { 'rerere.enabled': 'true' }],
    }),
  )('honours %s', async (_, [code, attributes, config]) => {
    const [repository, input] = diverged(...clash);
    repository.write({ '.gitattributes': attributes });
    for (const [key, value] of Object.entries(config)) repository.git('config', key, value);
    await expectAsGit(code, repository, ['-3'], input);
  });

  test('only reports a conflict with --check', async () => {
    const [repository, input] = diverged(...clash);
    const { ours } = await expectAsGit(0, repository, ['-3', '--check'], input);
    expect(ours.stderr).toContain('with conflicts');
  });

  test('falls back when the blob is unknown, and never overwrites an untracked file', async () => {
    const repository = TestRepository.create({ a: 'a\n' });
    await expectAsGit(0, repository, ['-3'], change('a', 'a', 'x'));
    await expectAsGit(1, repository, ['-3'], creation('n'), {
      prepare: (twin) => twin.write({ n: 'mine\n' }),
    });
  });
});

test('--3way names a file each time that it conflicts', async () => {
  const repository = TestRepository.create({ f: numbered(20) });
  const input = [5, 15]
    .map((line) => diffFor(repository, { f: numbered(20, { [line]: 'theirs' }) }))
    .join('');
  repository.commit('Ours', { f: numbered(20, { 5: 'ours', 15: 'ours' }) });
  await expectAsGit(1, repository, ['-3'], input);
});

test('--3way takes the result of a merge driver that prints', async () => {
  const repository = TestRepository.create({ f: 'base\n', '.gitattributes': 'f merge=loud\n' });
  const input = diffFor(repository, { f: 'theirs\n' });
  repository.commit('Ours', { f: 'ours\n' });
  repository.git('config', 'merge.loud.driver', 'echo merging; echo merged >%A');
  const { git, ours } = await applyBoth(repository, ['-3'], input);
  expect(ours).toEqual({ ...git, stdout: '', code: 0 });
});

test('--index restores a missing file that git add -N had marked', async () => {
  function prepare(twin) {
    twin.write({ n: '' });
    twin.git('add', '-N', 'n');
    twin.write({ n: null });
  }
  await expectAsGit(1, TestRepository.create(), ['--index'], edit('n', '@@ -0,0 +1 @@\n+x\n'), { prepare });
});

test('--3way keeps apart two conflicts that only punctuation separates', async () => {
  const file = (word) => `${word}\n}\n\n}\r\n}\nx ${word} again`;
  const repository = TestRepository.create({ f: file('base') });
  const input = diffFor(repository, { f: file('theirs') });
  repository.commit('Ours', { f: file('ours') });
  const { ours } = await expectAsGit(1, repository, ['-3'], input);
  expect(ours.files.f.match(/<<<<<<</g)).toHaveLength(2);
});

test('--reject says when a .rej file cannot be made', async () => {
  const name = 'n'.repeat(253);
  await expectAsGit(1, plainFolder({ [name]: 'other\n' }), ['--reject'], change(name, 'a', 'b'));
});
