// Each limit, on each way in. The commands run with a heap too small to hold what they refuse many times over.
import fs from 'node:fs';
import path from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { codecs } from '../../electron/platform/codecs';
import { planPatch } from '../../shared/apply/plan';
import * as limits from '../../shared/limits';
import { parsePatch } from '../../shared/patch/parse';
import { digestMail } from '../../shared/series/digest';
import { mailboxOf, mailOf, SEPARATOR } from '../fuzz/seeds';
import { creation, viewOfFiles } from '../support/apply';
import { appliqueBin, run } from '../support/programs';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';

const { MAX_INFLATED_SIZE, MAX_MAIL_SIZE, MAX_MIME_DEPTH, MAX_PATH_LENGTH, MAX_SERIES_LENGTH } = limits;
const MIB = 2 ** 20;
const SOURCE = '\0'.repeat(MIB);
const repository = TestRepository.create({ source: SOURCE });
const start = repository.head();

function saved(bytes, size = bytes.length) {
  const file = path.join(scratchFolder(), 'input');
  fs.writeFileSync(file, bytes, 'latin1');
  fs.truncateSync(file, size);
  return file;
}

const WAYS_IN = {
  am: 'applique am "$1"',
  'am from stdin': 'applique am < "$1"',
  'am from a pipe': 'cat "$1" | applique am --patch-format=mbox /dev/stdin',
  apply: 'applique apply "$1"',
  mailinfo: 'applique mailinfo "$1.msg" "$1.patch" < "$1"',
  take: 'applique take 1@example.org --from "$1"',
  sync: 'applique sync "$1"',
};

/** All that the command says. It must leave the repository as it was. */
function answer(way, file) {
  const script = `applique() { "$NODE" --max-old-space-size=320 "$BIN" "$@"; }; ${WAYS_IN[way]}`;
  const env = { NODE: process.execPath, BIN: appliqueBin, APPLIQUE_HOME: scratchFolder() };
  const { stdout, stderr } = run('sh', ['-c', script, 'sh', file], { cwd: repository.root, env });
  repository.runGit(['am', '--quit']);
  expect([repository.head(), repository.git('status', '--porcelain')]).toEqual([start, '']);
  return stdout + stderr;
}

const carrying = (patch, more = {}) => mailOf({ body: `Text.\n---\n${patch}`, ...more });

test.each(['apply', 'mailinfo', 'take'])('%s refuses a mail past the size limit', (way) => {
  expect(answer(way, saved(SEPARATOR + mailOf({}), MAX_MAIL_SIZE + MIB))).toMatch(/than 128 MiB/);
});

test.each(['am from stdin', 'am from a pipe'])('%s stops reading a mailbox at the limit', (way) => {
  expect(answer(way, saved(SEPARATOR, 16 * MAX_INFLATED_SIZE))).toMatch(/larger than 256 MiB/);
});

test.each([
  ['am', /unpacks to more than 256 MiB/],
  ['sync', /over 128 MiB/],
])('%s stops unpacking a gzip stream at the limit', (way, words) => {
  expect(answer(way, saved(gzipSync(SOURCE).toString('latin1').repeat(4096)))).toMatch(words);
});

test.each(['am', 'take'])('%s refuses a path past the limit', (way) => {
  const file = saved(mailboxOf([carrying(creation(`${'d/'.repeat(MAX_PATH_LENGTH / 2)}f`))]));
  expect(answer(way, file)).toMatch(/file name at line \d+ is too long/);
});

describe('MIME depth', () => {
  function nested(depth) {
    const level = (n) => `Content-Type: multipart/mixed; boundary=b${n}x\n\nPreamble\n--b${n}x\n`;
    const levels = Array.from({ length: depth }, (_, n) => level(n)).join('');
    return mailOf({ more: levels });
  }

  test('a patch at the limit is found', () => {
    expect(digestMail(nested(MAX_MIME_DEPTH), codecs).value.facts.patches).toHaveLength(1);
  });

  test.each([
    ['am', /Too many boundaries/],
    ['take', /nested more than 32 deep/],
  ])('%s refuses a mail past it', (way, words) => {
    expect(answer(way, saved(mailboxOf([nested(MAX_MIME_DEPTH + 1)])))).toMatch(words);
  });
});

