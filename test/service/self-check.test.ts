import { simpleParser } from 'mailparser';
import { beforeAll, describe, expect, test } from 'vitest';
import { gatherSeries } from '../../electron/service/format/gather';
import { checkedMails } from '../../electron/service/format/outgoing';
import { selfCheck } from '../../electron/service/format/self-check';
import { adaptForSending } from '../../electron/service/format/settings';
import { inWorkplace } from '../../electron/service/format/workplace';
import { TestRepository } from '../support/repository';

const LINES = 'one\ntwo\nthree\nfour\nfive\n';

function withCommit(message, files, ...options) {
  const repository = TestRepository.create({ 'a.txt': LINES, 'sub/b.txt': 'b\n' });
  repository.commit(message, files, ...options);
  return repository;
}

/** Gathers the last commit, and gives `work` all that checking needs. */
function gathered({ root }, { request = {}, mail = {} }, work) {
  return inWorkplace(root, async ({ repository, settings }) => {
    adaptForSending(settings);
    const content = await gatherSeries(repository, {
      ...settings.request,
      revisions: ['HEAD~1'],
      ...request,
    });
    return work(repository, content, { ...settings.mail, ...mail });
  });
}

const check = (repository, changes = {}) => gathered(repository, changes, checkedMails);
const refusal = (code, text = '') => ({ problem: { code, message: expect.stringContaining(text) } });

