import { describe, test } from 'vitest';
import { creation, edit, move, numbered, plainFolder } from '../support/apply';
import { expectAsGit } from '../support/apply-expect';
import { TestRepository } from '../support/repository';

const HUNK = '@@ -1 +1 @@\n-old\n+new\n';
const NEW = '@@ -0,0 +1 @@\n+new\n';
const GONE = '@@ -1 +0,0 @@\n-old\n';
const DATE = '2026-01-05 10:00:00.000000000 +0100';
const FILES = {
  f: 'old\n',
  'd/f': 'old\n',
  'two words': 'old\n',
  'tab\there': 'old\n',
  empty: '',
  n: numbered(20),
};
const plain = (from, to, hunks = HUNK) => `--- ${from}\n+++ ${to}\n${hunks}`;
const header = (...lines) => `diff --git a/f b/f\n${lines.map((line) => `${line}\n`).join('')}`;
const NO_NEWLINE = '\\ No newline at end of file\n';

const check = ([code, input, ...argv]) =>
  expectAsGit(code, plainFolder(FILES), ['-v', '--numstat', '--summary', '--apply', ...argv], input);

describe('plain diffs', () => {
  test.each(
    Object.entries({
      'guesses -p0 from a name without a directory': [0, plain('f', 'f')],
      'keeps the guess for later files': [0, plain('f', 'f') + plain('d/f', 'd/f')],
      'prefers a name to its backup': [0, plain('f', 'f.new') + plain('d/f.orig', 'd/f')],
      'drops a timestamp': [0, plain(`a/two words\t${DATE}`, `b/two words\t${DATE}`)],
      'drops a timestamp whose tab became spaces': [
        0,
        plain(`a/two words   ${DATE}`, 'b/two words 26-01-05 +01:00'),
      ],
      'keeps a tab in a name before a timestamp': [0, plain(`a/tab\there\t${DATE}`, `b/tab\there\t${DATE}`)],
      'drops what follows a tab': [0, plain('a/f\t(revision 1)', 'b/f\t(working copy)')],
      'reads quoted names': [0, plain('"a/tab\\there"', '"b/tab\\011here"')],
      'joins doubled slashes': [0, plain('a/d//f', 'b/d///f')],
      'creates from /dev/null': [0, plain('/dev/null', 'b/x/y', NEW)],
      'deletes to /dev/null': [0, plain('a/d/f', `/dev/null\t${DATE}`, GONE)],
      'creates from the epoch in a western zone': [
        0,
        plain('a/x\t1969-12-31 16:00:00.000000000 -0800', `b/x\t${DATE}`, NEW),
      ],
      'deletes to the epoch in an eastern zone': [
        0,
        plain(`a/f\t${DATE}`, 'b/f\t1970-01-01 05:30:00 +05:30', GONE),
      ],
      'only empties a file dated near the epoch': [
        0,
        plain(`a/f\t${DATE}`, 'b/f\t1970-01-01 00:00:01 +0000', GONE),
      ],
      'creates a file that is absent': [0, plain('a/x', 'b/x', NEW)],
      'fills a file that is empty': [0, plain('a/empty', 'b/empty', NEW)],
      'does not fill a file that has content': [1, plain('a/f', 'b/f', NEW)],
      'reverses an emptying into a creation': [0, plain('a/x', 'b/x', GONE), '-R'],
      'strips two components': [0, plain('x/y/f', 'x/y/f'), '-p2'],
      'finds no name after stripping too many': [128, plain('x/f', 'x/f'), '-p3'],
      'puts a directory before the name': [0, plain('a/f', 'b/f'), '--directory=d'],
      'skips prose and Index lines': [0, `Words\n--- \nIndex: f\n====\n${plain('a/f', 'b/f')}-- \n2.39\n`],
      'reads a header with CRLF': [0, plain('a/f\r', 'b/f\r')],
      'finds no diff in a context diff': [
        128,
        '*** a/f\n--- b/f\n***************\n*** 1 ****\n! old\n--- 1 ----\n! new\n',
      ],
    }),
  )('%s', (_, row) => check(row));

  test.each([
    ['f', 'f'],
    ['a/f', 'b/f'],
    ['d/f', 'd/f'],
    ['a/d/f', 'b/d/f'],
  ])('reads %s relative to the current directory', (from, to) =>
    expectAsGit(0, TestRepository.create(FILES), ['--index', '-v'], plain(from, to), { folder: 'd' }),
  );
});

