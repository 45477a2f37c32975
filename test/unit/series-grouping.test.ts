import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  ADA,
  codesOf,
  DAY,
  diffOf,
  idOf,
  mail,
  MINUTE,
  multipart,
  openInbox,
  outline,
  patch,
  patchBody,
  posting,
  reply,
  ROB,
  seriesOf,
} from '../support/inbox';
import { listMail } from '../support/list-mail';

const numbered = (name, total, optionsOf = (number) => ({ at: number })) =>
  Array.from({ length: total }, (_, index) =>
    patch(`${name}${index + 1}`, `[PATCH ${index + 1}/${total}] ${name} ${index + 1}`, optionsOf(index + 1)),
  );

describe('one series, in counter order', () => {
  test('from shallow threading, with a mail delivered twice', () => {
    const mails = posting('a', 3);
    expect(outline([mails[2], ...mails])).toEqual(['v1 [a0] a1 a2 a3']);
  });

  test('from deep threading, and with a link of the chain missing', () => {
    const mails = numbered('a', 4, (number) => ({
      at: number,
      under: ['a1', 'a2', 'a3'].slice(0, number - 1),
    }));
    expect(outline(mails)).toEqual(['v1 a1 a2 a3 a4']);
    expect(outline(mails.toSpliced(1, 1))).toEqual(['v1 a1 a3 a4 -2']);
  });

  test('from no threading, with a warning', () => {
    const [series, ...others] = seriesOf(numbered('a', 3));
    expect([series.patches.length, codesOf(series), others]).toEqual([3, ['unthreaded'], []]);
  });

  test('when the clock put the patches out of order', () => {
    expect(outline(numbered('a', 3, (number) => ({ at: -number })))).toEqual(['v1 a1 a2 a3']);
  });

  test('when the cover letter is missing', () => {
    expect(outline(posting('a', 2).slice(1))).toEqual(['v1 a1 a2']);
  });

  test('when only the cover letter names the version', () => {
    expect(outline([mail('a0', '[PATCH v3 0/2] Title'), ...posting('a', 2).slice(1)])).toEqual([
      'v3 [a0] a1 a2',
    ]);
  });

  test.each(['[PATCH 0/5] Title', '[PATCH 1/2] Title', '[PATCH] Title', '[PATCH 0/n] Title'])(
    'when the cover letter is misnumbered as %s',
    (subject) =>
      expect(outline([mail('a0', subject), ...posting('a', 2).slice(1)])).toEqual(['v1 [a0] a1 a2']),
  );

  test('when a server replaced the Message-ID of the cover letter', () => {
    expect(outline([mail('new', '[PATCH 0/2] Title'), ...posting('a', 2).slice(1)])).toEqual([
      'v1 [new] a1 a2',
    ]);
  });

  test('when each mail has the name and date of its commit', () => {
    const mails = numbered('a', 3, (number) => ({
      at: -number * 40 * DAY,
      from: number === 2 ? ROB : ADA,
      under: 'a0',
    }));
    expect(outline(mails)).toEqual(['v1 a1 a2 a3']);
  });

  test('from patch files, which have no Message-ID', () => {
    const file = (title, number, from = ADA) =>
      patch(null, `[PATCH ${number}/2] ${title}`, { at: -number * 40 * DAY, from, file: title });
    const series = openInbox([file('a', 1), file('b', 2, ROB), file('c', 1), file('d', 2)]).list();
    expect(series.map(({ patches }) => patches.map(({ subject }) => subject).join('')).sort()).toEqual([
      'ab',
      'cd',
    ]);
  });
});

