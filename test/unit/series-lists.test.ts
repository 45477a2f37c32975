// The habits of other lists, relays and mailers.
import { describe, expect, test } from 'vitest';
import { codecs } from '../../electron/platform/codecs';
import { digestMail } from '../../shared/series/digest';
import {
  ADA,
  codesOf,
  diffOf,
  mail,
  openInbox,
  outline,
  patch,
  patchBody,
  posting,
  reply,
  ROB,
  seriesOf,
} from '../support/inbox';

const REVIEWED = `Reviewed-by: ${ROB}`;
const LIST_ID = 'List-Id: <dev.example.org>';
const shown = (author) =>
  `commit ${'a'.repeat(40)} (HEAD -> main)\nAuthor: ${author}\nDate:   Tue Jan 6 01:02:03 2026 +0100\n\n    Shown\n    \n    Why.\n      Indented.\n\n    Signed-off-by: ${author}\n\n${diffOf('b.c')}`;

test.each([
  [
    'a relay that puts the author in Cc',
    'Ada Author via Gadget <gadget@example.org>',
    [`Cc: ${ROB}, ${ADA}`],
  ],
  [
    'a host that spells the address into its own',
    '"Ada Author via lists.example.org" <ada=example.org@lists.example.org>',
    [],
  ],
  [
    'a stand-in address',
    '"Ada Author" <dmarc-noreply@example.org> (Redacted sender "ada" for DMARC)',
    [LIST_ID, 'X-Original-Sender: ada@example.org'],
  ],
  [
    'the address for bounces',
    'dev on behalf of Ada <dev-bounces@example.org>',
    [LIST_ID, `Reply-To: ${ADA}`],
  ],
  ['an address made invalid', 'Ada Author <ada@example.org.INVALID>', [LIST_ID]],
  ["an archive's spelling", 'ada at example.org (Ada Author)', []],
  [
    'a relay with an address for each sender',
    'Ada Author via Relay <devnull+ada.example.org@example.org>',
    [`X-Original-From: ${ADA}`],
  ],
])('cover letter and patches are credited to the person behind %s', (_, from, headers) => {
  const [{ author, patches }] = seriesOf(posting('a', 1, { from, headers, signer: ROB }));
  expect([author, patches[0].author]).toEqual(
    Array(2).fill({ name: 'Ada Author', email: 'ada@example.org' }),
  );
});

test('behind a relay that names nobody, only a sign-off in the same name tells the author', () => {
  const from = 'Ada Author via Gadget <gadget@example.org>';
  const emailOf = (signer) =>
    seriesOf([patch('a', '[PATCH] Fix', { from, signer })])[0].patches[0].author.email;
  expect([emailOf(ADA), emailOf(ROB)]).toEqual(['ada@example.org', 'gadget@example.org']);
});

test.each([
  ['an attribution made of headers', `From: ${ADA}\nDate: Mon, 5 Jan 2026\n\n> Why.\n\n${REVIEWED}\n`],
  ['the same with no blank line', `From: ${ADA}\nDate: Mon, 5 Jan 2026\n> Why.\n\n${REVIEWED}\n`],
  [
    'a quoted original message',
    `-----Original Message-----\nFrom: ${ADA}\nTo: a;\nb\nSubject: [PATCH] Fix\n\n> Why.\n\n${REVIEWED}\n`,
  ],
])('a review counts below %s', (_, body) => {
  const [{ patches }] = seriesOf([patch('a', '[PATCH] Fix'), reply('r', 'a', body)]);
  expect(patches[0].trailers.slice(1)).toEqual([REVIEWED]);
});

test.each(['--\n2.39.0\n', '-=-=-=-=-=-=-=-=-=-=-=-\nLinks: You receive all messages.\n'])(
  'the footer %j is no part of the patch',
  (footer) => {
    const body = `Why.\n---\n${diffOf('a.c')}${footer}`;
    expect(openInbox([mail('a', '[PATCH] Fix', { body })]).prepare('a').patches[0].patch).toBe(
      `---\n${diffOf('a.c')}`,
    );
  },
);