describe('a series past the limit', () => {
  test('is set aside', () => {
    const mail = mailOf({ subject: `[PATCH 1/${MAX_SERIES_LENGTH + 1}] Fix` });
    expect(answer('sync', saved(mailboxOf([mail])))).toMatch(/the limit is 5000/);
  });

  test('is refused when it is attached to a reply', () => {
    const part = (_, n) => `--b\nContent-Type: text/x-patch; name=${n}.patch\n\n${carrying(creation(n))}\n`;
    const body = `--b\n\nSee these.\n${Array.from({ length: MAX_SERIES_LENGTH + 1 }, part).join('')}`;
    const mail = mailOf({ subject: 'Re: Fix', more: 'Content-Type: multipart/mixed; boundary=b\n', body });
    expect(digestMail(mail, codecs).failure?.reason).toBe(
      'Its series has 5001 patches, and the limit is 5000.',
    );
  });
});

describe('binary hunks', () => {
  const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
  const DIGITS = `0123456789${LETTERS}!#$%&()*+-;<=>?@^_\`{|}~`;
  const idOf = (content) => codecs.hash('sha1', `blob ${content.length}\0`, content);
  const sizeBytes = (size) => (size < 0x80 ? [size] : [0x80 | (size & 0x7f), ...sizeBytes(size >> 7)]);

  function dataLine(bytes) {
    const word = Buffer.from(bytes.padEnd(4, '\0'), 'latin1').readUInt32BE();
    const digits = [4, 3, 2, 1, 0].map((place) => DIGITS[Math.floor(word / 85 ** place) % 85]);
    return `${LETTERS[bytes.length - 1]}${digits.join('')}\n`;
  }

  /** A few bytes that make `name` out of so many copies of the source. */
  function multiplied(name, copies, resultId = '1'.repeat(40)) {
    const copyAll = Array.from({ length: copies }, () => [0xc0, MIB >> 16]).flat();
    const delta = Buffer.from([...sizeBytes(MIB), ...sizeBytes(copies * MIB), ...copyAll]);
    const lines = deflateSync(delta)
      .toString('latin1')
      .match(/[^]{1,4}/g)
      .map(dataLine);
    const header = `diff --git a/source b/${name}\ncopy from source\ncopy to ${name}\nindex ${idOf(SOURCE)}..${resultId}\n`;
    return `${header}GIT binary patch\ndelta ${delta.length}\n${lines.join('')}\n`;
  }

  const claiming = (size) =>
    `diff --git a/f b/f\nindex 1..2\nGIT binary patch\nliteral ${size}\nHcmV?d00001\n\n`;
  const small = multiplied('small', 2, idOf(SOURCE.repeat(2)));
  const large = multiplied('large', MAX_INFLATED_SIZE / MIB - 1);

  test('count together, by the sizes that they state', () => {
    const half = claiming(MAX_INFLATED_SIZE / 2);
    expect(parsePatch(half + half).value).toHaveLength(2);
    expect(parsePatch(half + half + claiming(1)).failure).toEqual({ kind: 'binary-too-large', line: 13 });
  });

  test('may use up the budget exactly', () => {
    const [files, view] = [parsePatch(small).value, viewOfFiles({ source: SOURCE })];
    const applies = (bytes) =>
      planPatch(files, view, { algorithm: 'sha1', codecs, budget: { bytes } }).applies;
    expect([applies(2 * MIB), applies(2 * MIB - 1)]).toEqual([true, false]);
  });

  test.each(['am', 'apply'])('%s refuses deltas whose results add up past the limit', (way) => {
    expect(answer(way, saved(mailboxOf([carrying(small + large)])))).toMatch(/error: .*more than 256 MiB/);
  });

  test('take counts those of a whole series, which it holds in memory at once', () => {
    const mails = [
      carrying(small, { subject: '[PATCH 1/2] Small' }),
      carrying(large, { id: 2, subject: '[PATCH 2/2] Large', more: 'In-Reply-To: <1@example.org>\n' }),
    ];
    expect(answer('take', saved(mailboxOf(mails)))).toMatch(/With large, .* more than 256 MiB/);
  });
});
