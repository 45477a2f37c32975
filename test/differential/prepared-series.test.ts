import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { splitMbox } from '../../shared/mail/mbox';
import { seriesMbox } from '../../shared/series/mbox';
import { fromText } from '../../shared/utf8';
import { damaged, generatedMail } from '../support/generated-mail';
import {
  ADA,
  codesOf,
  diffOf,
  idOf,
  mail,
  multipart,
  openInbox,
  patch,
  patchBody,
  posting,
  reply,
  ROB,
} from '../support/inbox';
import { TestRepository } from '../support/repository';

const FILES = {
  'file.c': 'one\ntwo\n',
  'dos.c': 'one\r\ntwo\r\n',
  'part1.c': 'one\ntwo\n',
  'part2.c': 'one\ntwo\n',
};
const repository = TestRepository.create(FILES);
const start = repository.head();
const MESSAGE = `Fix\n\nWhy.\n\nSigned-off-by: ${ADA}\n`;
const FOOTER = '_______________________________________________\ndev mailing list\n';

/** The commit that `git am` makes of the mail. */
function commitOf(input, ...options) {
  repository.git('reset', '-q', '--hard', start);
  const { code, stderr } = repository.runGit(['am', ...options], { input });
  if (code !== 0) repository.git('am', '--abort');
  expect(code, stderr).toBe(0);
  return repository.head();
}

const prepared = (raw, options = {}) => openInbox([raw]).prepare('a', options);
const fix = (options) => mail('a', '[PATCH] Fix', options);
const encoded = (encoding, body, type = 'text/plain') =>
  fix({ headers: [`Content-Type: ${type}`, `Content-Transfer-Encoding: ${encoding}`], body });
const base64 = (text) => btoa(text).replace(/.{1,76}/g, '$&\n');
const attachment = (text, type = 'text/x-patch') =>
  `Content-Type: ${type}\nContent-Disposition: attachment; filename="x.patch"\nContent-Transfer-Encoding: base64\n\n${base64(text)}`;
const dosDiff = diffOf('dos.c').replace(/^[ +](?!\+).*/gm, '$&\r');
const flowed = patchBody({ diff: diffOf('file.c', 'a long line') })
  .replace(/^ /gm, '  ')
  .replace('a long ', 'a long \n');

describe('a prepared patch gives the commit that git am gives', () => {
  test.each([
    ['plain', fix({ body: patchBody() }), []],
    [
      'with headers in the body',
      fix({
        body: patchBody({
          message: `From: ${ROB}\nSubject: Other\nDate: Tue, 6 Jan 2026 01:02:03 -0330\n\nWhy.\n`,
        }),
      }),
      [],
    ],
    [
      'with encoded words',
      patch('a', '[PATCH] =?iso-8859-1?q?Caf=E9?= [kept]', {
        file: 'file.c',
        from: '=?utf-8?q?=22Ren=C3=A9e=2C_X=22?= <r@example.org>',
      }),
      [],
    ],
    [
      'in Latin-1',
      encoded(
        '8bit',
        patchBody({ message: 'Caf\xe9.\n', diff: diffOf('file.c', 'caf\xe9') }),
        'text/plain; charset=iso-8859-1',
      ),
      [],
    ],

    [
      'for a CRLF file, in base64',
      encoded('base64', base64(patchBody({ diff: dosDiff }))),
      ['--quoted-cr=nowarn'],
    ],
    ['for a CRLF file, as it is', fix({ body: patchBody({ diff: dosDiff }) }), ['--keep-cr']],
    ['flowed', encoded('8bit', flowed, 'text/plain; format=flowed'), []],
    [
      'with a message line that starts with From',
      fix({ body: patchBody({ message: 'Why.\nFrom here on.\n>From there.\n' }) }),
      [],
    ],
    [
      'with a message that starts like a header',
      fix({ body: patchBody({ message: `From: ${ROB}\n\nDate: is parsed wrongly.\n` }) }),
      [],
    ],
    [
      'with a sample between scissors',
      fix({ body: patchBody({ message: 'Run:\n--8<------\nmake\n--8<------\n' }) }),
      [],
    ],
    ['with no --- line', fix({ body: `Why.\n\n${diffOf('file.c')}` }), []],
    ['with the diff attached', fix(multipart(['\nWhy.\n', attachment(diffOf('file.c'))])), []],
  ])('%s', (_, raw, options) => {
    const series = prepared(raw);
    expect(codesOf(series.patches[0])).toEqual([]);
    expect(commitOf(seriesMbox(series))).toBe(commitOf(raw, ...options));
  });

  test('in Latin-1 that is not declared, with a warning', () => {
    const raw = fix({ body: patchBody({ message: 'Caf\xe9.\n' }) });
    expect(codesOf(prepared(raw).patches[0])).toEqual(['not-utf8']);
    expect(commitOf(seriesMbox(prepared(raw)))).toBe(commitOf(raw));
  });

  test('with a sign-off', () => {
    const raw = fix({ body: patchBody() });
    const [name, email] = repository.git('var', 'GIT_COMMITTER_IDENT').split(/ <|>/);
    expect(commitOf(seriesMbox(prepared(raw, { signOff: { name, email } })))).toBe(
      commitOf(raw, '--signoff'),
    );
  });
});

