// Sound input of each kind, for the fuzzer to damage.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { creation, edit, move } from '../support/apply';
import { generatedMail } from '../support/generated-mail';
import { listMail } from '../support/list-mail';

export const FILES = {
  f: 'int one(void)\n{\n\treturn 1;\n}\n\nint two(void)\n{\n\treturn 2;\n}\n',
  'd/g': 'last',
  link: { link: 'd' },
};
export const PATCH = edit('f', '@@ -2,4 +2,4 @@ int one(void)\n {\n-\treturn 1;\n+\treturn 1 + 0; \n }\n \n');
export const SEPARATOR = 'From list@example.org Mon Jan  5 10:00:00 2026\n';

const NO_NEWLINE = '\\ No newline at end of file\n';
const PATCHES = [
  PATCH,
  PATCH.replaceAll('\t', '    ').replace('\n \n', '\n\n'),
  `${PATCH}@@ -8,2 +8,3 @@\n \treturn 2;\n }\n+\n`,
  edit('d/g', `@@ -1 +1 @@\n-last\n${NO_NEWLINE}+first\n`),
  creation('n/e w') + creation('l', ['d'], '120000') + move('f', 'h') + move('d/g', 'd/h', 'copy'),
  'diff --git "a/caf\\303\\251" "b/caf\\303\\251"\nold mode 100644\nnew mode 100755\n',
  `Index: g\n--- x/d/g\t2026-01-05 10:00:00.000000000 +0100\n+++ y/d/g\t1970-01-01 00:00:00 +0000\n@@ -1 +0,0 @@\n-last\n${NO_NEWLINE}`,
  `diff --git a/b b/b\nnew file mode 100644\nindex ${'0'.repeat(40)}..e69de29bb2d1d6434b8b29ae775ad8c2e48c5391\nGIT binary patch\nliteral 0\nHcmV?d00001\n\nliteral 0\nHcmV?d00001\n\n`,
];
const HEADERS = [
  'Re: [list] [RFC PATCH net-next v2 01/12] f: fix =?utf-8?q?caf=C3=A9?= (was: Re: x)',
  '"Author, Ada" (via list) <ada@example.org>',
  'Mon, 5 Jan 2026 10:00:00 +0100 (CET)',
  '2026-01-05T10:00:00.5Z',
  'from:ada -is:applied "two words" path:src/*.c after:2026-01-05',
];
const MESSAGE =
  'Fix one\n\nSee <https://example.org/a_(b)>.\n\nFixes: 1234567 ("x")\nSigned-off-by: Ada <ada@example.org>\n';
const REPLY = `On Monday, Ada wrote:\n${PATCH.replace(/^(?=.)/gm, '> ')}\nWhy?\n\nReviewed-by: Bo <bo@example.org> # f\n-- \nBo\n`;
const COVER =
  'Words.\n\nAda (1):\n  Fix one\n\n f | 2 +-\n 1 file changed, 1 insertion(+)\n\nbase-commit: 1234567\nLink: https://example.org/r/0@example.org\n';

export function mailOf({
  id = 1,
  from = 'Ada <ada@example.org>',
  subject = '[PATCH] Fix',
  more = '',
  body = undefined,
}) {
  const head = `From: ${from}\nSubject: ${subject}\nDate: ${HEADERS[2]}\nMessage-ID: <${id}@example.org>\n`;
  return `${head}${more}\n${body ?? `${MESSAGE}---\n${PATCH}-- \n2.39.0\n`}`;
}

export const mailboxOf = (mails) => mails.map((mail) => `${SEPARATOR}${mail}\n`).join('');
export const answering = (id) => `In-Reply-To: <${id}@example.org>\n`;

const attached = `--b\n\nSee this.\n--b\nContent-Type: text/x-patch; name="1.patch"\nContent-Disposition: attachment; filename*=utf-8''1.patch\nContent-Transfer-Encoding: base64\n\n${btoa(mailOf({}))}\n--b--\n`;
const THREAD = [
  mailOf({ id: 0, subject: '[PATCH 0/2] Cover', body: COVER }),
  mailOf({ id: 1, subject: '[PATCH 1/2] Fix', more: answering(0) }),
  mailOf({
    id: 2,
    subject: '[PATCH 2/2] More',
    from: 'Ada via List <list@example.org>',
    more: `${answering(0)}List-Id: List <list.example.org>\nReply-To: Ada <ada@example.org>\n`,
  }),
  mailOf({
    id: 3,
    subject: 'Re: [PATCH 1/2] Fix',
    from: 'Bo <bo@example.org>',
    more: answering(1),
    body: REPLY,
  }),
  mailOf({ id: 4, subject: '[PATCH v2 2/2] More', more: answering(2) }),
  mailOf({
    id: 5,
    subject: 'Re: Fix',
    more: answering(3),
    body: `Or:\n-- >8 --\nSubject: Other\n\n${MESSAGE}---\n${PATCH}`,
  }),
  mailOf({ id: 6, more: 'Content-Type: multipart/mixed; boundary=b\n', body: attached }),
];

export function seedsOf(seed) {
  const generated = fc.sample(generatedMail, { seed, numRuns: 20 });
  const plain = mailOf({});
  return {
    patch: PATCHES,
    header: HEADERS,
    text: [MESSAGE, REPLY, COVER, 'a\n<<<<<<< ours (1)\nb\n=======\nc\n>>>>>>> theirs\n'],
    mail: [...THREAD, ...generated],
    mailbox: [
      THREAD,
      THREAD.slice(0, 4),
      ...THREAD.map((mail) => [mail]),
      generated.slice(0, 3),
      [...listMail(5, { seed, bulk: 0.02 })],
    ].map(mailboxOf),
    saved: [
      gzipSync(plain).toString('latin1'),
      Buffer.from(`\ufeff${plain}`, 'utf16le').toString('latin1'),
      `\xef\xbb\xbf${plain.replaceAll('\n', '\r\n')}`,
      PATCH.replace(/.+/g, '\x1b[1m$&\x1b[m'),
      `# HG changeset patch\n# User Ada <ada@example.org>\n# Date 1767603600 -3600\n${MESSAGE}${PATCH}`,
      `Fix one\n\nFrom: Ada <ada@example.org>\n\n---\n${PATCH}`,
    ],
  };
}
