import { expect, test } from 'vitest';
import { parseArguments } from '../../electron/cli/options';

const table = {
  quiet: { short: 'q', help: '' },
  keep: { short: 'k', help: '' },
  'keep-cr': { help: '' },
  'no-add': { help: '' },
  to: { value: 'address', help: '' },
  strip: { short: 'p', shortOnly: true, value: 'n', help: '' },
  sign: { short: 'S', value: 'key', optional: true, help: '' },
};
const parse = (line, unknown = undefined) => parseArguments(table, line.split(' '), unknown);

test('short options bundle, and the last may take a value', () => {
  const args = parse('-qkp2 file');
  expect([args.flag('quiet'), args.flag('keep'), args.value('strip'), args.operands]).toEqual([
    true,
    true,
    '2',
    ['file'],
  ]);
});

test('an optional value must be attached', () => {
  expect(parse('-Sabc').value('sign')).toBe('abc');
  expect(parse('--sign abc')).toMatchObject({ operands: ['abc'], given: [{ name: 'sign', value: null }] });
});

test('a long option may be shortened while it fits only one', () => {
  expect(parse('--keep-').flag('keep-cr')).toBe(true);
  expect(parse('--keep').flag('keep-cr')).toBeUndefined();
  expect(() => parse('--kee')).toThrow('ambiguous option: kee');
});

test('the negated form switches off, and empties a list', () => {
  expect(parse('-q --no-quiet').flag('quiet')).toBe(false);
  expect(parse('--add').flag('no-add')).toBe(false);
  expect(parse('--to a --no-to --to=b --to c').values('to')).toEqual(['b', 'c']);
});

test('nothing after -- is an option', () => {
  expect(parse('a - -- -q --')).toMatchObject({ given: [], operands: ['a', '-', '-q', '--'], separator: 2 });
});

test('misuse is named', () => {
  expect(() => parse('--to')).toThrow("option `to' requires a value");
  expect(() => parse('--quiet=1')).toThrow("option `quiet' takes no value");
  expect(() => parse('-x')).toThrow("unknown switch `x'");
});

test('unknown options can be kept for another program', () => {
  expect(parse('-q -M50 --stat=72 HEAD', 'keep').operands).toEqual(['-M50', '--stat=72', 'HEAD']);
});