describe('two series', () => {
  test('by one author with the same count, minutes apart', () => {
    expect(outline([...posting('a', 2), ...posting('b', 2, { at: 2 * MINUTE })])).toEqual([
      'v1 [a0] a1 a2',
      'v1 [b0] b1 b2',
    ]);
    const unthreaded = [...numbered('a', 3), ...numbered('b', 3, (number) => ({ at: 2 * MINUTE + number }))];
    expect(outline(unthreaded)).toEqual(['v1 a1 a2 a3', 'v1 b1 b2 b3']);
  });

  test('do not fill the gaps in each other', () => {
    const [a, b] = [posting('a', 2), posting('b', 2, { at: 30 })];
    expect(outline([a[0], a[1], b[2]])).toEqual(['v1 [a0] a1 -2', 'v1 b2 -1']);
  });

  test('where one is sent in reply to the other, and they are not revisions', () => {
    const mails = [...posting('a', 2), ...posting('b', 2, { at: DAY, under: 'a0', file: 'other.c' })];
    expect(outline(mails)).toEqual(['v1 [a0] a1 a2', 'v1 [b0] b1 b2']);
    expect(seriesOf(mails).map(({ superseded }) => superseded)).toEqual([false, false]);
  });

  test('where a new version without a cover letter hangs from the old one', () => {
    const second = posting('b', 2, { prefix: 'PATCH v2', at: DAY })
      .slice(1)
      .map((raw) => raw.replaceAll('b0@', 'a0@'));
    expect(outline([...posting('a', 2), ...second])).toEqual(['v1 [a0] a1 a2', 'v2 b1 b2']);
  });
});

describe('a partial revision', () => {
  const first = posting('a', 3);
  const again = (name, prefix, under, at = DAY) => patch(name, `[PATCH ${prefix}] Better`, { under, at });

  test('reuses the other patches, says so, and supersedes the whole', () => {
    const mails = [...first, again('b2', 'v2 2/3', ['a0', 'a2'])];
    expect(outline(mails)).toEqual(['v1 [a0] a1 a2 a3', 'v2 [a0] a1 b2 a3']);
    const [older, newer] = seriesOf(mails);
    expect(newer.notes).toEqual([
      expect.objectContaining({ text: expect.stringContaining('patches 1, 3 of v1') }),
    ]);
    expect([older.superseded, newer.complete]).toEqual([true, true]);
  });

  test('may answer a review, and have a dotted version', () => {
    const mails = [
      ...posting('a', 3, { prefix: 'PATCH v5' }),
      reply('r', 'a3', 'No.\n'),
      again('b3', 'v5.1 3/3', 'r'),
    ];
    expect(outline(mails)).toEqual(['v5 [a0] a1 a2 a3', 'v5.1 [a0] a1 a2 b3']);
  });

  test('takes in every replacement of its version, and builds on the one before', () => {
    const mails = [
      ...first,
      again('b1', 'v2 1/3', 'a1'),
      again('b2', 'v2 2/3', 'a2', DAY + 9),
      again('c3', 'v3 3/3', 'a3', 3 * DAY),
    ];
    expect(outline(mails)).toEqual(['v1 [a0] a1 a2 a3', 'v2 [a0] b1 b2 a3', 'v3 [a0] b1 b2 c3']);
  });

  test('keeps the reviews of the reused patches only', () => {
    const mails = [...first, reply('r', 'a0', `Acked-by: ${ROB}\n`), again('b2', 'v2 2/3', 'a2')];
    expect(seriesOf(mails)[1].patches.map(({ trailers }) => trailers.length)).toEqual([2, 1, 2]);
  });

  test("is not made of someone else's patch under the same prefix", () => {
    const proposal = patch('b2', '[PATCH 2/3] Better', { under: 'a2', at: DAY, from: ROB });
    expect(outline([...first, proposal])).toEqual(['v1 [a0] a1 a2 a3', 'v1 b2 -1 -3']);
  });

  test('is not made of a whole version that has only partly arrived', () => {
    const second = posting('b', 3, { prefix: 'PATCH v2', at: DAY, under: 'a0' });
    expect(outline([...first, second[0], second[2]])[1]).toBe('v2 [b0] b2 -1 -3');
    expect(outline([...first, again('b1', 'v2 1/3', 'a1'), again('b2', 'v2 2/3', 'b1', DAY + 1)])[1]).toBe(
      'v2 b1 b2 -3',
    );
  });
});

