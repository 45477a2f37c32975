import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { codecs } from '../../electron/platform/codecs';
import { describeFailure } from '../../shared/apply/describe';
import { matchesGlob } from '../../shared/apply/glob';
import { mismatchesOf } from '../../shared/apply/nearest-match';
import { Overlay } from '../../shared/apply/overlay';
import { planPatch } from '../../shared/apply/plan';
import { needsOf } from '../../shared/apply/tree-view';
import { applyDelta } from '../../shared/patch/delta';
import { parsePatch } from '../../shared/patch/parse';
import { quotePath, unquotePath } from '../../shared/patch/quoting';
import { creation, edit, move, numbered, viewOfFiles } from '../support/apply';

const hashing = { algorithm: 'sha1', codecs };
const plan = (patch, files = {}, options = {}) =>
  planPatch(parsePatch(patch).value, viewOfFiles(files), { ...hashing, ...options });
const causes = ({ failures }) => failures.map(({ cause }) => cause.kind);
const bytes = fc.string({ unit: fc.nat(255).map((code) => String.fromCharCode(code)) });

describe('path guards', () => {
  test.each([
    '/etc/x',
    '../x',
    'a/../../x',
    'a\\..\\..\\x',
    './x',
    'a/',
    'a\0b',
    '.git',
    '.git/config',
    'a/.GiT/x',
    '.git ./x',
    'GIT~1/x',
    '.git::$INDEX_ALLOCATION/x',
    'a\\.git\\x',
    '.g\xe2\x80\x8cit/x',
    '\xef\xbb\xbf.git/x',
  ])('refuse %j', (path) => {
    const result = plan(`--- /dev/null\n+++ ${quotePath(`b/${path}`)}\n@@ -0,0 +1 @@\n+x\n`);
    expect([causes(result), result.changes]).toEqual([['unsafe-path'], []]);
  });

  test.each(['.gitignore', '.github/x', 'a..b', '..x', 'git~2', '.gitmodules'])('allow %s', (path) => {
    expect(plan(creation(path)).applies).toBe(true);
  });

  test.each(['.gitmodules', 'a/.GITMODULES.', 'gitmod~1', 'gi7eba~9', 'gi7e~123'])(
    'refuse %s as a symlink',
    (path) => {
      expect(causes(plan(creation(path, ['x'], '120000')))).toEqual(['unsafe-path']);
    },
  );

  test.each([
    ['is in the tree', creation('link/x')],
    ['the patch makes later', creation('new/x') + creation('new', ['/etc'], '120000')],
    ['the patch renames, which states no mode', move('link', 'new') + creation('new/x')],
    ['the patch copies', move('link', 'new', 'copy') + creation('new/deep/x')],
  ])('refuse a path through a symlink that %s', (_, patch) => {
    const result = plan(patch, { link: { link: '/etc' } }, { reject: true });
    expect(causes(result)).toEqual(['beyond-symlink']);
    expect(result.changes.filter(({ path }) => path.includes('/'))).toEqual([]);
  });

  test.each([creation('d'), creation('f/x'), creation('n') + creation('n/x')])(
    'refuse a path that is file and directory',
    (patch) => {
      expect(causes(plan(patch, { 'd/x': '', f: '' }))).toEqual(['file-and-directory']);
    },
  );
});

test('the plan says where each hunk landed', () => {
  const { files, changes } = plan(edit('f', '@@ -4,3 +4,3 @@\n 9\n-10\n+ten\n 11\n'), { f: numbered(20) });
  expect(files[0].hunks).toMatchObject([{ placed: true, line: 9, offset: 5 }]);
  expect(changes).toEqual([{ path: 'f', entry: { mode: 0o100644, content: numbered(20, { 10: 'ten' }) } }]);
});

test('a failed hunk is shown beside the nearest match', () => {
  const result = plan(edit('f', '@@ -2,3 +2,3 @@\n 49\n-fifty\n+50!\n 51\n'), { f: numbered(99) });
  expect(describeFailure(result.failures[0])).toBe(
    'Hunk 1 of f does not match the file (expected at line 2).',
  );
  expect(mismatchesOf(result.failures[0])).toMatchObject([
    {
      expected: ['49\n', 'fifty\n', '51\n'],
      nearest: { line: 49, lines: ['49\n', '50\n', '51\n'], agreeing: 2 },
    },
  ]);
});

test('a long hunk is found at the far end of a file of identical lines', () => {
  const same = (count, sign = '') => `${sign}x\n`.repeat(count);
  const patch = edit('f', `@@ -2,20002 +2,20001 @@\n${same(20_000, ' ')}-y\n x\n`);
  expect(plan(patch, { f: `${same(300_000)}y\nx\n` }).changes[0].entry.content).toBe(same(300_001));
});

test('a series is planned on an overlay, asking only for what it said it needs', () => {
  const series = [move('d/x', 'e/x'), creation('d'), edit('e/x', '@@ -1 +1 @@\n-x\n+y\n')].map(
    (patch) => parsePatch(patch).value,
  );
  const { read, written, directories } = needsOf(series.flat());
  const base = viewOfFiles({ 'd/x': 'x\n', other: '' });
  const only = (allowed, ask) => (path) => (expect(allowed).toContain(path), ask(path));
  const overlay = new Overlay({
    mode: only([...read, ...written, ...directories], base.mode),
    read: only([...read], base.read),
    filesUnder: only([...written], base.filesUnder),
  });
  for (const files of series) overlay.apply(planPatch(files, overlay, hashing).changes);
  const contents = Object.fromEntries(overlay.changes().map(({ path, entry }) => [path, entry?.content]));
  expect(contents).toStrictEqual({ 'd/x': undefined, 'e/x': 'y\n', d: 'new\n' });
  expect(causes(planPatch(parsePatch(creation('e')).value, overlay, hashing))).toEqual([
    'file-and-directory',
  ]);
});

test('a binary hunk that claims a huge size is refused before it is inflated', () => {
  const patch = 'diff --git a/f b/f\nindex 1..2\nGIT binary patch\nliteral 99999999999\nHcmV?d00001\n\n';
  expect(parsePatch(patch).failure).toEqual({ kind: 'binary-too-large', line: 4 });
});

test('a damaged delta gives nothing, or as many bytes as it announces', () => {
  fc.assert(
    fc.property(fc.nat(9), bytes, (size, rest) => {
      expect([undefined, size]).toContain(
        applyDelta('source', `\x06${String.fromCharCode(size)}${rest}`)?.length,
      );
    }),
    { numRuns: 2000 },
  );
  expect(applyDelta('source', '\x06\x05\x91\x01\x03\x02ly')).toBe('ourly');
});

test('any path survives quoting', () => {
  fc.assert(fc.property(bytes, (path) => (unquotePath(quotePath(path))?.path ?? quotePath(path)) === path));
});

test.each([
  ['*.c', 'a/b.c', true],
  ['a?b', 'a/b', true],
  ['a', 'a/b', false],
  ['[!a-c]x', 'dx', true],
  ['[^a-c]x', 'bx', false],
  ['[]a]', ']', true],
  ['[a-]', '-', true],
  ['[[:digit:]]*', '1a', true],
  ['\\*', 'a', false],
  ['\\*', '*', true],
  ['[a', '[a', false],
  ['*a'.repeat(30), `${'a'.repeat(200)}b`, false],
])('the pattern %s against %s is %s', (pattern, path, matches) => {
  expect(matchesGlob(pattern, path)).toBe(matches);
});