describe('the self-check', () => {
  let mixed;
  beforeAll(() => {
    mixed = withCommit('Change several', {
      'a.txt': LINES.replace('three', '3'),
      'sub/b.txt': 'b \n',
      bin: '\0\x01',
    });
  });

  test.each([
    ['blanks are ignored', { diffOptions: ['-w'] }],
    ['a path is left out', { paths: ['sub'] }],
    ['there is no context', { diffOptions: ['-U0'] }],
    ['paths have no prefix', { diffOptions: ['--no-prefix'] }],
    ['a binary file is only named', { binary: false }],
    ['a binary file is named by an id that only we have', { binary: false, diffOptions: ['--full-index'] }],
  ])('refuses a patch in which %s', async (_, request) => {
    await expect(check(mixed, { request })).rejects.toMatchObject(refusal('wrong-tree'));
  });

  test('goes by the final bytes, and names the file that differs', async () => {
    const findings = await gathered(mixed, {}, async (repository, content, options) => {
      const { mails, findings } = await checkedMails(repository, content, options);
      expect(findings).toEqual([]);
      return selfCheck(
        repository,
        [{ ...mails[0], raw: mails[0].raw.replace('\n+3\n', '\n+4\n') }],
        content,
        options,
      );
    });
    expect(findings).toMatchObject([
      { severity: 'error', number: 1, message: expect.stringContaining('a.txt') },
    ]);
  });

  test('keeps a remark out of the commit, and refuses one that git am would apply', async () => {
    const remark = (text) => check(mixed, { mail: { signOff: true, remarks: { [mixed.head()]: text } } });
    const { mails } = await remark('v2: na\xc3\xafve no more');
    expect(mails[0].raw).toMatch(/charset=UTF-8\n[^]*>\n---\nv2: na\xc3\xafve no more\n\n a\.txt/);
    await expect(remark('--- /dev/null\n+++ b/extra\n@@ -0,0 +1 @@\n+extra\n')).rejects.toMatchObject(
      refusal('wrong-tree', 'extra'),
    );
  });

  test.each([
    ['[net] Tag the title', 'altered-message'],
    ['Title\n\nAbove\n---\nBelow', 'altered-message'],
  ])('refuses the message %j, which git am would change', async (message, code) => {
    await expect(check(withCommit(message, { new: 'x\n' }))).rejects.toMatchObject(refusal(code));
  });

  test.each(['Subject: Another title', 'From: Someone Else <else@example.org>'])(
    'keeps a body that begins %j from being taken for a header',
    async (line) => {
      const { mails, findings } = await check(withCommit(`Title\n\n${line}`, { new: 'x\n' }), {
        mail: { from: null },
      });
      expect(findings).toEqual([]);
      expect(mails[0].raw).toContain(`\n\nFrom: Ada Author <ada@example.org>\n\n${line}\n`);
    },
  );

  test('refuses an author whose name git am would not keep', async () => {
    const repository = withCommit(
      'Add',
      { new: 'x\n' },
      `--author=${'Long '.repeat(14)}Name <long@example.org>`,
    );
    await expect(check(repository)).rejects.toMatchObject(refusal('altered-author'));
  });

  test('only warns of a title that git am would join into one line', async () => {
    const { findings } = await check(withCommit('A title\nin two lines', { new: 'x\n' }));
    expect(findings).toMatchObject([{ severity: 'warning', code: 'respaced-message' }]);
  });

  test('warns where a patch was not made on the one before', async () => {
    const repository = withCommit('First', { one: '1\n' });
    repository.commit('Skipped', { two: '2\n' });
    repository.commit('Third', { three: '3\n' });
    const request = { revisions: ['HEAD~3'], walkOptions: ['--grep=Skipped', '--invert-grep'] };
    expect((await check(repository, { request })).findings).toMatchObject([
      { code: 'gap-in-series', number: 2 },
    ]);
  });

  test('refuses an empty commit and an empty range', async () => {
    await expect(check(withCommit('Nothing', {}))).rejects.toMatchObject(refusal('empty-patch'));
    await expect(check(mixed, { request: { revisions: ['HEAD'] } })).rejects.toMatchObject(
      refusal('no-commits'),
    );
  });

  test.each([
    [null],
    [{ subject: 'Written', body: 'Hello,\n*** BLURB HERE ***\n' }],
    [{ subject: '*** SUBJECT HERE ***', body: 'Gr\xc3\xbc\xc3\x9fe\r\n' }],
    [{ subject: '', body: 'Written' }],
  ])('catches the unwritten cover letter %j', async (coverText) => {
    await expect(check(mixed, { request: { coverLetter: true }, mail: { coverText } })).rejects.toMatchObject(
      refusal('cover-placeholder'),
    );
  });

  const ADDED = 'x\nBcc: thief@example.org';
  test.each([
    { to: [ADDED] },
    { cc: ['x\rBcc: thief@example.org'] },
    { to: [''] },
    { subjectPrefix: ADDED },
    { version: ADDED },
    { inReplyTo: ADDED },
    { inReplyTo: 'one> <two' },
    { from: { name: 'Ada', email: ADDED } },
    { coverText: { subject: ADDED, body: '' } },
    { headers: [`Organization: ${ADDED}`] },
    { headers: ['Organization: x\n \nbody'] },
    { headers: ['no colon'] },
    { headers: ['Content-Transfer-Encoding: base64'] },
    { attachment: { boundary: ADDED, disposition: 'inline' } },
    { attachment: { boundary: 'b', disposition: 'inline' }, suffix: ADDED },
  ])('lets no text add or break a header: %j', async (mail) => {
    await expect(check(mixed, { mail })).rejects.toMatchObject(refusal('unsafe-header'));
  });

  test('refuses an address that no header line can hold', async () => {
    const mail = { to: [`${'x'.repeat(1000)}@example.org`] };
    await expect(check(mixed, { mail })).rejects.toMatchObject(refusal('unsafe-header', 'too long'));
  });

  test('encodes what git leaves raw in headers, so that another parser reads it back', async () => {
    const repository = withCommit('Title\rBcc: thief@example.org', { new: 'x\n' });
    const mail = {
      to: ['"M\xc3\xbcller, J" <j@example.org>, Zo\xc3\xab <z@example.org>'],
      headers: ['Organization: Caf\xc3\xa9'],
      subjectPrefix: 'PATCH f\xc3\xbcr',
    };
    const [{ raw }] = (await check(repository, { mail })).mails;
    expect(raw.slice(0, raw.indexOf('\n\n'))).toMatch(/^[\n -~]*$/);
    const parsed = await simpleParser(Buffer.from(raw, 'latin1'));
    expect(parsed.to.value.map(({ name }) => name)).toEqual(['Müller, J', 'Zoë']);
    expect(parsed.subject).toMatch(/^\[PATCH für\] Title.Bcc/s);
    expect(parsed.bcc).toBeUndefined();
  });
});
