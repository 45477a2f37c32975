// The small readers under mailinfo and am, each beside the git command that does the same.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recode } from '../../electron/platform/charsets';
import { cleanMessage } from '../../shared/mail/commit-message';
import { formatRawDate, parseDate } from '../../shared/mail/date';
import { ZONES } from '../../shared/mail/date-names';
import { appendTrailer, listTrailers } from '../../shared/mail/trailers';
import { fromText } from '../../shared/utf8';
import { splitByGit } from '../support/mailinfo-oracle';
import { runGit } from '../support/programs';
import { TestRepository } from '../support/repository';

function expectDateAsGit(text) {
  const { code, stdout } = runGit(['var', 'GIT_AUTHOR_IDENT'], { env: { GIT_AUTHOR_DATE: text } });
  const date = parseDate(text);
  expect(date && formatRawDate(date), text).toBe(code === 0 ? stdout.replace(/.*> |\n/g, '') : null);
}

test('dates in any order and spelling are read as git reads them', () => {
  const token = fc.constantFrom(
    ...'Mon, Jan Sept Mayo 5 05 31 0 13 99 37 2026 1969 2100 10:00 10:00:61 24:00:00 1:2:3.456 PM am'.split(
      ' ',
    ),
    ...'+0100 -0530 +01 +01:30 +1 -2400 0100 1500 Z (CET) UT 2026-01-05 2026-13-01 05/01/26 5.1.2020'.split(
      ' ',
    ),
    ...'12/30 20260105 103000 1767603600 @1767603600 @12'.split(' '),
  );
  const start = fc.constantFrom('', '5 Jan 2026', '10:11:12', '2026-01-05T10:11');
  fc.assert(
    fc.property(start, fc.array(token, { minLength: 1, maxLength: 5 }), (first, tokens) =>
      expectDateAsGit([first, ...tokens].join(' ').trim()),
    ),
    { numRuns: 200 },
  );
});

test('every zone name has the offset that git gives it', () => {
  for (const { name } of ZONES) expectDateAsGit(`5 Jan 2026 10:00 ${name}`);
});

test('a date with no zone is local time', () => {
  process.env.TZ = 'America/New_York';
  try {
    ['5 Jan 2026 10:00', '5 Jul 2026 10:00'].forEach(expectDateAsGit);
  } finally {
    process.env.TZ = 'UTC';
  }
});

const SIGN_OFF = 'Signed-off-by: Mara Maintainer <mara@example.org>';
const message = fc
  .array(
    fc.constantFrom(
      ...[
        '',
        '',
        'Prose.',
        'More prose. \t',
        'Fixes: 1234',
        'Key : value',
        ' folded',
        '# comment',
        '\xc3\xa0',
      ],
      ...[
        SIGN_OFF,
        SIGN_OFF,
        'Signed-off-by: Ada',
        '(cherry picked from commit 1)',
        'Conflicts:',
        '\tfile',
        'Two words: x',
      ],
    ),
    { maxLength: 9, size: 'max' },
  )
  .map((lines) => `Title\n${lines.join('\n')}\n`);

test('a message is cleaned as git stripspace cleans it', () => {
  fc.assert(
    fc.property(message, (text) => {
      expect(cleanMessage(` \n${text}`)).toBe(runGit(['stripspace'], { input: ` \n${text}` }).stdout);
    }),
    { numRuns: 40 },
  );
});

test('trailers are found where git finds them', () => {
  fc.assert(
    fc.property(message, (text) => {
      const { stdout } = runGit(['interpret-trailers', '--parse'], { input: text });
      const keys = (lines) => lines.map((line) => line.split(/ ?:/)[0]);
      expect(keys(listTrailers(text))).toEqual(keys(stdout.split('\n').slice(0, -1)));
    }),
    { numRuns: 120 },
  );
});

test('a sign-off goes where git am puts it', () => {
  const repository = TestRepository.create({ f: '' });
  fc.assert(
    fc.property(message, (text) => {
      const body = text.slice('Title\n'.length);
      repository.runGit(['am', '--signoff'], {
        input: `From: Ada <ada@example.org>\nSubject: Title\n\n${body}`,
      });
      const recorded = repository.read('.git/rebase-apply/final-commit');
      repository.write({ '.git/rebase-apply': null });
      expect(appendTrailer(cleanMessage(`Title\n\n${body}`), SIGN_OFF)).toBe(recorded);
    }),
    { numRuns: 80 },
  );
});

test.each([
  ['ISO8859-1', '\xc4\x80\xff'],
  ['latin-1', '\xe9'],
  ['8859_2', '\xa3\xf3d\xbc'],
  ['windows-1252', '\x80\x93'],
  ['windows-1252', '\x81'],
  ['KOI8-R', '\xf0\xd2\xc9'],
  ['eucJP', '\xa4\xcf\xa1\xc1\x8e\xb1'],
  ['EUC-JP', '\xad\xa1'],
  ['EUC-JP', '\xa4'],
  ['Shift_JIS', '\x82\xcd\x81\x60\\~\x95\x5c'],
  ['ISO-2022-JP', 'a\x1b$B$O$^!A\x1b(J\\\x1b(B\\'],
  ['ISO-2022-JP', '\x1b$B$'],
  ['GB2312', '\xd6\xd0\xa1\xa4'],
  ['GB2312', '\x81\x40'],
  ['GBK', '\x81\x40'],
  ['Big5', '\xa4\xa4'],
  ['EUC-KR', '\xc7\xd1'],
  ['UTF-16BE', '\x20\xac\xff\xfd'],
  ['UTF-16LE', '\x01\xd8'],
  ['base64', 'YQ=='],
])('%s is recoded, or refused, as by git (%#)', (charset, bytes) => {
  const { info } = splitByGit(`Subject: =?${charset}?B?${btoa(bytes)}?=\n\n`, []);
  expect(recode(bytes, charset, 'UTF-8')).toBe(info?.slice('Subject: '.length, -2) ?? null);
});

test.each(['ISO-2022-JP', 'eucJP', 'ISO8859-1'])(
  'text is recoded to %s, or refused, as by git',
  (charset) => {
    for (const bytes of ['はま a 〜ひ', 'Áé', '☃'].map(fromText)) {
      const { code, stdout } = runGit(['-c', `i18n.commitEncoding=${charset}`, 'mailinfo', 'msg', 'patch'], {
        cwd: TestRepository.create().root,
        input: `Subject: =?UTF-8?B?${btoa(bytes)}?=\n\n`,
      });
      expect(recode(bytes, 'UTF-8', charset)).toBe(code === 0 ? stdout.slice('Subject: '.length, -2) : null);
    }
  },
);
