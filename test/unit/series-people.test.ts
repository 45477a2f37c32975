import { describe, expect, test } from 'vitest';
import {
  ADA,
  codesOf,
  DAY,
  diffOf,
  idOf,
  openInbox,
  patch,
  posting,
  reply,
  ROB,
  seriesOf,
  TESS,
} from '../support/inbox';

const LIST = {
  from: 'Ada Author via dev <dev@lists.example.org>',
  headers: ['List-Post: <mailto:dev@lists.example.org>'],
};
const SIGNED = `Signed-off-by: ${ADA}`;
const REVIEWED = `Reviewed-by: ${ROB}`;

describe('behind a list that rewrites senders, the author comes from', () => {
  const authorOf = (headers, options = {}) =>
    seriesOf([patch('a', '[PATCH] Fix', { ...LIST, headers: [...LIST.headers, ...headers], ...options })])[0]
      .patches[0];
  const original = 'X-Original-From: Ada Author <original@example.org>';
  const replyTo = 'Reply-To: dev@lists.example.org, "Author, Ada" <reply@example.org>';

  test.each([
    [
      'the body first',
      [original, replyTo],
      { message: 'From: Ada Author <body@example.org>\n\nWhy.\n' },
      'Ada Author',
      'body',
    ],
    ['X-Original-From next', [replyTo, original], {}, 'Ada Author', 'original'],
    ['Reply-To next, passing over the list', [replyTo], {}, 'Author, Ada', 'reply'],
    ['a bare Reply-To, with the name from From', ['Reply-To: reply@example.org'], {}, 'Ada Author', 'reply'],
    ['the namesake in Cc', [`Cc: ${ROB}, Ada Author <cc@example.org>`], {}, 'Ada Author', 'cc'],
    ['the sign-off at last', [], {}, 'Ada Author', 'ada'],
    [
      'Reply-To, where From does not say via',
      [replyTo],
      { from: 'dev@lists.example.org' },
      'Author, Ada',
      'reply',
    ],
    ['Reply-To, where no header names the list', [], { headers: [`Reply-To: ${ADA}`] }, 'Ada Author', 'ada'],
  ])('%s', (_, headers, options, name, user) => {
    expect(authorOf(headers, options).author).toEqual({ name, email: idOf(user) });
  });

  test('nowhere, rather than from the list', () => {
    const read = authorOf([], { signer: LIST.from });
    expect([read.author, codesOf(read)]).toEqual([{ name: 'Ada Author', email: '' }, ['no-author']]);
  });

  test('a place that the user is told of', () => {
    expect(authorOf([replyTo]).notes).toMatchObject([
      { code: 'real-author', text: expect.stringContaining('Reply-To') },
    ]);
  });
});

test("a person's own address is kept whatever Reply-To says", () => {
  const [{ patches }] = seriesOf([
    patch('a', '[PATCH] Fix', { headers: [`Reply-To: ${ROB}`, ...LIST.headers] }),
  ]);
  expect(patches[0].author.email).toBe('ada@example.org');
});

