// Random files, edits, drifted bases, options and damage. APPLIQUE_TEST_EFFORT multiplies the number of cases.
import fc from 'fast-check';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { applyOptions, chosenApplyOptions } from '../../electron/cli/apply-options';
import { parseArguments } from '../../electron/cli/options';
import { GitConfig } from '../../electron/git/config';
import { runApply } from '../../electron/service/apply/run';
import { Site } from '../../electron/service/apply/site';
import { splitLines } from '../../shared/bytes';
import { applyBoth, creation, diffFor, edit, filesIn, move, plainFolder } from '../support/apply';
import { TestRepository } from '../support/repository';

const effort = Number(process.env.APPLIQUE_TEST_EFFORT ?? 1);
const runs = (count) => ({ numRuns: Math.ceil(count * effort), endOnFailure: effort > 1 });
const TIMEOUT = 120_000 * Math.max(effort, 1);

/** Few different lines, so that hunks fit in several places and differ in whitespace alone. */
const line = fc.constantFrom(
  'a',
  'a',
  'b',
  'b',
  'c',
  'd',
  '',
  '',
  '',
  ' ',
  'a ',
  'a\r',
  '\r',
  '\ta',
  ' \ta',
  '        a',
  'a  b',
  'a b',
  '\t \tb\t',
  '-- ',
  '\xe9\xa0',
);
const edits = (most) =>
  fc.array(fc.tuple(fc.nat(60), fc.nat(2), fc.array(line, { maxLength: 3 })), { maxLength: most });
const rarely = fc.nat(5).map((roll) => roll === 3);
const text = (lines, open) =>
  lines
    .map((one) => `${one}\n`)
    .join('')
    .slice(0, open ? -1 : undefined);

function edited(lines, changes) {
  const result = [...lines];
  for (const [at, count, added] of changes) result.splice(at % (result.length + 1), count, ...added);
  return result;
}

const folder = plainFolder({});

/** Outside a repository and in one folder, so that a case costs a single process. */
async function expectSameInFolder(files, argv, input, rule = '') {
  const reset = () => {
    for (const name of fs.readdirSync(folder.root, 'latin1')) folder.write({ [name]: null });
    folder.write(files);
  };
  reset();
  const git = {
    ...folder.runGit(['-c', `core.whitespace=${rule}`, 'apply', ...argv], { input }),
    files: filesIn(folder.root),
  };
  reset();
  const ours = { stdout: '', stderr: '' };
  const site = new Site(folder.root, null, new GitConfig(`core.whitespace\n${rule}\0`));
  const code = await runApply(
    site,
    [{ name: '<stdin>', read: async () => input }],
    chosenApplyOptions(parseArguments(applyOptions, argv)),
    {
      stdout: (bytes) => (ours.stdout += bytes),
      stderr: (bytes) => (ours.stderr += bytes),
    },
  );
  // Git aborts on some mixtures of options, and quotes all the rest of its input after a bad mode.
  fc.pre(git.code !== null);
  git.stderr = git.stderr.replace(/(invalid mode on line [^\n]*\n)[^]*/, '$1');
  expect(
    { code, ...ours, files: filesIn(folder.root) },
    JSON.stringify({ files, argv, rule, input }),
  ).toEqual(git);
}

const hunkOptions = fc.subarray(
  [
    '--whitespace=fix',
    '--ignore-whitespace',
    '--unidiff-zero',
    '--reject',
    '--allow-overlap',
    '-C1',
    '-C0',
    '--recount',
  ],
  { maxLength: 4 },
);
const oddOptions = fc.constantFrom(
  [],
  [],
  [],
  [],
  ['--no-add'],
  ['--inaccurate-eof'],
  ['--whitespace=error'],
  ['--whitespace=fix'],
);
const rule = fc.constantFrom(
  '',
  '',
  'cr-at-eol',
  'indent-with-non-tab,tabwidth=2',
  'tab-in-indent',
  '-blank-at-eol',
  '-blank-at-eof,-space-before-tab,indent-with-non-tab',
);

test('hunks land where git puts them, in files that have drifted', { timeout: TIMEOUT }, () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(line, { maxLength: 60, size: 'max' }),
      edits(4),
      edits(2),
      fc.tuple(rarely, rarely, rarely, rarely),
      fc.nat(3),
      hunkOptions,
      oddOptions,
      rule,
      async (
        lines,
        change,
        drift,
        [oldOpen, newOpen, flipped, reverse],
        context,
        options,
        odd,
        whitespace,
      ) => {
        folder.write({ old: text(lines, oldOpen), new: text(edited(lines, change), newOpen) });
        const sides = reverse ? ['new', 'old'] : ['old', 'new'];
        const { stdout } = folder.runGit(['diff', '--no-index', `-U${context}`, ...sides]);
        fc.pre(stdout !== '');
        const input = edit('f', stdout.slice(stdout.indexOf('@@ -')));
        const argv = ['-v', ...options, ...odd, ...(reverse ? ['-R'] : [])];
        await expectSameInFolder(
          { f: text(edited(lines, drift), oldOpen !== flipped) },
          argv,
          input,
          whitespace,
        );
      },
    ),
    runs(200),
  ),
);

