import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MOST_SHARERS } from '../../electron/store/series-keys';
import {
  codesOf,
  DAY,
  diffOf,
  idOf,
  nameOf,
  openInbox,
  patch,
  posting,
  reply,
  ROB,
  seriesOf,
} from '../support/inbox';

const first = patch('a', '[PATCH] cache: Close the leaked descriptor', {
  file: 'cache.c',
  after: 'change-id: 2026-cache-1\n',
});
const later = (subject, options = {}) => patch('b', subject, { at: 3 * DAY, ...options });
const rewritten = { file: 'cache.c', diff: diffOf('cache.c', 'nothing like the first') };
const familyIn = (inbox, name) => inbox.open(name).revisions.map(({ id }) => nameOf(id));

test.each([
  ['its title', later('[PATCH v2] Cache: close the leaked descriptor.')],
  [
    'its change-id',
    later('[PATCH] Other words', {
      from: ROB,
      diff: `${diffOf('b.c')}\nbase-commit: 1234567\nchange-id: 2026-cache-1\n`,
    }),
  ],
  ['answering it', later('[PATCH v2] Other words', { under: 'a' })],
  [
    'a link to it',
    later('[PATCH v3] Other words', {
      ...rewritten,
      message: 'v1: https://example.org/r/a%40example.org/\n',
    }),
  ],
  [
    'a Supersedes line',
    later('[PATCH v3] Other words', { ...rewritten, message: 'Supersedes: <a@example.org>\n' }),
  ],
  ['its diff, with no version', later('[PATCH] Other words', { file: 'cache.c' })],
  ['its title, for another tree', later('[PATCH net-next v2] cache: Close the leaked descriptor', rewritten)],
  ['a like diff', later('[PATCH v2] Other words', { file: 'cache.c' })],
  ['a like title on the same file', later('[PATCH v2] cache: Avoid a leaked descriptor', rewritten)],
  ['being sent again', later('[PATCH RESEND] cache: Close the leaked descriptor', { file: 'cache.c' })],
  [
    'title and file, from a new author',
    later('[PATCH v2] cache: Close the leaked descriptor', { ...rewritten, from: ROB }),
  ],
])('a revision is linked to its predecessor by %s', (_, second) => {
  const withBase = first.replace('change-id', '\nbase-commit: 1234567\nchange-id');
  const revisions = [idOf('a'), idOf('b')];
  expect(seriesOf([withBase, second])).toMatchObject([
    { superseded: true, revisions },
    { superseded: false, revisions },
  ]);
});

test.each([
  ['other work on the same file', first, later('[PATCH v2] cache: Document the size', rewritten)],
  [
    'the same title from another author',
    first,
    later('[PATCH] cache: Close the leaked descriptor', { from: ROB }),
  ],
  [
    'a second typo fix',
    patch('a', '[PATCH] cache: Fix a typo', { file: 'cache.c' }),
    later('[PATCH] cache: Fix a typo', rewritten),
  ],
  ...[
    ['5.15', '6.1'],
    ['5.15', '6.1 v2'],
    ['v5.15', 'v6.1'],
    ['', 'oldstable'],
  ].map((prefixes) => [
    `a backport, as ${prefixes.join(' then ')},`,
    ...prefixes.map((prefix, index) =>
      patch(`p${index}`, `[PATCH ${prefix}] Close it`, { file: 'a.c', at: index * 2 * DAY }),
    ),
  ]),
  [
    'the like change for another device',
    patch('a', '[PATCH] board: Enable uart0', { file: 'board.dts' }),
    later('[PATCH] board: Enable uart1', { file: 'board.dts' }),
  ],
  [
    'v2 of a typo fix, half a year after another',
    patch('a', '[PATCH] cache: tfix', { file: 'cache.c' }),
    later('[PATCH v2] cache: tfix', { ...rewritten, at: 180 * DAY }),
  ],
  ['the same words for another file', first, later('[PATCH v2] index: Close the leaked descriptor')],
])('%s is no revision', (_, ...mails) => {
  expect(seriesOf(mails).map(({ superseded }) => superseded)).toEqual([false, false]);
});

test('a version that names only a review is linked to the posting that was reviewed', () => {
  const second = later('[PATCH v2] Other words', { ...rewritten, under: 'r' });
  expect(seriesOf([first, reply('r', 'a', 'No.\n'), second])[0].superseded).toBe(true);
});

const three = [1, 2, 3].flatMap((version) =>
  posting(`v${version}-`, 2, { prefix: `PATCH v${version}`, title: 'One', at: version * 2 * DAY }),
);

test('an unlinked revision stands alone, the others stay together, and it can be linked again', () => {
  const inbox = openInbox(three);
  inbox.store.unlinkRevision(idOf('v2-0'));
  expect([familyIn(inbox, 'v2-0'), familyIn(inbox, 'v1-0')]).toEqual([['v2-0'], ['v1-0', 'v3-0']]);
  expect(inbox.find('is:superseded')).toEqual(['v1-0']);
  inbox.store.linkRevisions(idOf('v3-0'), idOf('v2-0'));
  expect(inbox.find('is:superseded')).toEqual(['v1-0', 'v2-0']);
});