describe('a mail that does not say PATCH', () => {
  const pasted = `From ${'a'.repeat(40)} Mon Sep 17 00:00:00 2001\n${patch(null, '[PATCH] Old', { from: ROB })}`;

  test.each([
    ['Doubts about a fix', `Hi,\n\nWhat was this for?\n\n${shown(ROB)}`],
    ['FAILED: patch "[PATCH] Old" failed to apply', `It does not apply.\n\nThanks.\n\n${pasted}`],
    ['[GIT PULL] Fixes', `Please pull:\n\n  https://example.org/a.git\n\n${diffOf('a.c')}`],
  ])('is no series when it is %j', (subject, body) => {
    expect(outline([mail('a', subject, { body })])).toEqual([]);
  });

  test.each([
    ['cache: Fix the leak', patchBody()],
    ['Fix for the leak', `This helps:\n\n${diffOf('a.c')}`],
    ['A fix from Rob', pasted],
    ['A fix of mine', `Hi,\n\n${shown(ADA)}`],
  ])('is one when it is %j', (subject, body) => {
    expect(outline([mail('a', subject, { body })])).toEqual(['v1 a']);
  });
});

test("a reply that shows its sender's own commit is a candidate, and one that shows another's a comment", () => {
  const answer = (author) => [
    patch('a', '[PATCH] Fix'),
    reply('r', 'a', `> Why.\n\nHow about:\n\n${shown(author)}`),
  ];
  expect(outline(answer(ADA))).toEqual(['v1 a']);
  const [read] = openInbox(answer(ROB)).prepare('r').patches;
  expect(read).toMatchObject({
    date: 'Tue Jan 6 01:02:03 2026 +0100',
    message: `Shown\n\nWhy.\n  Indented.\n\nSigned-off-by: ${ROB}\n`,
    patch: `---\n${diffOf('b.c')}`,
  });
  expect(codesOf(read)).toEqual(['cut-above', 'shown-commit']);
  expect(openInbox(answer(ROB)).open('r').patches[0].preface).toBe('> Why.\n\nHow about:');
});

test('a patch that is resent below its review, with no PATCH in its prefix, is listed', () => {
  const again = patch('b', '[RESEND] Fix', { file: 'a.c', under: 'r', at: 9000 });
  expect(outline([patch('a', '[PATCH] Fix'), reply('r', 'a', 'Again, please.\n'), again])).toEqual([
    'v1 a',
    'v1 b',
  ]);
});

test('replies that a tracker sends without Re: are comments, at any depth and to the cover letter too', () => {
  const prefixed = (raw) => raw.replace('Subject: ', 'Subject: bug#7: ');
  const echo = (name, under, subject) => reply(name, under, 'Good.\n', { subject });
  const mails = [
    ...posting('a', 2),
    echo('r', 'a0', '[PATCH 0/2] Series a'),
    echo('s', 'a1', 'Re: [PATCH 1/2] Series a, part 1'),
    echo('t', 's', '[PATCH 1/2] Series a, part 1'),
  ].map((raw) => (raw.includes('Re: ') ? raw : prefixed(raw)));
  expect(outline(mails)).toEqual(['v1 [a0] a1 a2']);
  expect(openInbox(mails).open('a0').replies).toHaveLength(3);
});

test.each([['a0'], [['a0', 'a1']]])(
  'a patch sent twice under %j is there once, with the reviews of both',
  (under) => {
    const twin = patch('twin', '[PATCH 1/2] Series a, part 1', { file: 'part1.c', under, at: 5 });
    const mails = [...posting('a', 2), twin, reply('r', 'twin', `${REVIEWED}\n`)];
    expect(outline(mails)).toEqual(['v1 [a0] a1 a2']);
    expect(
      openInbox(mails)
        .open('twin')
        .patches.map(({ trailers }) => trailers.length),
    ).toEqual([1, 0]);
  },
);

test('of mail that has only HTML, a reply is turned into text and a newsletter is not', () => {
  const wantsText = (subject) =>
    digestMail(mail('a', subject, { headers: ['Content-Type: text/html'] }), codecs).value.htmlText !== null;
  expect(['Re: Fix', '[PATCH 0/2] Fixes', 'Our offers'].map(wantsText)).toEqual([true, true, false]);
});

test('a cover letter with an interdiff is no patch', () => {
  const body = `Why.\n\nInterdiff against v1:\n${diffOf('part1.c', 'other')}`;
  expect(outline(posting('a', 2, { prefix: 'PATCH v2', body }))).toEqual(['v2 [a0] a1 a2']);
});
