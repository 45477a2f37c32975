import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hiddenBefore, placeHunks, widenHunks } from '../../../renderer/diff/context';
import { parseWhitespaceRule } from '../../../shared/apply/whitespace-rule';
import { languageOf } from '../../../renderer/diff/languages';
import { readDiff } from '../../../renderer/diff/model';
import { rowsOf } from '../../../renderer/diff/rows';
import { cutIntoPieces } from '../../../renderer/diff/spans';
import { colouringWith } from '../../../renderer/diff/syntax';
import { whitespaceErrors } from '../../../renderer/diff/whitespace';
import { changedWords } from '../../../renderer/diff/words';

/** One hunk from lines that carry their signs. */
function hunkText(start, lines) {
  const size = (without) =>
    lines.filter((line) => !line.startsWith(without) && !line.startsWith('\\')).length;
  return `@@ -${start},${size('+')} +${start},${size('-')} @@\n${lines.join('\n')}\n`;
}
const fileOf = (...hunks) => readDiff(`diff --git a/f b/f\n--- a/f\n+++ b/f\n${hunks.join('')}`).files[0];
const hunkOf = (...lines) => fileOf(hunkText(1, lines)).hunks[0];
const marked = (text, spans) => spans.map(({ from, to }) => text.slice(from, to));

describe('reading a diff', () => {
  test('numbers each side on its own', () => {
    const { lines } = fileOf(hunkText(10, [' a', '-b', '+c', '+d', ' e'])).hunks[0];
    expect(lines.map(({ oldNumber, newNumber }) => [oldNumber, newNumber])).toEqual([
      [10, 10],
      [11, null],
      [null, 11],
      [null, 12],
      [12, 13],
    ]);
  });

  test('tells apart lines that read the same but differ in encoding or final newline', () => {
    const { lines } = hunkOf('-caf\xe9', '+caf\xc3\xa9', '+caf\xc3\xa9', '\\ No newline at end of file');
    expect(lines.map(({ text, remark }) => [text, remark])).toEqual([
      ['café', 'not UTF-8'],
      ['café', null],
      ['café', 'no newline at end of file'],
    ]);
  });

  test('names a change of mode, and a new symbolic link', () => {
    const { files } = readDiff(
      'diff --git a/run b/run\nold mode 100644\nnew mode 100755\n' +
        'diff --git a/l b/l\nnew file mode 120000\n--- /dev/null\n+++ b/l\n@@ -0,0 +1 @@\n+run\n',
    );
    expect(files.map(({ mode }) => mode)).toEqual(['mode 100644 → 100755', 'symbolic link']);
  });

  test('keeps the text of a damaged file, after the files that could be read', () => {
    const damaged = 'diff --git a/g b/g\n--- a/g\n+++ b/g\n@@ -1,2 +1,2 @@\n-a\nwrapped\n+b\n';
    const diff = readDiff(`diff --git a/f b/f\n--- a/f\n+++ b/f\n${hunkText(1, ['-a', '+b'])}${damaged}`);
    expect(diff.files.map(({ path }) => path)).toEqual(['f']);
    expect(diff.damage).toEqual({ line: 6, text: damaged });
  });
});

describe('side by side', () => {
  test('pairs deleted lines with those added in their place', () => {
    expect(rowsOf(hunkOf(' a', '-b', '-c', '+d', ' e', '+f', '-g'), true)).toEqual([
      [0, 0],
      [1, 3],
      [2, -1],
      [4, 4],
      [-1, 5],
      [6, -1],
    ]);
  });

  test('each column is exactly one side of the hunk', () => {
    fc.assert(
      fc.property(fc.array(fc.constantFrom(' x', '-x', '+x'), { maxLength: 30 }), (lines) => {
        const hunk = hunkOf('+x', ...lines);
        const column = (side) =>
          rowsOf(hunk, true)
            .map((row) => row[side])
            .filter((index) => index >= 0);
        const without = (kind) => hunk.lines.flatMap((line, index) => (line.kind === kind ? [] : index));
        expect([column(0), column(1)]).toEqual([without('added'), without('deleted')]);
      }),
      { seed: 1 },
    );
  });
});