describe('message and diff are what the author wrote', () => {
  const body = patchBody();
  const signature = 'Content-Type: application/pgp-signature\n\n-----BEGIN PGP SIGNATURE-----\n';

  test.each([
    ['with a footer inline', fix({ body: body.replace('-- \n2.39.0\n', FOOTER) })],
    [
      'with a footer as a second part',
      fix(multipart([`\n${body}`, `Content-Type: text/plain\n\n${FOOTER}`])),
    ],
    ['when signed', fix(multipart([`\n${body}`, signature], 'signed'))],
    [
      'beside an HTML copy',
      fix(multipart([`\n${body}`, `Content-Type: text/html\n\n<pre>\n${body}</pre>`], 'alternative')),
    ],
    [
      'when flowed inside quoted-printable',
      encoded(
        'quoted-printable',
        body.replace(/^ /gm, '  ').replace('a new ', 'a n=\new=20\n').replace('-- \n', '--=20\n'),
        'text/plain; format=flowed',
      ),
    ],
    [
      'when saved with CRLF as an attachment',
      fix(
        multipart([
          '\nSee this.\n',
          attachment(mail(null, '[PATCH] Fix', { body }).replaceAll('\n', '\r\n')),
        ]),
      ),
    ],
    [
      'when forwarded',
      fix({
        from: ROB,
        ...multipart([
          '\nSee this.\n',
          `Content-Type: message/rfc822\n\n${mail('x', '[PATCH] Fix', { body })}`,
        ]),
      }),
    ],
    [
      'below talk and scissors',
      mail('a', '[PATCH] Talk', { body: `Hello.\n\n-- >8 --\nSubject: Fix\n\n${body}` }),
    ],
  ])('%s', (_, raw) => {
    const [{ message, patch: bytes, author }] = prepared(raw).patches;
    expect([message, bytes.slice(bytes.indexOf('diff --git')), author.email]).toEqual([
      MESSAGE,
      diffOf('file.c'),
      'ada@example.org',
    ]);
  });

  test('with the CRs that a list put in left for the repository to judge', () => {
    const [{ message, patch: bytes }] = prepared(
      encoded('base64', base64(body.replaceAll('\n', '\r\n'))),
    ).patches;
    expect([message, bytes.slice(bytes.indexOf('diff --git'))]).toEqual([
      MESSAGE,
      diffOf('file.c').replaceAll('\n', '\r\n'),
    ]);
  });

  test('with a last line that removes a dash, and in a damaged hunk', () => {
    const diff = '--- a/f\n+++ b/f\n@@ -1,2 +1 @@\n one\n-- \n';
    expect(prepared(fix({ body: `Why.\n---\n${diff}-- \nAda\n` })).patches[0].patch).toBe(`---\n${diff}`);
    const wrapped = diff.replace(' one', ' one\nwrapped');
    expect(prepared(fix({ body: `Why.\n---\n${wrapped}` })).patches[0].patch).toBe(`---\n${wrapped}`);
  });

  test('in a charset that nobody knows', () => {
    const [read] = prepared(
      encoded('8bit', patchBody({ message: fromText('Café.\n') }), 'text/plain; charset=y'),
    ).patches;
    expect([read.message, codesOf(read)]).toEqual([
      MESSAGE.replace('Why', fromText('Café')),
      ['wrong-charset'],
    ]);
  });
});

