import { expect, test } from 'vitest';
import { formatAge, formatMoment } from '../../../renderer/format/time';
import { formatRanges } from '../../../renderer/format/words';
import { describeSuccessor, isLandable, suggestBranch } from '../../../renderer/landing/wording';
import { readRangeDiff } from '../../../renderer/revisions/range-diff';

test('runs of numbers are written as ranges', () => {
  expect(formatRanges([1, 3, 4, 5, 8, 9])).toBe('1, 3–5, 8–9');
});

test('recent ages are short, and a date from the future is shown as a date', () => {
  const now = Date.UTC(2024, 5, 15, 12);
  expect([10e3, 300e3, 3 * 3600e3, 50 * 3600e3].map((age) => formatAge(now - age, now))).toEqual([
    'now',
    '5m',
    '3h',
    '2d',
  ]);
  expect(formatAge(Date.UTC(2031, 5, 15), now)).toContain('2031');
});

test('a date beyond any calendar does not throw', () => {
  expect([formatAge(1e18), formatMoment(NaN)]).toEqual(['undated', 'undated']);
});

test('a suggested branch is a plain name that is not taken', () => {
  expect(
    suggestBranch({ subject: '-queue: naïve [fix]..lock', version: 2 }, ['queue-naive-fix-lock-v2']),
  ).toBe('queue-naive-fix-lock-v2-2');
  expect(suggestBranch({ subject: '修正', version: 1 }, [])).toBe('series');
});

test.each([
  [['applies', 'three-way', 'skipped', 'applied'], [], true],
  [['applies', 'conflicts', 'not-reached'], [], false],
  [['applied', 'skipped'], [], false],
  [['applies'], [2], false],
])('patches that are %j, with %j missing, can land: %s', (outcomes, missing, landable) => {
  expect(isLandable({ missing }, { patches: outcomes.map((outcome) => ({ outcome })) })).toBe(landable);
});

test.each([
  [
    ' 2:  0a1b2c3 ! 10:  4d5e6f7 queue: grow',
    { relation: 'changed', oldNumber: '2', newNumber: '10', subject: 'queue: grow' },
  ],
  ['-:  ------- > 1:  4d5e6f7 New', { relation: 'new' }],
  ['    -+\told();', { outer: 'deleted', text: '+\told();' }],
  ['    @@ q.c: push(void)', { outer: 'heading', text: 'q.c: push(void)' }],
  ['         1:  0a1b2c3 = 1:  4d5e6f7 quoted in a message', { kind: 'line' }],
])('the range-diff line %j is read', (line, read) => {
  expect(readRangeDiff(line).lines).toMatchObject([read]);
});

test('a range-diff marks the sign of the patch, and the words that the next revision changes', () => {
  const { marksOf } = readRangeDiff('    @@ q.c\n    -+size = count * 2;\n    ++size = count * 16;\n');
  expect(marksOf(2)).toEqual([
    [{ from: 0, to: 1, style: 'range-adds' }],
    [{ from: 16, to: 18, style: 'changed' }],
  ]);
});

test('a later posting with a lower version is not named as the successor by that version', () => {
  const revisions = [{ version: 8 }, { version: 3 }];
  expect(describeSuccessor({ version: 8, revisions })).toBe('Superseded by a later posting');
  expect(describeSuccessor({ version: 2, revisions })).toBe('Superseded by v3');
});
