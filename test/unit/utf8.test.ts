import fc from 'fast-check';
import { isUtf8 as nodeIsUtf8 } from 'node:buffer';
import { expect, test } from 'vitest';
import { fromText, isUtf8, toText } from '../../shared/utf8';

test('any text is encoded as Node encodes it, and read back', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      expect(fromText(text)).toBe(Buffer.from(text).toString('latin1'));
      expect(toText(fromText(text))).toBe(text);
    }),
  );
});

test('validity agrees with Node on the bytes at the edges of the encoding', () => {
  const byte = fc.constantFrom(
    0x41,
    0x80,
    0x8f,
    0x90,
    0x9f,
    0xa0,
    0xbf,
    0xc1,
    0xc2,
    0xe0,
    0xed,
    0xf0,
    0xf4,
    0xf5,
  );
  fc.assert(
    fc.property(fc.array(byte, { maxLength: 5 }), (bytes) => {
      expect(isUtf8(String.fromCharCode(...bytes))).toBe(nodeIsUtf8(Buffer.from(bytes)));
    }),
    { numRuns: 5000 },
  );
});

test('bytes that are not UTF-8 are shown as Latin-1', () => {
  expect(toText('caf\xe9 \xc3\xa9')).toBe('café é');
});