test('each attached patch file gives its own author, subject and message', () => {
  const file = (number, from) =>
    attachment(
      `From ${'0'.repeat(40)} Mon Sep 17 00:00:00 2001\n${patch(null, `[PATCH ${number}/2] Part ${number}`, { from, signer: from, file: `part${number}.c` })}`,
      'application/octet-stream',
    );
  const inbox = openInbox([
    mail('a', 'Two fixes', multipart(['\nHere they are.\n', file(2, ROB), file(1, ADA)])),
  ]);
  commitOf(seriesMbox(inbox.prepare('a')));
  expect(repository.git('log', '--format=%an: %B', `${start}..`)).toBe(
    `Rob Reviewer: Part 2\n\nWhy.\n\nSigned-off-by: ${ROB}\n\nAda Author: Part 1\n\nWhy.\n\nSigned-off-by: ${ADA}\n`,
  );
  expect(inbox.open('a')).toMatchObject({ subject: 'Two fixes', cover: { text: 'Here they are.' } });
});

test.each([
  ['a diff', `The old try was:\n\n${diffOf('dos.c')}\nIt failed.\n`],
  ['a line that starts like one', 'Compare with\ndiff -u old new\n'],
])('%s in the commit message stays prose, with a warning', (_, message) => {
  const [read] = prepared(fix({ body: patchBody({ message }) })).patches;
  expect(read.message).toBe(MESSAGE.replace('Why.\n', message));
  expect([read.patch.includes('dos.c'), codesOf(read)]).toEqual([false, ['diff-in-message']]);
});

test('a diff that removes a line of two dashes is not cut there', () => {
  const diff = `diff --git a/f b/f\n--- a/f\n+++ b/f\n@@ -1,2 +1 @@\n one\n---\n${diffOf('file.c')}`;
  expect(prepared(fix({ body: `Why.\n\n${diff}` })).patches[0]).toMatchObject({ patch: diff, notes: [] });
});

test('hidden characters in a diff give a warning, and other letters none', () => {
  const notesFor = (line) =>
    prepared(fix({ body: patchBody({ diff: diffOf('file.c', fromText(line)) }) })).patches[0].notes;
  expect(notesFor('if (admin\u202e) \u200b')).toMatchObject([
    { kind: 'warning', text: expect.stringContaining('U+202E, U+200B') },
  ]);
  expect(notesFor('“naïve” – 日本')).toEqual([]);
});

test('trailers come in the order reviews, link, Message-ID, sign-off', () => {
  const inbox = openInbox([patch('a/$&', '[PATCH] Fix'), reply('r', 'a/$&', `Acked-by: ${ROB}\n`)]);
  const options = {
    linkTemplate: 'https://example.org/r/%s',
    messageIdTrailer: true,
    signOff: { name: 'M', email: 'm@example.org' },
  };
  expect(inbox.prepare('a/$&', options).patches[0].message).toBe(
    `${MESSAGE}Acked-by: ${ROB}\nLink: https://example.org/r/a%2F$%26@example.org\nMessage-ID: <a/$&@example.org>\nSigned-off-by: M <m@example.org>\n`,
  );
});

