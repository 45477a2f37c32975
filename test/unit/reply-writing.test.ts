import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addressInLine, formatAddress, parseAddresses } from '../../electron/service/compose/addresses';
import { prose } from '../../shared/mail/write/prose';
import { placeRemarks } from '../../shared/mail/write/remarks';
import { commentAt, replyWords } from '../../shared/mail/write/review';
import { attribution } from '../../shared/mail/write/stock-replies';
import { toText } from '../../shared/utf8';

const added = (count) => Array.from({ length: count }, (_, index) => `+line ${index + 1}\n`).join('');
const PATCH = `---
 a | 14 +

diff --git a/a b/a
index 1111111..2222222 100644
--- a/a
+++ b/a
@@ -1 +1,15 @@ start()
 first
${added(14)}diff --git a/b b/b
--- a/b
+++ b/b
@@ -1 +1 @@
-old\r
+new\r
`;

test('comments come in the order of the diff, each below just enough of it', () => {
  const on = (line, text) => ({ ...commentAt('p', PATCH, line), text });
  const comments = [on(29, 'Three.'), on(10, 'One.'), on(12, ' '), on(21, 'Two.'), on(22, 'And this.')];
  expect(replyWords({ body: 'Ada wrote:', comments, closing: 'Thanks.', wrap: true })).toBe(`Ada wrote:
> diff --git a/a b/a
> --- a/a
> +++ b/a
> @@ -1 +1,15 @@ start()
>  first
> +line 1

One.

[...]
${added(12)
  .split('\n')
  .slice(4, 12)
  .map((line) => `> ${line}`)
  .join('\n')}

Two.

> +line 13

And this.

> diff --git a/b b/b
> --- a/b
> +++ b/b
> @@ -1 +1 @@
> -old
> +new

Three.

Thanks.`);
});

test('long prose is wrapped, a list item with a hanging indent', () => {
  const words = 'words '.repeat(14).trim();
  const head = 'words '.repeat(12).trim();
  expect(prose(`${words}\r\n- ${words}\n`, true)).toBe(`${head}\nwords words\n- ${head}\n  words words`);
  expect(prose(words, false)).toBe(words);
});

test.each(['> ', '\t', 'Fixes: ', 'Reviewed-by: ', '@@ -1 +1 @@\n+'])(
  'a long line after %j stays whole',
  (start) => {
    const line = start + 'word '.repeat(30).trim();
    expect(prose(line, true)).toBe(line);
  },
);

test('wrapping keeps every word, and starts no line with a quote mark', () => {
  const words = fc.array(fc.oneof(fc.constant('>'), fc.stringMatching(/^[a-z/:é]{1,90}$/)), {
    maxLength: 60,
  });
  fc.assert(
    fc.property(words, (some) => {
      const wrapped = prose(['So', ...some].join(' '), true);
      expect(wrapped.split(/\s+/)).toEqual(['So', ...some]);
      expect(wrapped).not.toMatch(/^>/m);
    }),
    { seed: 6 },
  );
});

test('the attribution gives the sender’s own time', () => {
  expect(attribution({ name: 'Ada', email: 'ada@example.org' }, 'Mon, 5 Jan 2026 10:00:07 +0100 (CET)')).toBe(
    'On Mon, 5 Jan 2026 at 10:00 +0100, Ada wrote:',
  );
});

test('notes that fit two commits equally go to neither', () => {
  const marks = (commit, change) => ({ commit, title: 'Fix', change, authored: null });
  const remark = { on: marks('old', 'x'), text: 'Note' };
  expect(placeRemarks([remark], [marks('a', 'y'), marks('b', 'z')]).stray).toEqual([remark]);
  expect(placeRemarks([remark], [marks('a', 'y'), marks('b', 'x')]).byCommit.get('b')).toBe(remark);
});

test.each([
  ['Kim Lee <kim@example.org> # v6.1+', { name: 'Kim Lee', email: 'kim@example.org' }],
  ['"Lee, Kim" <kim@example.org> (maintainer:NET)', { name: 'Lee, Kim', email: 'kim@example.org' }],
  ['list@example.org (open list:NET <all>)', { name: '', email: 'list@example.org' }],
  ['a fuzzer', null],
])('the address in %j is found', (line, person) => {
  expect(addressInLine(line)).toEqual(person);
});

test('no name can bring a second address', () => {
  const name = fc.string({ unit: fc.constantFrom(...'a ,;:"\\<>()@'), maxLength: 12 });
  fc.assert(
    fc.property(name, (one) => {
      const read = parseAddresses(toText(formatAddress({ name: one, email: 'kim@example.org' })));
      expect(read.map(({ email }) => email)).toEqual(['kim@example.org']);
    }),
    { seed: 6, numRuns: 500 },
  );
});
