import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { damaged, generatedMail, scissorsLike } from '../support/generated-mail';
import { MAILINFO_OPTIONS, splitByGit, splitByUs } from '../support/mailinfo-oracle';
import { runApplique, runGit } from '../support/programs';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';

const HEAD =
  'From: Ada Author <ada@example.org>\nSubject: [net] [PATCH] Fix it\nMessage-ID: <1@example.org>\n';
const DIFF = '---\ndiff --git a/f b/f\n';
const nested = (depth) =>
  Array.from(
    { length: depth },
    (_, n) => `Content-Type: multipart/mixed; boundary=${n}x\n\n\n--${n}x\n`,
  ).join('');

function agree(mail, flags = []) {
  expect(splitByUs(mail, flags)).toEqual(splitByGit(mail, flags));
}

describe('a mail is split as git splits it', () => {
  const flags = fc
    .subarray(Object.keys(MAILINFO_OPTIONS), { maxLength: 3 })
    .filter((chosen) => !(chosen.includes('-k') && chosen.includes('-b')));

  test('generated mail, under any options', () => {
    fc.assert(fc.property(generatedMail, flags, agree), { numRuns: 250 });
  });

  test('damaged mail', () => {
    // After an unclosed quote or comment in From, git 2.39 prints stray memory.
    const withoutAuthor = (split) => ({
      ...split,
      info: split.info?.replace(/^Author: [^]*\nEmail: .*\n/, ''),
    });
    fc.assert(
      fc.property(damaged(generatedMail), flags, (mail, chosen) => {
        expect(withoutAuthor(splitByUs(mail, chosen))).toEqual(withoutAuthor(splitByGit(mail, chosen)));
      }),
      { numRuns: 200 },
    );
  });

  test('lines that are nearly scissors', () => {
    fc.assert(fc.property(scissorsLike, (line) => agree(`${HEAD}\nabove\n${line}\nbelow\n`, ['--scissors'])));
  });

  test.each(
    Object.entries({
      'headers alone': 'X-One: a\n b\n',
      'a NUL in the message': `${HEAD}\none\0two\n${DIFF}+\0\n`,
      'a NUL in a header': `Subject: one\0two\n\n${DIFF}`,
      'a NUL in a header in the body': `${HEAD}\nSubject: one\0two\n\n${DIFF}`,
      'an encoded NUL in a header': `Subject: =?utf-8?q?one=00two?=\n\n${DIFF}`,
      'a NUL in quoted-printable': `${HEAD}Content-Transfer-Encoding: quoted-printable\n\na\0b\nc=00d\n`,
      'a NUL in base64': `${HEAD}Content-Transfer-Encoding: base64\n\nYWJj\0ZGVm\nZ2hp\n`,
      'multiparts four deep': `${HEAD}${nested(4)}\ntext\n`,
      'multiparts five deep': `${HEAD}${nested(5)}\ntext\n`,
      'two multiparts that end together': `${HEAD}${nested(2)}\ntext\n--1x--\n--0x--\n`,
      'a last line of three dashes and a space': `${HEAD}\ntext\n--- `,
      'ISO-2022-JP': `${HEAD}Content-Type: text/plain; charset=ISO-2022-JP\n\n\x1b$B$O$^\x1b(B\n${DIFF}`,
      'an unknown charset': `${HEAD}Content-Type: text/plain; charset=nonesuch\n\ntext\n`,
      'eight bits in US-ASCII': `${HEAD}Content-Type: text/plain; charset=us-ascii\n\ncaf\xe9\n`,
    }),
  )('%s', (_, mail) => agree(mail));
});

describe('the command', () => {
  const MAIL = `${HEAD}Content-Type: text/plain; charset=latin1\n\nabove\n-- >8 --\ncaf\xe9\r\n${DIFF}`;

  function outcome(run, args, input, cwd = scratchFolder()) {
    const output = run(['mailinfo', ...args], { cwd, input });
    const files = ['msg', 'patch'].map((name) => path.join(cwd, name)).filter((file) => fs.existsSync(file));
    return { ...output, files: files.map((file) => fs.readFileSync(file, 'latin1')) };
  }

  test.each([
    ['msg patch', MAIL],
    ['-km --scissors --quoted-cr=strip msg patch', MAIL],
    ['-b -n --quoted-cr nowarn msg patch', MAIL],
    ['-n -u msg patch', MAIL],
    ['--encoding=UTF-8 msg patch', MAIL],
    ['msg patch', ''],
    ['msg missing/patch', MAIL],
    ['msg patch', MAIL.replace('latin1', 'nonesuch')],
  ])('mailinfo %s prints and writes what git does (%#)', (args, input) => {
    expect(outcome(runApplique, args.split(' '), input)).toEqual(outcome(runGit, args.split(' '), input));
  });

  test('it follows the configuration, unless an option overrides it', () => {
    const repository = TestRepository.create({ 'sub/f': '' });
    repository.git('config', 'mailinfo.scissors', 'true');
    repository.git('config', 'mailinfo.quotedCr', 'strip');
    repository.git('config', 'i18n.commitEncoding', 'ISO-8859-15');
    const cwd = path.join(repository.root, 'sub');
    for (const args of [
      ['msg', 'patch'],
      ['--no-scissors', 'msg', 'patch'],
    ]) {
      expect(outcome(runApplique, args, MAIL, cwd)).toEqual(outcome(runGit, args, MAIL, cwd));
    }
  });

  test.each(['msg', '--quoted-cr=x msg patch'])('mailinfo %s is bad usage', (args) => {
    expect(outcome(runApplique, args.split(' '), MAIL)).toMatchObject({ code: 129, files: [] });
  });
});