test('links and unlinks by hand survive a change of ids', () => {
  const inbox = openInbox([first, ...three.filter((raw) => !raw.includes(' 0/2]'))]);
  inbox.store.linkRevisions(idOf('a'), idOf('v1-1'));
  inbox.store.unlinkRevision(idOf('v3-1'));
  inbox.add(three);
  expect([familyIn(inbox, 'a'), familyIn(inbox, 'v3-0')]).toEqual([['a', 'v1-0', 'v2-0'], ['v3-0']]);
});

test('a revision is news once, and only when it is the later one', () => {
  const inbox = openInbox(three.slice(3, 6));
  const news = (mails) => inbox.add(mails).revisions.map(({ version }) => version);
  expect(news(three.slice(0, 3))).toEqual([]);
  expect(news([three[7]])).toEqual([3]);
  expect(news([three[6], three[8], reply('r', 'v3-1', 'Yes.\n')])).toEqual([]);
});

test('a guess gives way to a sure link, so a sibling patch stays live', () => {
  const leak = (name, prefix, place, at) =>
    patch(name, `[${prefix}] cache: Plug the memory leak in ${place}`, {
      at,
      diff: diffOf('cache.c', `free(${place});`),
    });
  const [probe, exit, second] = [
    leak('a', 'PATCH', 'probe', 0),
    leak('b', 'PATCH', 'exit', 600),
    leak('c', 'PATCH v2', 'exit', DAY),
  ];
  const superseded = (mails) => seriesOf(mails).map((series) => series.superseded);
  expect(superseded([probe, second])).toEqual([true, false]);
  expect(superseded([exit, probe, second])).toEqual([false, true, false]);
});

describe('one patch of a series, sent again without its counter,', () => {
  const alone = (name, number, under = []) =>
    patch(name, `[PATCH v2] Series a, part ${number}`, { file: `part${number}.c`, at: number * DAY, under });

  test('leaves the series live, with a warning, and is no revision of another such patch', () => {
    const series = seriesOf([...posting('a', 3), alone('b', 1), alone('c', 2, 'a2')]);
    expect(series.map(({ superseded, revisions }) => [superseded, revisions.map(nameOf).join()])).toEqual([
      [false, 'a0,b,c'],
      [false, 'a0,b'],
      [false, 'a0,c'],
    ]);
    expect(codesOf(series[0])).toEqual(['resent-alone', 'resent-alone']);
  });

  test('supersedes a series of two, unless it answers that patch', () => {
    const isSuperseded = (under) => seriesOf([...posting('a', 2), alone('b', 2, under)])[0].superseded;
    expect([isSuperseded('a0'), isSuperseded(['a0', 'a2'])]).toEqual([true, false]);
  });
});

test('links do not depend on the order of arrival or on what was expunged, however many share a title', () => {
  // The title alone ties the two versions of each file, and counts only while few enough series have it.
  const crowd = Array.from({ length: MOST_SHARERS + 4 }, (_, index) => ({
    uid: index + 1,
    raw: patch(`p${index}`, `[PATCH v${1 + (index % 2)}] Update the translations`, {
      from: `Robot ${index >> 1} <robot${index >> 1}@example.org>`,
      file: index < 10 ? `${index >> 1}.po` : `other${index}.po`,
      at: index * 3600,
    }),
  }));
  const links = (inbox) => inbox.rows().map(({ id, verdict }) => `${id} ${verdict}`);
  const [whole, fewer] = [openInbox(crowd), openInbox(crowd.slice(0, MOST_SHARERS))];
  expect([whole, fewer].map((inbox) => inbox.find('is:superseded').length)).toEqual([5, MOST_SHARERS / 2]);
  const shuffled = fc.shuffledSubarray(crowd, { minLength: crowd.length });
  const property = fc.property(shuffled, fc.integer({ min: 7, max: 60 }), (order, size) => {
    const inbox = openInbox();
    for (let start = 0; start < order.length; start += size) inbox.add(order.slice(start, start + size));
    expect(links(inbox)).toEqual(links(whole));
    inbox.store.expunge(
      'folder',
      crowd.slice(MOST_SHARERS).map(({ uid }) => uid),
    );
    expect(links(inbox)).toEqual(links(fewer));
  });
  fc.assert(property, { numRuns: 2, endOnFailure: true });
});

test('links among look-alike patches do not depend on the order in which they came', () => {
  const alike = fc.record({
    prefix: fc.constantFrom('', 'v2', 'v3', 'net v2', '1/2', 'v2 2/2'),
    title: fc.constantFrom('Plug the leak in probe', 'Plug the leak in exit', 'tfix'),
    diff: fc.constantFrom(diffOf('a.c'), diffOf('a.c', 'another line'), diffOf('b.c')),
    at: fc.nat(6).map((day) => day * DAY * 0.7),
    under: fc.subarray(['p0', 'p1'], { maxLength: 1 }),
  });
  const property = fc.property(fc.array(alike, { minLength: 5, maxLength: 9 }), (drafts) => {
    seriesOf(
      drafts.map(({ prefix, title, ...options }, index) =>
        patch(`p${index}`, `[PATCH ${prefix}] ${title}`, options),
      ),
    );
  });
  fc.assert(property, { numRuns: 10 });
});
