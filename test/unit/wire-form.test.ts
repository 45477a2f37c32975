import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromWire } from '../../electron/mail/wire-form';
import { withoutTransportCr } from '../../shared/series/transport';

test('a fetched mail loses the same CRs as one read from a file', () => {
  const mails = fc.string({ unit: fc.constantFrom('\r', '\n', '\r\n', 'a', '\xe9', '\0') });
  fc.assert(
    fc.property(mails, (mail) => {
      expect(fromWire(Buffer.from(mail, 'latin1'))).toBe(withoutTransportCr(mail));
    }),
  );
});