const SOUND = [
  'Some words\n---\n',
  edit(
    'f',
    '@@ -1,3 +1,3 @@ heading\n a\n-b\n+c \n\n@@ -5 +5 @@\n-e\n\\ No newline at end of file\n+f\n\\ No newline at end of file\n',
  ),
  creation('d/new file'),
  move('g', 'd/h'),
  'diff --git "a/q\\"" "b/q\\""\nold mode 100644\nnew mode 100755\n',
  'diff --git a/e b/e\ndeleted file mode 100644\nindex e69de29..0000000\n',
  'diff -u a/p b/p\n--- a/p\t2026-01-05 10:00:00 +0100\n+++ b/p\t1970-01-01 00:00:00 +0000\n@@ -1 +0,0 @@\n-p\n',
  '-- \n2.39\n',
];
const LONE_DIFF_LINE =
  /(?:^|\n)diff --git [^\n]*\n(?!--- |\+\+\+ |(?:old|new|new file|deleted file) mode |(?:similarity )?index |rename (?:from|to) )/;
const damage = fc.tuple(
  fc.constantFrom('drop', 'double', 'cut', 'put'),
  fc.nat(999),
  fc.nat(999),
  fc.constantFrom(...' \t\r\n"\\/+-@,019ab'),
);

function damaged(input, [how, where, column, byte]) {
  const lines = splitLines(input);
  const at = where % lines.length;
  const inner = column % lines[at].length;
  const put = how === 'put' ? byte : '';
  const replacement =
    { drop: '', double: lines[at] + lines[at] }[how] ??
    lines[at].slice(0, inner) + put + lines[at].slice(inner + (put ? 0 : 1));
  return lines.with(at, replacement).join('');
}

test('a damaged patch is read, or refused, as git does', { timeout: TIMEOUT }, () =>
  fc.assert(
    fc.asyncProperty(
      fc.shuffledSubarray(SOUND, { minLength: 2, maxLength: 4 }),
      fc.array(damage, { minLength: 1, maxLength: 2 }),
      fc.subarray(['--check', '--recount', '-R', '-p0', '--directory=d'], { maxLength: 2 }),
      async (parts, damages, options) => {
        const input = damages.reduce(damaged, parts.join(''));
        // We restore a lost last newline, and git lets a lone `diff --git` line lend its names to the next file.
        fc.pre(input.endsWith('\n') && !LONE_DIFF_LINE.test(input));
        const files = { f: 'a\nb\n\nd\ne', g: 'g\n', 'q"': '', e: '', p: 'p\n' };
        await expectSameInFolder(files, ['-v', '--stat', '--numstat', '--summary', ...options], input);
      },
    ),
    runs(150),
  ),
);

const content = fc.array(fc.nat(30), { maxLength: 30, size: 'max' }).map((lines) => text(lines));
const entry = fc.oneof(
  { weight: 4, arbitrary: content },
  content.map((executable) => ({ executable })),
  content.map((bytes) => `\0${bytes.repeat(9)}`),
  fc.constantFrom('b', 'nowhere').map((link) => ({ link })),
);
const name = fc.constantFrom('a', 'b', 'c d', 'd', 'd/a', 'd/e', 'd/e/f', '\xc3\xa9');
const step = fc.oneof(
  fc.tuple(fc.constant('put'), name, entry),
  fc.tuple(fc.constantFrom('move', 'copy', 'drop'), name, name),
  fc.tuple(fc.constant('edit'), name, edits(2)),
);

/** The tree after these steps. What is put somewhere replaces whatever is in its way. */
function walked(tree, steps) {
  const next = { ...tree };
  const put = (path, value) => {
    for (const other of Object.keys(next))
      if (other.startsWith(`${path}/`) || path.startsWith(`${other}/`)) delete next[other];
    next[path] = value;
  };
  for (const [verb, path, detail] of steps) {
    const old = next[path];
    if (verb === 'move' || verb === 'drop') delete next[path];
    if (verb === 'put') put(path, detail);
    else if (verb === 'edit' && typeof old === 'string')
      put(path, text(edited(old.split('\n').slice(0, -1), detail)));
    else if ((verb === 'move' || verb === 'copy') && old !== undefined) put(detail, old);
  }
  return next;
}

const CLEARED = { a: null, b: null, 'c d': null, d: null, '\xc3\xa9': null };
const replacing = (tree) => Object.fromEntries([...Object.entries(CLEARED), ...Object.entries(tree)]);

test('random trees come out as with git, in index and work tree', { timeout: TIMEOUT }, () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.constant('put'), name, entry), { minLength: 4, maxLength: 9 }),
      fc.array(step, { minLength: 2, maxLength: 7 }),
      fc.array(step, { maxLength: 2 }),
      fc.subarray(['--no-renames', '-C', '-B', '--find-copies-harder']),
      fc.constantFrom([], ['--index'], ['--cached'], ['-3'], ['-3', '--cached'], ['--reject']),
      async (start, change, drift, diffOptions, options) => {
        const base = walked({}, start);
        const repository = TestRepository.create(base);
        const input = diffFor(repository, replacing(walked(base, change)), ...diffOptions);
        fc.pre(input !== '');
        repository.commit('Drift', replacing(walked(base, drift)));
        const { git, ours } = await applyBoth(repository, ['-v', '--summary', '--apply', ...options], input);
        // Where git gives up halfway through writing, we must not have begun.
        if (git.code === 128) expect([ours.code, ours.files]).toEqual([128, filesIn(repository.root)]);
        else expect(ours, JSON.stringify({ options, input, files: filesIn(repository.root) })).toEqual(git);
      },
    ),
    runs(12),
  ),
);
