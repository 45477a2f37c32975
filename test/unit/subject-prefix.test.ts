import { expect, test } from 'vitest';
import { parseSubject } from '../../shared/series/subject-prefix';

test.each([
  ['[PATCH v6,19/24] title', 6, 19, 24, []],
  ['[PATCH1/8] title', null, 1, 8, []],
  ['[PATCHv2] title', 2, null, null, []],
  ['[list] [RFC PATCH net-next V3 02/10] title', 3, 2, 10, ['list', 'RFC', 'net-next']],
  ['[RESEND] title', null, null, null, ['RESEND']],
  ['[PATCH v5.1 10/12] title', 5.1, 10, 12, []],
  ['[PATCH 6.1 004/120] title', null, 4, 120, ['6.1']],
  ['[PATCH 5.10/5.15 1/2] title', null, 1, 2, ['5.10/5.15']],
  ['[PATCH v6.1 v2] title', 2, null, null, ['v6.1']],
  ['[PATCH 2 of 3 v2] title', 2, 2, 3, []],
  ['[RFC][PATCH][2/3]title', null, 2, 3, ['RFC']],
  ['[PATCH/RFC v4l-next] title', null, null, null, ['RFC', 'v4l-next']],
  ['[PATCH-v3 riscv64 1/2]: title', 3, 1, 2, ['riscv64']],
  ['[PATCH 0/n] title', null, 0, null, []],
  ['[PATCH v8] [v7,2/2] title', 8, null, null, []],
  ['[PATCH] [PATCH 3/7] title', null, null, null, []],
  ['Fwd: RFC: [PATCH]\n title', null, null, null, []],
])('reads the version, counter and other words of %j', (subject, version, number, total, tags) => {
  expect(parseSubject(subject)).toMatchObject({ title: 'title', reply: false, version, number, total, tags });
});

test.each([
  'Re: [PATCH] x',
  'RE: re: [PATCH] x',
  '[list] Re: [PATCH] x',
  'AW: x',
  'Re[2]: x',
  '回复：[PATCH] x',
])('%j is a reply', (subject) => expect(parseSubject(subject)).toMatchObject({ reply: true, title: 'x' }));

test('after the tag, a word with a colon is part of the title', () => {
  expect(parseSubject('[PATCH] res: free it')).toMatchObject({ reply: false, title: 'res: free it' });
});
