import { expect, test } from 'vitest';
import { numbered, plainFolder } from '../support/apply';
import { TestRepository } from '../support/repository';

const BEFORE = numbered(30, { 9: '\tnine', 10: '\tten' });
const AFTER = BEFORE.replace('\tten', '\t\tten again');
const untabbed = (mail) => mail.replaceAll('\t', '    ');

/** Mails a commit, spoils the mail, and takes it in a repository that is at `now`. */
function take(before, after, spoil, now = before) {
  const author = TestRepository.create(before);
  author.commit('Change', after);
  const mail = author.formatPatch('-1').replace('\nFrom:', '\nMessage-ID: <1@example.org>\nFrom:');
  const folder = plainFolder({ 'mail.mbox': spoil(mail) });
  const repository = TestRepository.create(now);
  const run = (...options) =>
    repository.runApplique([
      'take',
      '1@example.org',
      '--from',
      folder.path('mail.mbox').toString(),
      ...options,
    ]);
  return { repository, run };
}

test('take repairs against the blob that the patch was made from, and says so', () => {
  const { repository, run } = take({ f: BEFORE }, { f: AFTER }, untabbed);
  repository.commit('Move on', { f: `top\n${BEFORE}` });
  expect(run('--mbox').stderr).toContain('Patch 1 changed: Repaired the diff of f');
  const { code, stdout, stderr } = run();
  expect([code, repository.read('f')]).toEqual([0, `top\n${AFTER}`]);
  expect(stdout + stderr).toContain('Repaired the diff of f: tabs turned to spaces');
});

test('take names the damage and changes nothing when there is no proof', () => {
  const { repository, run } = take({ f: BEFORE }, { f: AFTER }, untabbed, { f: `top\n${BEFORE}` });
  const { code, stderr } = run();
  expect([code, repository.read('f')]).toEqual([1, `top\n${BEFORE}`]);
  expect(stderr).toContain('seems damaged by a mail program: tabs turned to spaces');
});

test('take repairs a new file, although it would apply as it is', () => {
  const { repository, run } = take({ f: '' }, { g: AFTER }, untabbed);
  const { code, stdout } = run();
  expect([code, repository.read('g')]).toEqual([0, AFTER]);
  expect(stdout).not.toContain('does not have the blob id');
});

test('take lands added lines that miss the blob id of the index line, with a warning for that file', () => {
  const edited = (mail) => mail.replace('+two', '+2');
  const { repository, run } = take(
    { f: 'one\n', g: 'one\n' },
    { f: 'one\ntwo\n', g: 'one\nthree\n' },
    edited,
  );
  const { code, stdout } = run();
  expect([code, repository.read('f')]).toEqual([0, 'one\n2\n']);
  expect(stdout).toContain('The result for f does not have the blob id');
});

test('take gives a patch the CRs of its file back', () => {
  const crlf = (text) => text.replaceAll('\n', '\r\n');
  const { repository, run } = take(
    { f: crlf(BEFORE) },
    { f: crlf(AFTER) },
    (mail) => mail.replaceAll('\r', ''),
    { f: crlf(`top\n${BEFORE}`) },
  );
  expect([run().code, repository.read('f')]).toEqual([0, crlf(`top\n${AFTER}`)]);
});
