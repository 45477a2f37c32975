// Odd names, titles and messages, hundreds to a run, written as git writes them.
import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { encodeQuotedPrintable } from '../../shared/mail/write/body-encoding';
import { decodeQuotedPrintable } from '../../shared/mail/transfer-encoding';
import { fromText } from '../../shared/utf8';
import { formatBothWays } from '../support/format-oracle';
import { TestRepository } from '../support/repository';

const seed = Number(process.env.SEED ?? 1);
const COMMITS = Number(process.env.CASES ?? 150);

const joined = (piece, maxLength) =>
  fc.array(piece, { maxLength, size: 'max' }).map((pieces) => pieces.join(''));
const plainWord = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom('fix ', 'the ', 'a ', 'scheduler ', 'x86_64 ', 'I ', 'v2.0 ') },
  {
    weight: 3,
    arbitrary: fc.constantFrom(...' \t.,:;"\\()[]@=?_-/*!+#\'%$&', '  ', '..', '[PATCH] ', 'Re: '),
  },
  { weight: 1, arbitrary: fc.integer({ min: 20, max: 90 }).map((length) => 'w'.repeat(length)) },
);
const oddWord = fc.oneof(
  fc
    .constantFrom('é', 'Ünï ', '日本語 ', '🙂', 'e\u0301', '\u00a0', '\u00ad', '\u200b', '\u0085', '한')
    .map(fromText),
  fc.constantFrom(
    '\xe9',
    '\xc3',
    '\xed\xa0\x80',
    '=?',
    '=?UTF-8?q?x?=',
    '\x1b[31m',
    '\r',
    '\x0c',
    '\x01',
    '\x7f',
  ),
);
const text = (length) =>
  fc.oneof(joined(plainWord, length), joined(fc.oneof({ weight: 6, arbitrary: plainWord }, oddWord), length));

const SIGNED = 'Signed-off-by: Mara Maintainer <mara@example.org>';
const line = fc.oneof(
  text(12),
  fc.constantFrom(
    '',
    '',
    '',
    ' ',
    '\t',
    '\r',
    '---',
    'From here',
    '>From there',
    'From ',
    '>>From  ',
    'From: x',
  ),
  fc.constantFrom(
    SIGNED,
    SIGNED,
    `${SIGNED} `,
    'Signed-off-by: Ada <ada@example.org>',
    'Acked-by: Bo',
    ' folded',
    'Bug: 1',
  ),
  fc.constantFrom(
    '(cherry picked from commit 1234567)',
    '# comment',
    'Conflicts:',
    '\tfile.c',
    'Key : value',
    'My-tag#3',
  ),
);
const message = fc
  .tuple(
    fc.constantFrom('', '', '', '\n', ' \n\n'),
    text(24),
    fc.array(line, { maxLength: 7 }),
    fc.constantFrom('\n', '\n', '', '\n\n'),
  )
  .map(([lead, title, lines, end]) => lead + [title, ...lines].join('\n') + end);

const date = fc.oneof(
  fc
    .tuple(
      fc.integer({ min: 100_000, max: 2 ** 33 }),
      fc.constantFrom('+0000', '-0000', '-0730', '+1400', '+0545', '-0030', '+99'),
    )
    .map((parts) => ` ${parts.join(' ')}`),
  fc.constantFrom(
    '',
    ' 0 +0000',
    ' 12345',
    ' soon +0100',
    ' 99999999999999999999999 +0000',
    ' 1767603600 +051800',
  ),
);
const author = fc
  .tuple(
    fc.oneof(text(10), text(3), fc.constant('Mara Maintainer')),
    fc.constantFrom('mara@example.org', '', `${'long.'.repeat(10)}@example.org`, 'z\xc3\xb6@example.org'),
    date,
  )
  .map(([name, email, when]) => `${name} <${email}>${when}`);
const encoding = fc.constantFrom('', '', '', '', 'encoding ISO-8859-1\n', 'encoding unheard-of\n');

/** Written by hand, since git's own commands would tidy or refuse them. */
function storeObject(repository, type, bytes) {
  const object = Buffer.from(`${type} ${bytes.length}\0${bytes}`, 'latin1');
  const id = createHash('sha1').update(object).digest('hex');
  repository.write({
    [`.git/objects/${id.slice(0, 2)}/${id.slice(2)}`]: deflateSync(object).toString('latin1'),
  });
  return id;
}

function oddHistory() {
  const repository = TestRepository.create();
  const trees = ['one\n', 'two\n'].map((content) => {
    const blob = Buffer.from(storeObject(repository, 'blob', content), 'hex').toString('latin1');
    return storeObject(repository, 'tree', `100644 file\0${blob}`);
  });
  let tip = '';
  for (const [index, commit] of fc
    .sample(fc.record({ author, encoding, message }), { seed, numRuns: COMMITS })
    .entries()) {
    const parent = tip && `parent ${tip}\n`;
    const people = `author ${commit.author}\ncommitter C <c@example.org> ${1767600000 + index} +0000\n`;
    tip = storeObject(
      repository,
      'commit',
      `tree ${trees[index % 2]}\n${parent}${people}${commit.encoding}\n${commit.message}`,
    );
  }
  repository.write({ '.git/refs/heads/main': `${tip}\n` });
  return repository;
}

describe('odd commits are written as git writes them', () => {
  const repository = oddHistory();
  const mailsOf = ({ stdout }) => stdout.split(/^(?=From [0-9a-f]{40} Mon)/m);

  test.each([
    ['--signoff'],
    ['--keep-subject --from --pretty=mboxrd'],
    ['--no-encode-email-headers --cover-letter'],
    ['--keep-subject --no-encode-email-headers --signoff --to=list@example.org'],
    ['--attach --signoff --from --filename-max-length=80'],
    ['--encoding=ISO-8859-1 --cover-letter'],
    [`--subject-prefix=${'LONG-'.repeat(12)}`],
    [
      '--signoff --from --force-in-body-from',
      ['trailer.separators=:#', 'trailer.bug.key=Bug', 'core.commentChar=;'],
    ],
  ])('with %s', async (words, config = []) => {
    const { git, ours } = await formatBothWays(repository.root, ['--root', '--stdout', ...words.split(' ')], {
      config,
    });
    expect([git.code, ours.code, ours.stderr]).toEqual([0, 0, '']);
    const written = mailsOf(ours);
    expect(written.length).toBeGreaterThanOrEqual(COMMITS);
    for (const [index, mail] of mailsOf(git).entries()) expect(written[index]).toBe(mail);
  });
});

test('quoted-printable gives any bytes back, in short lines that no mailbox would quote', () => {
  const piece = fc.oneof(oddWord, plainWord, fc.constantFrom('\n', '\r\n', ' \n', '\0', 'From ', '\n>From '));
  fc.assert(
    fc.property(joined(piece, 60), (body) => {
      const encoded = encodeQuotedPrintable(body);
      expect(decodeQuotedPrintable(encoded, 'git')).toBe(body);
      expect(encoded).not.toMatch(/[^\t\n -~]|[^\n]{77}|[ \t]$|^>*From /m);
    }),
    { seed, numRuns: 300 },
  );
});
