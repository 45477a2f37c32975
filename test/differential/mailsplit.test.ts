import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { MboxSplitter } from '../../shared/mail/mbox';
import { runApplique, runGit } from '../support/programs';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';

const FROM = 'From ada@example.org Mon Jan  5 10:00:00 2026';
const MBOX = `\n${FROM}\nSubject: one\r\n\n>From here\n>>From there\nFrom me\n${FROM}\nSubject: two\n\nend`;
const FILES = {
  mbox: MBOX,
  bare: `Subject: bare\n\n${FROM}\n`,
  empty: '',
  'maildir/new/10.x': 'Subject: ten\n',
  'maildir/new/9.x': MBOX.slice(1),
  'maildir/new/.hidden': 'Subject: hidden\n',
  'maildir/cur/z': 'Subject: read\r\n',
  'maildir/tmp/1': 'Subject: undelivered\n',
  'out/0100': 'taken',
};

function outcome(run, args, input = '', files = FILES) {
  const folder = new TestRepository(scratchFolder());
  folder.write({ 'out/.keep': '', ...files });
  const output = run(['mailsplit', ...args], { cwd: folder.root, input });
  const names = fs.readdirSync(path.join(folder.root, 'out')).filter((name) => name !== '.keep');
  return { ...output, mails: Object.fromEntries(names.map((name) => [name, folder.read(`out/${name}`)])) };
}

test.each([
  '-oout',
  '-oout --keep-cr --mboxrd -d3 -f7 mbox',
  '-oout -b -- bare - maildir mbox',
  '-oout mbox bare',
  '-oout empty',
  '-oout missing',
  '-oout -f98 mbox',
  '-omissing mbox',
  '-o out',
  'mbox out',
  'out',
])('mailsplit %s prints and writes what git does', (args) => {
  expect(outcome(runApplique, args.split(' '), MBOX)).toEqual(outcome(runGit, args.split(' '), MBOX));
});

test.each(['-b', '-oout -d2', '-oout -h', 'mbox bare out'])('mailsplit %s is bad usage', (args) => {
  expect(outcome(runApplique, args.split(' ')).code).toBe(129);
});

test('a gzipped mailbox, which git calls corrupt, gives the mails of the plain one', () => {
  const gzipped = gzipSync(`${MBOX}\n`).toString('latin1');
  expect(outcome(runGit, ['-oout'], gzipped).code).toBe(1);
  expect(outcome(runApplique, ['-oout'], gzipped)).toEqual(outcome(runGit, ['-oout'], `${MBOX}\n`));
});

test('a mailbox in chunks of any size is split where git splits it', () => {
  const line = fc.constantFrom(
    ...[FROM, FROM, `>${FROM}`, '>>From x', '>From', '', ' ', 'text', 'cr\r', 'From now on 10:00'],
    ...['From a Mon Jan 5 10:00:00 90', 'From a Mon Jan 5 10:00:00 91', 'From a 1:00:00 2026'],
    ...[
      'From a Mon Jan 5 10:00:00 +0100 2026',
      'From a Mon Jan 5 10:00:00 CET 2026',
      `${FROM} :`,
      `${FROM} : `,
    ],
  );
  const mbox = fc
    .tuple(fc.constantFrom(FROM, FROM, ''), fc.array(line), fc.constantFrom('\n', '\r\n'))
    .map(([first, lines, end]) => [first, ...lines].join(end));
  fc.assert(
    fc.property(
      mbox,
      fc.integer({ min: 1, max: 90 }),
      fc.boolean(),
      fc.boolean(),
      (bytes, size, keepCr, mboxrd) => {
        const splitter = new MboxSplitter({ keepCr, mboxrd });
        const chunks = bytes.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [];
        const mails = [...chunks.flatMap((chunk) => splitter.push(chunk)), ...splitter.end()];
        const args = ['-b', '-oout', ...(keepCr ? ['--keep-cr'] : []), ...(mboxrd ? ['--mboxrd'] : [])];
        expect(mails).toEqual(Object.values(outcome(runGit, args, bytes, {}).mails));
      },
    ),
    { numRuns: 150 },
  );
});
