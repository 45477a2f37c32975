import { expect, test } from 'vitest';
import { DAY, diffOf, idOf, nameOf, openInbox, patch, posting, reply, ROB, seriesOf } from '../support/inbox';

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
  ['the same words for another file', first, later('[PATCH v2] index: Close the leaked descriptor')],
])('%s is no revision', (_, ...mails) => {
  expect(seriesOf(mails).map(({ superseded }) => superseded)).toEqual([false, false]);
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