test('a series that lacks patches is incomplete, and names them', () => {
  const [cover, one, , three, , five] = posting('a', 5);
  const inbox = openInbox([cover, one, three, five]);
  expect(inbox.rows()).toMatchObject([{ verdict: 'incomplete', missing: [2, 4], patchCount: 5 }]);
  expect(inbox.prepare('a0').missing).toEqual([2, 4]);
  expect(inbox.prepare('a0', { pick: '1,3' }).missing).toEqual([]);
});

describe('a reply', () => {
  const original = patch('a', '[PATCH] Fix it');
  const answer = (body, options = {}) => [
    original,
    reply('r', 'a', body, { subject: 'Re: [PATCH] Fix it', ...options }),
  ];
  const better = patchBody({
    message: 'Better.\n',
    signer: ROB,
    diff: diffOf('a.c', 'something else entirely'),
  });

  test.each([
    [
      'below scissors',
      `> Why.\n\nTry this.\n\n-- >8 --\nSubject: [PATCH] Another way\n\n${better}`,
      'Another way',
    ],
    [
      'pasted whole',
      `Try this.\n\nFrom ${'a'.repeat(40)} Mon Sep 17 00:00:00 2001\n${mail(null, '[PATCH] Another way', { from: ROB, body: better })}`,
      'Another way',
    ],
    [
      'below its own headers',
      `Try this.\n\n---\nFrom: ${ROB}\nSubject: [PATCH] Another way\n\n${better}`,
      'Another way',
    ],
    ['below scissors too short for git', `Try this.\n8<--\nSubject: Another way\n\n${better}`, 'Another way'],
    ['with nothing above it', better, 'Fix it'],
    ['below a quote', `Ada wrote:\n> Why.\n\n${better}`, 'Fix it'],
  ])('that holds a real patch %s is a candidate of its own', (_, body, title) => {
    expect(outline(answer(body))).toEqual(['v1 a', 'v1 r']);
    const inbox = openInbox(answer(body));
    expect(inbox.prepare('r').patches[0].message).toBe(`${title}\n\nBetter.\n\nSigned-off-by: ${ROB}\n`);
    expect(inbox.open('a')).toMatchObject({
      verdict: null,
      replies: [{ messageId: idOf('r') }],
      patches: [{ trailers: [] }],
    });
  });

  const body = patchBody({ file: 'a.c' });
  test.each([
    ['quotes a diff', `${body.replace(/^/gm, '> ')}\nGood.\n`, {}],
    ['shows a diff to make a point', `How about this?\n\n${diffOf('b.c')}`, {}],
    [
      'sits above the whole patch',
      `Good.\n\n-----Original Message-----\nFrom: ${ADA}\nSubject: [PATCH] Fix it\n\n${body}`,
      {},
    ],
    ['sits above the whole patch with no mark between', `Good.\n\n${body}`, {}],
    ['is its author asking after it', `Ping.\n\n${body.replace('+a new', '+\xa0a new')}`, { from: ADA }],
    ['lacks its Re:', 'Good.\n', { subject: '[PATCH] Fix it' }],
  ])('that %s is a comment', (_, text, options) => {
    expect(outline(answer(text, options))).toEqual(['v1 a']);
    expect(openInbox(answer(text, options)).open('a').replies).toHaveLength(1);
  });

  test('keeps the trailers of its own patch to that patch', () => {
    const acked = better.replace('Signed-off-by', `Tested-by: ${ROB}\nSigned-off-by`);
    const series = seriesOf(answer(`Acked-by: ${ROB}\n\n-- >8 --\n${acked}`));
    expect(series[0].patches[0].trailers).toEqual([`Signed-off-by: ${ADA}`, `Acked-by: ${ROB}`]);
  });

  test('to a candidate reviews that, and not the first patch', () => {
    const mails = [
      ...answer(`-- >8 --\nSubject: Another way\n\n${better}`),
      reply('s', ['a', 'r'], `Acked-by: ${ADA}\n`, { from: ADA }),
    ];
    expect(seriesOf(mails).map(({ patches }) => patches[0].trailers.length)).toEqual([1, 2]);
  });
});

