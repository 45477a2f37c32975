import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formOf, fromEditable, toEditable } from '../../shared/conflict/editable';
import { findConflicts, leftoverMarker, picked, withMarkers } from '../../shared/conflict/markers';
import { recall } from '../../shared/conflict/recall';
import { freeMarkerSize, narrowed, sideOf } from '../../shared/conflict/regions';

const line = fc.constantFrom('a\n', 'b\n', '\n', '=======\n', '<<<<<<< x\n', '>>>>>>>>\n', 'c\r=======\n');
const lines = fc.array(line, { maxLength: 3 }).map((some) => some.join(''));
const sides = fc.record({ ours: lines, base: lines, theirs: lines });

function pickAll(text, size, pick) {
  for (const conflict of findConflicts(text, size).reverse())
    text = text.slice(0, conflict.from) + picked(conflict, pick) + text.slice(conflict.to);
  return text;
}

test('taking one side everywhere gives that side, whatever looks like a marker or lacks a newline', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(lines, sides)), sides, fc.constantFrom('', 'end'), (start, last, end) => {
      const regions = [...start, { ...last, theirs: last.theirs + end }];
      const size = freeMarkerSize([sideOf(regions, 'ours'), sideOf(regions, 'theirs')]);
      for (const side of ['ours', 'theirs']) {
        const result = pickAll(withMarkers(regions, size), size, side);
        expect(result).toBe(sideOf(regions, side));
        expect(leftoverMarker(result, size)).toBeNull();
      }
    }),
    { numRuns: 500 },
  );
});

test('narrowing a conflict changes neither side', () => {
  fc.assert(
    fc.property(sides, (conflict) => {
      expect([sideOf(narrowed(conflict), 'ours'), sideOf(narrowed(conflict), 'theirs')]).toEqual([
        conflict.ours,
        conflict.theirs,
      ]);
    }),
  );
});

test('any bytes come back from the editor as they went in', () => {
  const piece = fc.constantFrom('a', '\n', '\r\n', '\r', '\xe9', '\xc3\xa9', '\xef\xbb\xbf', '\xe2\x80\xa8');
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const bytes = pieces.join('');
      const form = formOf([bytes]);
      expect(fromEditable(toEditable(bytes, form), form)).toEqual({ ok: true, value: bytes });
    }),
    { numRuns: 1000 },
  );
});

test('both sides are kept on lines of their own, though ours has no last newline', () => {
  const marked = withMarkers([{ ours: 'a', base: '', theirs: 'b' }], 7);
  expect(pickAll(marked, 7, 'both')).toBe('a\nb');
});

test('a marker is found although the rest of its conflict is gone', () => {
  expect(leftoverMarker('one\ntwo\n=======\nthree\n', 7)).toBe(3);
});

test('each resolution is read back from the edited file, but not one that is unfinished', () => {
  const conflict = (name) => ({ ours: `${name} ours\n`, base: '', theirs: `${name} theirs\n` });
  const regions = ['top\n', conflict('a'), 'one\ntwo\n', conflict('b'), 'three\n', conflict('c'), 'end\n'];
  const edited = withMarkers(
    ['TOP\ntop\n', 'mine\nall mine\n', 'one\ntwo\n', 'three\n', conflict('c'), 'end\n'],
    7,
  );
  expect(recall(withMarkers(regions, 7), edited, 7).map(({ ours, result }) => [ours, result])).toEqual([
    ['a ours\n', 'mine\nall mine\n'],
    ['b ours\n', ''],
  ]);
});
