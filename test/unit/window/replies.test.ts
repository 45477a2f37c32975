import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readDiff } from '../../../renderer/diff/model';
import { changesIn, splitCover } from '../../../renderer/replies/passages';
import { placeReplies } from '../../../renderer/replies/placing';
import { nameOfInvisible, splitAtInvisible } from '../../../renderer/text/invisible';
import { splitAtLinks } from '../../../renderer/text/links';

const diff = readDiff(`diff --git a/q.c b/q.c
--- a/q.c
+++ b/q.c
@@ -1,2 +1,7 @@
 void push(void) {
+\tcount++;
+}
+
+void pop(void) {
+\tcount--;
 }
`);

/** Each text answers the one before. Gives [line of the patch, comment] pairs. */
function place(...texts) {
  const replies = texts.map((text, index) => ({ messageId: `r${index}`, parentId: `r${index - 1}`, text }));
  return [...placeReplies(diff, replies).comments].flatMap(([line, comments]) =>
    comments.map(({ text }) => [line, text]),
  );
}

describe('a comment', () => {
  test('stands under the last line that it quotes, however that was respaced', () => {
    expect(
      place('Ann wrote:\n>  void push(void) {\n> +    count++;\n\nOverflow?\n\n> +\xa0count--;\nUnderflow?'),
    ).toEqual([
      [6, 'Overflow?'],
      [10, 'Underflow?'],
    ]);
  });

  test('on a common line is placed by the lines quoted before it', () => {
    expect(place('> +\tcount--;\n>  }\n\nHere.')).toEqual([[11, 'Here.']]);
  });

  test('is placed although the quote was wrapped anew', () => {
    expect(place('> +\n> +void\n> pop(void) {\nStatic?')).toEqual([[9, 'Static?']]);
  });

  test('on the header stands at the top of that file', () => {
    expect(place('> --- a/q.c\n> +++ b/q.c\nRename it.')).toEqual([[1, 'Rename it.']]);
  });

  test('is followed by its answer, even where the diff was trimmed away', () => {
    expect(place('> +\tcount++;\nOverflow?', '> Overflow?\nNo.')).toEqual([
      [6, 'Overflow?'],
      [6, 'No.'],
    ]);
  });

  test('is followed by an answer that quotes only part of it, wrapped anew', () => {
    const question = 'Can this overflow? It is an int, and\nqueues live for years.';
    expect(place(`> +\tcount++;\n${question}`, '> It is an int,\n> and queues live\nTrue.')).toEqual([
      [6, question],
      [6, 'True.'],
    ]);
  });

  test('on a diff that another reply posted is not taken for one on the patch', () => {
    const other = '+\tlock();\n void push(void) {';
    expect(place(`How about:\n${other}`, `${other.replace(/^/gm, '> ')}\nBetter.`)).toEqual([]);
  });

  test('stays in the diff when a farewell follows it, or when it only starts like one', () => {
    expect(place('> +\tcount++;\nBest use a long.\n\nKind regards,\nBob')).toHaveLength(1);
    expect(place('> +\tcount++;\nApplied twice, this wraps.\n> +\tcount--;\nCheers,\nBob')).toEqual([
      [6, 'Applied twice, this wraps.'],
    ]);
  });

  test.each([
    ['a line, with only a farewell below', '> +\tcount--;\n...\n\nKind regards,\nBob'],
    ['a line, with only a trailer below', '> +\tcount--;\n\nAcked-by: Bob <bob@example.org>\n-- \nBob'],
    ['a line, and says that the patch was taken', '> +\tcount--;\n\nThanks a lot, merged!'],
    ['the commit message', '> Count the jobs.\nWhy?'],
    ['a lone brace', '> }\nHm.'],
    ['the whole mail, with a general remark below', '> +\tcount--;\n>  }\n> -- \n> 2.39.0\n\nApplied.'],
    ['a line, with only a signature below', '> +\tcount--;\n\n-- \nAnn'],
    ['a line, with only a mark of trimming below', '> +\tcount--;\n[...]\n> other'],
  ])('that quotes %s stays out of the diff', (_, text) => {
    expect(place(text)).toEqual([]);
  });
});

test.each([
  ['Try this:\n@@ -1 +1 @@\n-a\n\n b\nor\n-c\n+d', '..-...-+'],
  ['--- a/q.c\n+++ b/q.c\n+x\n-- ', '..+.'],
  ['Changes:\n- one\n- two\n+1\n+ also three', '.....'],
])('in the mail %j, the changed lines of a diff are %s', (text, signs) => {
  const marks = changesIn(text.split('\n')).map((change) => ({ added: '+', deleted: '-' })[change] ?? '.');
  expect(marks.join('')).toBe(signs);
});

describe('in a cover letter', () => {
  const generated =
    'Ann (1):\n  One\n\nBob (1):\n  Two\n\n a | 1 +\n 1 file changed, 1 insertion(+)\n create mode 100644 a';

  test('what git generated is told from what the author wrote', () => {
    expect(splitCover(`See open (2):\nWhy.\n${generated}\nRange-diff:`)).toEqual([
      'See open (2):\nWhy.',
      generated,
      'Range-diff:',
    ]);
  });

  test('prose between the shortlog and the diffstat keeps all of it in sight', () => {
    const text = generated.replace(' a | 1', 'Please read this.\n a | 1');
    expect(splitCover(text)).toEqual([text, '', '']);
  });
});

describe('links', () => {
  const links = (text) => splitAtLinks(text).filter((_, index) => index % 2 === 1);

  test.each([
    ['See https://example.org/a.', ['https://example.org/a']],
    ['(https://example.org/a_(b))', ['https://example.org/a_(b)']],
    [
      '<http://example.org/x?y=1>, mailto:ann@example.org',
      ['http://example.org/x?y=1', 'mailto:ann@example.org'],
    ],
    ['javascript:alert(1) file:///etc/passwd data:text/html,x mailto:.', []],
  ])('in %j are %j', (text, found) => {
    expect(links(text)).toEqual(found);
  });

  test('finding them loses no text', () => {
    const part = fc.constantFrom('https://', 'mailto:', 'a', '.', ')', '(', ' ', '\n', '\u202e');
    fc.assert(
      fc.property(fc.array(part), (parts) => splitAtLinks(parts.join('')).join('') === parts.join('')),
      { seed: 1 },
    );
  });
});

test('invisible characters are named, and tabs and accents are left alone', () => {
  const parts = splitAtInvisible('\té\u202ex\u200b\xa0\u3164\u{e0041}\r');
  expect(parts.map((part, index) => (index % 2 ? `<${nameOfInvisible(part)}>` : part)).join('')).toBe(
    '\té<U+202E>x<U+200B><NBSP><U+3164><U+E0041><CR>',
  );
});