describe('marks within a line', () => {
  const words = (hunk) => hunk.lines.map(({ text }, index) => marked(text, changedWords(hunk, index)));

  test('only the words that changed are marked', () => {
    expect(words(hunkOf('-if (count > 16)', '+if (count >= limit)'))).toEqual([['16'], ['= limit']]);
  });

  test('words are followed through a rewrapped paragraph', () => {
    const hunk = hunkOf(
      '-The quick brown fox jumps',
      '-over the dog.',
      '+The quick brown fox',
      '+jumps over the lazy dog.',
    );
    expect(
      words(hunk)
        .flat()
        .map((word) => word.trim())
        .filter(Boolean),
    ).toEqual(['lazy']);
  });

  test('unrelated lines get no marks', () => {
    expect(words(hunkOf('-return parse(input);', '+/* nothing to do here */'))).toEqual([[], []]);
  });

  test.each([
    ['a = 1;  ', ['  ']],
    [' \ta = 1;', [' ']],
    ['\t', ['\t']],
    ['\t  a = 1;', []],
    ['a \tb', []],
    ['a\r', ['\r']],
    ['a \r', [' '], 'cr-at-eol'],
    ['a ', [], '-trailing-space'],
    ['\t\t a', ['\t\t'], 'tab-in-indent'],
    ['\t    a', ['    '], 'indent-with-non-tab,tabwidth=4'],
    ['\t    a', [], 'indent-with-non-tab'],
  ])('the whitespace errors of %j are %j', (text, errors, list = '') => {
    expect(marked(text, whitespaceErrors(text, parseWhitespaceRule(list).value.rule))).toEqual(errors);
  });

  test('a file has its own whitespace rule, under which the CRs that it had already are no error', () => {
    const { rule } = parseWhitespaceRule('tab-in-indent').value;
    const patch = `--- a/f\n+++ b/f\n${hunkText(1, [' a\r', '+b\r'])}`;
    const [hunk] = readDiff(patch, { whitespaceRules: [['f', rule]] }).files[0].hunks;
    expect(hunk.whitespace).toEqual({ ...rule, crAtEol: true });
  });

  test('blank lines are remarked on at the end of a file, and nowhere else', () => {
    const remarks = (...lines) => hunkOf(...lines).lines.map(({ remark }) => remark);
    expect(remarks(' a', '+', '+b', '+')).toEqual([null, null, null, 'blank line at end of file']);
    expect(remarks(' a', '+', ' b')).toEqual([null, null, null]);
  });

  test('overlapping marks cut the line without losing a character', () => {
    expect(
      cutIntoPieces('abcdef', [[{ from: 0, to: 4, style: 'x' }], [{ from: 2, to: 5, style: 'y' }]]),
    ).toEqual([
      { text: 'ab', style: 'x' },
      { text: 'cd', style: 'x y' },
      { text: 'e', style: 'y' },
      { text: 'f', style: '' },
    ]);
  });
});

describe('syntax', () => {
  async function styled(path, style, ...lines) {
    const colour = colouringWith(await languageOf(path)());
    const hunk = hunkOf(...lines);
    return hunk.lines.flatMap(({ text }, index) =>
      marked(
        text,
        colour(hunk, index).filter((span) => span.style === `syntax-${style}`),
      ),
    );
  }

  test.each([
    ['lib/a.c', '+return 0;', 'return'],
    ['run.sh', '+if true', 'if'],
    ['lib/Makefile', '+include rules.mk', 'include'],
    ['man3/size_t.3type', '+.BR open (2)', '.BR'],
  ])('%s is coloured as its language', async (path, line, keyword) => {
    expect(await styled(path, 'keyword', line)).toEqual([keyword]);
  });

  test('a hunk that starts inside a comment is not taken for code', async () => {
    expect(await styled('a.c', 'keyword', '  * return if done', '  */', '+break;')).toEqual(['break']);
  });

  test('a comment opened on a deleted line does not swallow the added ones', async () => {
    expect(await styled('a.c', 'keyword', '-/* old', '+return;')).toEqual(['return']);
  });
});

describe('more context', () => {
  const content = Array.from({ length: 30 }, (_, index) => `line ${index + 1}\n`).join('');
  // The file has gained two lines at its top since the patch was made.
  const file = fileOf(hunkText(3, [' line 5', '+new']), hunkText(18, ['-line 20', ' line 21']));
  const preimage = placeHunks(file, content);

  test('is taken from where the hunks really are', () => {
    const hunks = widenHunks(file, preimage, [0, 2, 0]);
    expect(hunks[1].lines.map(({ oldNumber, newNumber, text }) => [oldNumber, newNumber, text])).toEqual([
      [18, 19, 'line 18'],
      [19, 20, 'line 19'],
      [20, null, 'line 20'],
      [21, 21, 'line 21'],
    ]);
    expect([0, 1, 2].map((gap) => hiddenBefore(hunks, gap, 30))).toEqual([4, 10, 9]);
  });

  test('shows each line of the whole file once', () => {
    const lines = widenHunks(file, preimage, [Infinity, Infinity, Infinity]).flatMap((hunk) => hunk.lines);
    expect(lines.flatMap(({ kind, text }) => (kind === 'added' ? [] : `${text}\n`)).join('')).toBe(content);
  });

  test('is refused from a file that lacks a hunk', () => {
    expect(placeHunks(file, content.replace('line 20', 'other'))).toBeNull();
  });
});
