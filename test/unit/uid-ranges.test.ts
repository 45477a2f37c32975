import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  complement,
  countUids,
  descending,
  formatRanges,
  parseRanges,
  rangesOf,
  without,
} from '../../shared/uid-ranges';

const uids = fc.array(fc.integer({ min: 1, max: 40 }), { maxLength: 40 });

test('ranges hold exactly the UIDs that they were made from, also when written and read again', () => {
  fc.assert(
    fc.property(uids, (list) => {
      const ranges = parseRanges(formatRanges(rangesOf(list)));
      expect([...descending(ranges)]).toEqual([...new Set(list)].sort((one, other) => other - one));
      expect(countUids(ranges)).toBe(new Set(list).size);
    }),
  );
});

test('the complement holds every other UID up to the highest', () => {
  fc.assert(
    fc.property(uids, fc.integer({ min: 1, max: 50 }), (list, highest) => {
      const others = Array.from({ length: highest }, (_, index) => index + 1).filter(
        (uid) => !list.includes(uid),
      );
      expect(complement(rangesOf(list), highest)).toEqual(rangesOf(others));
    }),
  );
});

test('one set without another holds the UIDs that only the first has', () => {
  fc.assert(
    fc.property(uids, uids, (one, other) => {
      expect(without(rangesOf(one), rangesOf(other))).toEqual(
        rangesOf(one.filter((uid) => !other.includes(uid))),
      );
    }),
  );
});

test('a server may write a range backwards and in any order', () => {
  expect(formatRanges(parseRanges('9,5:2,6,3'))).toBe('2:6,9');
});
