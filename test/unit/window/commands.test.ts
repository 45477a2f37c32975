import fs from 'node:fs';
import { expect, test } from 'vitest';
import { capsOf, chordOf } from '../../../renderer/commands/keys';
import { commands } from '../../../renderer/commands/table';

const keyed = Object.values(commands).filter(({ keys }) => keys);

test('no two commands share a key', () => {
  const keys = keyed.flatMap((command) => command.keys);
  expect(keys).toEqual([...new Set(keys)]);
});

test('docs/keys.md lists every key with its command', () => {
  const page = fs.readFileSync(new URL('../../../docs/keys.md', import.meta.url), 'utf8').replace(/ +/g, ' ');
  const rows = keyed.map(
    ({ keys, title }) => `| \`${capsOf(keys[0], false).join('+')}\` | ${title.replace('…', '')} |`,
  );
  expect(rows.filter((row) => !page.includes(row))).toEqual([]);
});

test.each([
  ['Ctrl is Mod', { key: 'k', ctrlKey: true }, false, 'Mod+k'],
  ['Command is Mod on a Mac', { key: 'k', metaKey: true }, true, 'Mod+k'],
  ['Ctrl is left to a Mac’s text editing', { key: 'k', ctrlKey: true }, true, null],
  ['Caps Lock does not stand for Shift', { key: 'U' }, false, 'u'],
  ['Shift makes a capital', { key: 'U', shiftKey: true }, false, 'U'],
  ['AltGr types a bracket', { key: ']', ctrlKey: true, altKey: true }, false, ']'],
  ['Alt with a letter is left to the menu bar', { key: 'f', altKey: true }, false, null],
  ['Shift is named with a key that has no capital', { key: ' ', shiftKey: true }, false, 'Shift+Space'],
])('%s', (_, press, isMac, chord) => {
  expect(chordOf(press, isMac)).toBe(chord);
});