test('talk without a patch is no series', () => {
  expect(
    outline([mail('q', 'A question'), mail('p', '[PATCH] I forgot the patch'), mail('n', '[1/2] Minutes')]),
  ).toEqual([]);
});

test.each([
  ['indented', { body: patchBody().replace(/^/gm, '  ') }],
  ['run together', { body: patchBody({ message: '' }).replaceAll('\n', ' ').trim().slice(0, 70) }],
  ['not unified', multipart(['\nWhy.\n', 'Content-Type: text/x-patch\n\n1a2\n> new\n'])],
])('a patch that is %s is listed, with a warning and nothing to apply', (_, options) => {
  const mangled = mail('a', '[PATCH] Fix', options);
  expect(seriesOf([mangled]).map(({ patches }) => patches.map(codesOf))).toEqual([[['no-diff']]]);
  expect(openInbox([mangled]).prepare('a').patches[0].patch).toBe('');
});

test('replies are in reading order, each under its patch', () => {
  const replies = [
    reply('x', 'a2', ''),
    reply('y', 'a0', ''),
    reply('z', 'a2', '', { at: 4000 }),
    reply('w', 'x', '', { at: 5000 }),
  ];
  const shown = openInbox([...posting('a', 2), ...replies]).open('a0').replies;
  expect(shown.map(({ messageId, patchId, depth }) => [messageId[0], patchId, depth])).toEqual([
    ['y', null, 0],
    ['x', idOf('a2'), 0],
    ['w', idOf('a2'), 1],
    ['z', idOf('a2'), 0],
  ]);
});

test('a cover letter is shown without its in-body From line, but with prose that starts alike', () => {
  const letterOf = (body) => openInbox(posting('a', 1, { body })).open('a0').cover.text;
  expect(letterOf(`From: ${ROB}\n\nWhy.\n`)).toBe('Why.');
  expect(letterOf('From: the top\n\nWhy.\n')).toBe('From: the top\n\nWhy.');
});

test('of two mails with one Message-ID the earlier is used, with a warning', () => {
  const [series] = seriesOf([
    patch('a', '[PATCH] First'),
    patch('a', '[PATCH] Second', { at: DAY, file: 'other.c' }),
  ]);
  expect([series.subject, codesOf(series)]).toEqual(['First', ['differing-copies']]);
});

test('an absurd date or Message-ID does not lose a series', () => {
  const odd = patch('\xc2\xa0a', '[PATCH] Odd', { file: 'a.c' }).replace(
    /^Date: .*/m,
    'Date: @9999999999999999 +0000',
  );
  expect(seriesOf([odd])).toMatchObject([{ id: idOf('\xa0a'), date: '1970-01-01T00:00:00.000Z' }]);
});

test('mails that answer each other in a ring are still read', () => {
  expect(outline([patch('a', '[PATCH] Ring', { under: 'r' }), reply('r', 'a', 'Yes.\n')])).toEqual(['v1 a']);
});

test('the series of a list do not depend on the order or the batches in which its mail came', () => {
  const mails = [...listMail(90, { bulk: 0.02 })].filter((_, index) => index % 11 !== 0);
  const expected = openInbox(mails).list();
  expect(expected.filter(({ superseded }) => superseded).length).toBeGreaterThan(1);
  const shuffled = fc.shuffledSubarray(mails, { minLength: mails.length });
  const property = fc.property(shuffled, fc.integer({ min: 1, max: 20 }), (order, size) => {
    const inbox = openInbox();
    for (let start = 0; start < order.length; start += size) inbox.add(order.slice(start, start + size));
    expect(inbox.list()).toEqual(expected);
  });
  fc.assert(property, { numRuns: 5, endOnFailure: true });
});