describe('review trailers', () => {
  const trailersOf = (...replies) =>
    seriesOf([...posting('a', 2), ...replies])[0].patches.map(({ trailers }) => trailers.slice(1));

  test('reach their patch from any depth, once', () => {
    const deep = reply('t', ['a0', 'a2', 'r', 's'], `Tested-by: ${TESS}\n`, { from: TESS, at: 5000 });
    const replies = [
      reply('r', 'a2', `${REVIEWED}\n`),
      reply('s', 'r', `${REVIEWED.toUpperCase()}\n`, { at: 4000 }),
      deep,
    ];
    expect(trailersOf(...replies)).toEqual([[], [REVIEWED, `Tested-by: ${TESS}`]]);
  });

  test('reach every patch from the cover letter', () => {
    expect(trailersOf(reply('r', 'a0', `${REVIEWED}\n`))).toEqual([[REVIEWED], [REVIEWED]]);
  });

  test('reach every patch from a cover letter that has not arrived, and no patch of the version above it', () => {
    const second = posting('b', 2, { prefix: 'PATCH v2', at: DAY, under: 'a0' }).slice(1);
    const review = reply('r', ['a0', 'b0'], `${REVIEWED}\n`, { subject: 'Re: [PATCH v2 0/2] Series b' });
    const series = seriesOf([...posting('a', 2), ...second, review]);
    expect(series.map(({ patches }) => patches.map(({ trailers }) => trailers.length))).toEqual([
      [1, 1],
      [2, 2],
    ]);
    expect(series[1].cover).toBe(null);
  });

  test('do not reach the others from a patch that has not arrived', () => {
    const [cover, first] = posting('a', 2);
    const review = reply('r', ['a0', 'a2'], `${REVIEWED}\n`, { subject: 'Re: [PATCH 2/2] Series a, part 2' });
    expect(seriesOf([cover, first, review])[0].patches[0].trailers).toEqual([SIGNED]);
  });

  test('do not reach an older version from a newer one below it', () => {
    const second = posting('b', 2, { prefix: 'PATCH v2', at: DAY, under: 'a0', message: 'Changed.\n' });
    expect(trailersOf(...second, reply('r', ['a0', 'b0'], `${REVIEWED}\n`))).toEqual([[], []]);
  });

  test.each([
    ['indented', ` ${REVIEWED}\n`, {}],
    ['without brackets', 'Reviewed-by: Rob Reviewer rob@example.org\n', {}],
    ['wrapped', 'Reviewed-by: Rob Reviewer\n<rob@example.org>\n', {}],
    [
      'in lower case, with a mailto link',
      'reviewed-by: Rob Reviewer <rob@example.org<mailto:rob@example.org>>\n',
      {},
    ],
    ['below a suggested diff', `${diffOf('x.c')}\nWith that:\n${REVIEWED}\n`, {}],
    [
      'in base64 with CRLF',
      btoa(`Good.\r\n${REVIEWED}\r\n`),
      { headers: ['Content-Transfer-Encoding: base64'] },
    ],
    [
      'before a flowed line',
      `${REVIEWED} \nThanks.\n`,
      { headers: ['Content-Type: text/plain; format=flowed'] },
    ],
    ['sent through the list', `${REVIEWED}\n`, { ...LIST, headers: [...LIST.headers, `Reply-To: ${ROB}`] }],
  ])('count when %s', (_, body, options) => {
    expect(trailersOf(reply('r', 'a1', body, options))).toEqual([[REVIEWED], []]);
  });

  test.each([
    ['quoted', `> ${REVIEWED}\n`],
    ['below a signature', `No.\n-- \nRob\n${REVIEWED}\n`],
    [
      'the first word of a sentence',
      'Reviewed-by: tags from rob@example.org will follow.\nAcked-by me, maybe.\n',
    ],
    ['followed by a condition', `${REVIEWED} if you fix the leak\n`],
    ['in a mail cited without quote marks', `No.\n\n-----Original Message-----\n${REVIEWED}\n`],
    ['context in a diff', `@@ -1,2 +1,2 @@\n ${REVIEWED}\n-a\n+b\n`],
    ["someone else's sign-off", `Signed-off-by: ${ROB}\n`],
  ])('are ignored when %s', (_, body) => {
    expect(openInbox([...posting('a', 2), reply('r', 'a1', body)]).open('a0').patches[0].trailers).toEqual(
      [],
    );
  });

  test('are not added where the message has them already', () => {
    const mails = [
      patch('a', '[PATCH] Fix', { signer: `${ADA}\n${REVIEWED}` }),
      reply('r', 'a', `${REVIEWED}\n`),
    ];
    expect(seriesOf(mails)[0].patches[0].trailers).toEqual([SIGNED, REVIEWED]);
    expect(openInbox(mails).rows()[0].reviews).toEqual({ reviewed: 1, acked: 0, tested: 0 });
  });

  test.each([
    ['other-address', `Acked-by: ${TESS}`],
    ['suggestion', 'Fixes: 0123456789ab ("An old commit")'],
  ])('in doubt (%s) are shown, and left out until accepted', (doubt, line) => {
    const inbox = openInbox([patch('a', '[PATCH] Fix'), reply('r', 'a', `${line}\n`)]);
    const [offered] = inbox.open('a').patches[0].trailers;
    expect(offered).toMatchObject({
      line,
      doubt,
      included: false,
      messageId: idOf('r'),
      sender: { name: 'Rob Reviewer' },
    });
    expect(inbox.prepare('a').patches[0].message).not.toContain(line);
    expect(inbox.prepare('a', { reviews: 'all' }).patches[0].message).toContain(line);
    inbox.store.setChoices(idOf('a'), { skipped: [], messages: {}, trailers: { [offered.key]: true } });
    expect(inbox.prepare('a').patches[0].message).toBe(`Fix\n\nWhy.\n\n${SIGNED}\n${line}\n`);
  });

  test('can be switched off one by one, in an edited message too', () => {
    const inbox = openInbox([patch('a', '[PATCH] Fix'), reply('r', 'a', `${REVIEWED}\nTested-by: ${ROB}\n`)]);
    const [{ id, message, trailers }] = inbox.open('a').patches;
    const messages = { [id]: message.replace('Why.', 'Für später.') };
    inbox.store.setChoices(id, { skipped: [], messages, trailers: { [trailers[0].key]: false } });
    expect(inbox.open('a').patches[0].message).toBe(`Fix\n\nFür später.\n\n${SIGNED}\nTested-by: ${ROB}\n`);
  });

  test('given to v1 are offered for v2 where patch and message are the same', () => {
    const second = posting('b', 2, { prefix: 'PATCH v2', title: 'Series a', at: DAY });
    second[1] = second[1].replace('@@ -1,2 +1,3', '@@ -7,2 +7,3');
    second[2] = second[2].replace('Why.', 'Another reason.');
    const { patches } = openInbox([...posting('a', 2), reply('r', 'a0', `${REVIEWED}\n`), ...second]).open(
      'b0',
    );
    expect(patches.map(({ trailers }) => trailers)).toMatchObject([
      [{ line: REVIEWED, doubt: 'earlier-revision', included: false }],
      [],
    ]);
  });
});