describe('git headers', () => {
  test.each(
    Object.entries({
      'finds a name with spaces': [
        0,
        'diff --git a/two words b/two words\nold mode 100644\nnew mode 100755\n',
      ],
      'finds a quoted name': [
        0,
        'diff --git "a/tab\\there" "b/tab\\there"\nold mode 100644\nnew mode 100755\n',
      ],
      'finds a name quoted once': [0, 'diff --git a/f "b/f"\nold mode 100644\nnew mode 100755\n'],
      'creates and deletes empty files': [
        0,
        'diff --git a/x b/x\nnew file mode 100755\nindex 0000000..e69de29\ndiff --git a/empty b/empty\ndeleted file mode 100644\n',
      ],
      'reads names without prefixes': [0, `diff --git d/f d/f\n${plain('d/f', 'd/f')}`, '-p0'],
      'strips a rename one less': [0, move('x/f', 'x/g'), '-p2'],
      'puts a directory before a rename': [0, move('f', 'g'), '--directory=d'],
      'reads the old words for a rename': [0, 'diff --git a/f b/g\nrename old f\nrename new g\n'],
      'reports a rewrite': [0, header('dissimilarity index 90%') + plain('a/f', 'b/f')],
      'takes the mode on an index line for no change': [
        0,
        header('index 1234567..89abcde 100755') + plain('a/f', 'b/f'),
      ],
      'takes an old mode for 644': [0, creation('x', ['x'], '100664')],
      'moves a file whose two names differ': [0, `diff --git a/f b/g\n${plain('a/f', 'b/g')}`],
      'refuses a change of type': [1, header('old mode 100644', 'new mode 120000')],
      'refuses a patch for another type': [1, header('index 1..2 120000') + plain('a/f', 'b/f')],
      'refuses a deletion that leaves content': [1, header('deleted file mode 100644')],
      'refuses a header that changes nothing': [128, header('index 1234567..89abcde 100644')],
      'refuses names that disagree': [128, move('f', 'g') + plain('a/f', 'b/h')],
      'refuses a new file with an old name': [128, header('new file mode 100644') + plain('a/f', 'b/f')],
      'refuses a file both new and deleted': [
        128,
        header('new file mode 100644', 'deleted file mode 100644'),
      ],
      'refuses a header without a name': [128, 'diff --git a/f b/g\nold mode 100644\nnew mode 100755\n'],
      'refuses half a rename': [128, 'diff --git a/f b/g\nrename from f\nindex 1..2\n'],
      'refuses a new file with old lines': [128, header('new file mode 100644') + plain('/dev/null', 'b/f')],
      'refuses a deleted file with new lines': [
        128,
        header('deleted file mode 100644') + plain('a/f', '/dev/null'),
      ],
      'refuses binary files without data': [
        1,
        header('index 1234567..89abcde 100644', 'Binary files a/f and b/f differ'),
      ],
      'refuses damaged binary data': [
        128,
        header('index 1..2', 'GIT binary patch', 'literal 3', 'Kcm', '', ''),
      ],
      'refuses binary data of the wrong size': [
        128,
        header('index 1..2', 'GIT binary patch', 'literal 1', 'HcmV?d00001', '', ''),
      ],
      'refuses an unknown binary method': [128, header('index 1..2', 'GIT binary patch', 'zipped 3', '')],
    }),
  )('%s', (_, row) => check(row));
});

describe('hunks', () => {
  const middle = (ranges) => edit('n', `@@ ${ranges} @@\n 9\n-10\n+ten\n 11\n`);
  const drifted = edit('n', '@@ -8,5 +8,5 @@\n eight\n 9\n-10\n+ten\n 11\n twelve\n');
  const overlapping = edit('n', '@@ -2,3 +2,3 @@\n 2\n-3\n+three\n 4\n@@ -4,3 +4,3 @@\n 4\n-5\n+five\n 6\n');
  test.each(
    Object.entries({
      'finds a hunk far from its line': [0, middle('-4000000000,3 +4000000,3')],
      'holds a hunk for line 1 to the start': [1, middle('-1,3 +1,3')],
      'holds a hunk without trailing context to the end': [1, edit('n', '@@ -9,2 +9,2 @@\n 9\n-10\n+ten\n')],
      'frees both with --unidiff-zero': [
        0,
        edit('n', '@@ -1 +1 @@\n-10\n+ten\n@@ -14,0 +15 @@\n+more\n'),
        '--unidiff-zero',
      ],
      'quotes a line only up to a NUL': [1, edit('f', '@@ -1 +1 @@\n-o\0ld\n+n\0ew \n')],
      'needs all context': [1, drifted],
      'drops context with -C': [0, drifted, '-C1'],
      'keeps as much context as -C asks': [1, drifted, '-C2'],
      'lets no hunk match the output of another': [1, overlapping],
      'lets it with --allow-overlap': [0, overlapping, '--allow-overlap'],
      'writes rejected hunks beside the file': [1, overlapping, '--reject'],
      recounts: [0, middle('-9,30 +9,1'), '--recount'],
      'warns when it cannot recount': [0, `${middle('-9,3 +9,3')}words\n`, '--recount'],
      'refuses wrong counts': [128, middle('-9,4 +9,4')],
      'refuses a hunk that changes nothing': [128, edit('n', '@@ -1 +1 @@\n 1\n')],
      'refuses a bad range': [128, edit('n', '@@ -1,x +1 @@\n 1\n')],
      'refuses a hunk without a header': [128, `words\n${HUNK}`],
      'takes a last newline away': [0, edit('f', HUNK + NO_NEWLINE)],
      'reads the marker in any language': [0, edit('f', `${HUNK}\\ Kein Zeilenumbruch am Dateiende.\n`)],
      'numbers lines after a marker as git does': [128, edit('f', HUNK + NO_NEWLINE) + middle('-9,4 +9,4')],
      'reads an empty line as context': [
        0,
        creation('x', ['a', '', 'b']) + edit('x', '@@ -1,3 +1,3 @@\n a\n\n-b\n+c\n'),
      ],
    }),
  )('%s', (_, row) => check(row));

  test('--inaccurate-eof supplies the marker that a diff left out', () =>
    expectAsGit(0, plainFolder({ f: 'old' }), ['--inaccurate-eof'], edit('f', HUNK)));
});