test('a pick chooses patches in place of the stored choice, and a bad one is refused', () => {
  const inbox = openInbox(posting('a', 6));
  const numbers = (options) => inbox.prepare('a0', options).patches.map(({ number }) => number);
  inbox.store.setChoices(idOf('a0'), { skipped: [idOf('a3')], trailers: {}, messages: {} });
  expect([numbers({}), numbers({ pick: '3-5,1' }), numbers({ pick: '5-' })]).toEqual([
    [1, 2, 4, 5, 6],
    [1, 3, 4, 5],
    [5, 6],
  ]);
  for (const pick of ['', '0', '7', '3-2', '1,x', '1-99999999999'])
    expect(() => numbers({ pick })).toThrow('does not name patches');
});

test('base-commit and prerequisites are read, and each prerequisite is found by the id that git gives it', () => {
  const long = 'a line\n'.repeat(20);
  const source = TestRepository.create({ a: 'one\n', b: 'two', gone: 'x\n', old: long, image: '\0a' });
  const base = source.head();
  const changes = {
    Text: { a: 'one\n  more  \n', b: 'changed', gone: null, fresh: 'new\n' },
    Rename: { old: null, moved: long },
    'Rename and edit': { moved: null, again: `${long}more\n` },
    Binary: { image: '\0b', 'new image': '\0c', a: 'beside\n' },
    Empty: { empty: '' },
    Quoted: { 'na"me': 'text\n' },
  };
  for (const [title, files] of Object.entries(changes)) source.commit(title, files);
  source.git('update-index', '--chmod=+x', 'b');
  source.git('commit', '-qm', 'Mode');
  source.commit('Unsent', { a: 'unsent\n' });
  source.commit('The work', { c: 'work\n' });
  const sent = splitMbox(source.formatPatch('-N', `${base}..HEAD~2`));
  const work = splitMbox(source.formatPatch('-1', '--cover-letter', '--thread', `--base=${base}`));
  // b4 asks `git patch-id` about the mail, which answers otherwise for a rename.
  const [asMailed] = source.runGit(['patch-id', '--stable'], { input: sent[2] }).stdout.split(' ');
  work[0] = work[0].replace('\n-- \n', `\nprerequisite-patch-id: ${asMailed}$&`);
  const { baseCommit, prerequisites } = openInbox([...sent, ...work])
    .list()
    .find(({ cover }) => cover);
  expect([baseCommit, prerequisites.map(({ series }) => series?.subject)]).toEqual([
    base,
    [...Object.keys(changes), 'Mode', undefined, 'Rename and edit'],
  ]);
});

test('the cover letter, as a merge message, has no shortlog or diffstat', () => {
  const body =
    'The reasons.\n\nAda Author (2):\n  One\n  Two\n\n a.c | 2 +\n 1 file changed\n\n-- \n2.39.0\n';
  expect(openInbox(posting('a', 2, { body })).prepare('a0').cover.message).toBe('Series a\n\nThe reasons.\n');
});

test('whatever a mail holds, it is set aside or can be opened', () => {
  const inbox = openInbox();
  const withDiff = generatedMail.map((raw) => raw.replaceAll('diff --git a/f b/f', diffOf('f')));
  const property = fc.property(fc.array(damaged(withDiff), { maxLength: 20, size: 'max' }), (mails) => {
    const { summary, seriesIds } = inbox.add(mails);
    expect(summary.added + summary.known + summary.setAside).toBe(mails.length);
    for (const id of seriesIds.filter(inbox.store.findSeries)) {
      const { patches } = inbox.store.getSeries(id);
      expect(inbox.store.prepareSeries(id, {}).patches).toHaveLength(patches.length);
    }
  });
  fc.assert(property, { numRuns: 60 });
  expect(inbox.rows().length).toBeGreaterThan(5);
});
