import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codecs } from '../../electron/platform/codecs';
import { MAX_MAIL_SIZE, MAX_MIME_DEPTH } from '../../shared/limits';
import { headerText } from '../../shared/mail/encoded-words';
import { Unflowing } from '../../shared/mail/flowed';
import { readHeaders } from '../../shared/mail/headers';
import { mailinfo, mailinfoOfText } from '../../shared/mail/mailinfo';
import { MboxSplitter } from '../../shared/mail/mbox';
import { isAttachment, mimeParts, partContent, partFileName } from '../../shared/mail/mime';
import { decodeBase64 } from '../../shared/mail/transfer-encoding';
import { damaged, generatedMail } from '../support/generated-mail';

const MIXED = `Subject: [PATCH] Outer
Content-Type: multipart/signed; boundary=b

--b
Content-Type: multipart/mixed;
 boundary="b; inner"

--b; inner
Content-Type: text/plain; format=flowed; delsp=yes; charset=latin1
Content-Transfer-Encoding: quoted-printable

caf=E9 joi=20
ned
=20--- a/f

--b; inner
Content-Disposition: attachment; filename*=UTF-8''caf%C3%A9.patch
Content-Transfer-Encoding: base64

YQ0
K
--b; inner--
--b
Content-Type: Application/PGP-Signature

signature
--b--
epilogue
`;

test.each(['\n', '\r\n'])('the leaves of nested multiparts are found and decoded (%j)', (lineEnd) => {
  const parts = [...mimeParts(MIXED.replaceAll('\n', lineEnd))];
  expect(parts.map((part) => [part.type, isAttachment(part), partFileName(part), partContent(part)])).toEqual(
    [
      ['text/plain', false, undefined, `caf\xe9 joined${lineEnd}--- a/f${lineEnd}`],
      ['text/plain', true, 'caf\xc3\xa9.patch', 'a\r\n'],
      ['application/pgp-signature', false, undefined, 'signature'],
    ],
  );
});

test('one part can be divided into message and patch by itself', () => {
  const [part] = mimeParts(MIXED);
  const body = { headers: readHeaders(MIXED).headers, text: partContent(part), charset: 'latin1' };
  expect(mailinfoOfText(body, {}, codecs).value).toMatchObject({
    subject: 'Outer',
    message: 'caf\xc3\xa9 joined\n',
    patch: '--- a/f\n',
  });
});

test('multiparts are not followed past the limit', () => {
  const levels = Array.from(
    { length: 5000 },
    (_, n) => `Content-Type: multipart/mixed; boundary=${n}\n\n--${n}\n`,
  );
  expect([...mimeParts(levels.join(''))].map((part) => part.parameters.get('boundary'))).toEqual([
    `${MAX_MIME_DEPTH}`,
  ]);
});

test('base64 of any bytes is decoded, however it is wrapped', () => {
  fc.assert(
    fc.property(
      fc.uint8Array({ maxLength: 9000, size: 'max' }),
      fc.integer({ min: 1, max: 80 }),
      (data, width) => {
        const wrapped = Buffer.from(data)
          .toString('base64')
          .replace(new RegExp(`.{${width}}`, 'g'), '$&\r\n');
        expect(decodeBase64(wrapped)).toBe(Buffer.from(data).toString('latin1'));
      },
    ),
    { numRuns: 30 },
  );
});

test.each([
  ['=?utf-8?q?caf=C3?= =?utf-8?q?=A9?= au =?latin1*fr?b?6Q==?=', 'café au é'],
  ['=?gb2312?b?gUA=?=', '丂'],
  ['=?nonesuch?q?a=E9?= and =?broken', 'aé and =?broken'],
])('%s is shown as %s', (header, text) => {
  expect(headerText(header, codecs)).toBe(text);
});

test('a mail over the size limit is passed over, and the next is read', () => {
  const separator = 'From ada@example.org Mon Jan  5 10:00:00 2026\n';
  const splitter = new MboxSplitter();
  const line = `${'x'.repeat(MAX_MAIL_SIZE / 64)}\n`;
  const mails = [separator, ...Array(64).fill(line), separator].flatMap((chunk) => splitter.push(chunk));
  expect([...mails, ...splitter.end()]).toEqual([null, separator]);
});

test('damaged mail never makes a reader throw, and gives only bytes', () => {
  fc.assert(
    fc.property(damaged(generatedMail), (mail) => {
      const result = mailinfo(mail, { scissors: true }, codecs);
      const { message, patch } = result.ok ? result.value : result.failure.partial;
      for (const { value } of readHeaders(mail).headers) headerText(value, codecs);
      expect([message, patch, ...[...mimeParts(mail)].map(partContent)].join('')).not.toMatch(/[^\0-\xff]/);
    }),
    { numRuns: 1000 },
  );
});

test('a held paragraph is read as if it were joined to the next line and read anew', () => {
  const text = fc.string({ unit: fc.constantFrom(' ', ' ', ' ', '-', 'a', 'abc', '\r'), maxLength: 4 });
  const pieces = fc.array(fc.tuple(text, fc.constantFrom(' \n', '\n', '')), { maxLength: 12, size: 'max' });
  fc.assert(
    fc.property(pieces, fc.boolean(), (lines, deleteSpace) => {
      const [quick, plain] = [new Unflowing(deleteSpace), new Unflowing(deleteSpace)];
      for (const [start, end] of lines) {
        if (end) expect(quick.addToHeld(start + end)).toEqual(plain.add(plain.release() + start + end));
        else [quick, plain].forEach((unflowing) => unflowing.hold(start));
      }
      expect(quick.release()).toBe(plain.release());
    }),
    {
      numRuns: 1000,
      examples: [
        [
          [
            ['  abc ', ''],
            ['', '\n'],
            ['a ', '\n'],
          ],
          true,
        ],
      ],
    },
  );
});
