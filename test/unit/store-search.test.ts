import { describe, expect, test } from 'vitest';
import { fromText } from '../../shared/utf8';
import { DAY, idOf, openInbox, patch, posting, reply, ROB } from '../support/inbox';

const onList = (name) => [`List-Id: A list <${name}.example.org>`];
const CODE =
  '--- a/half.c\n+++ b/half.c\n@@ -1,2 +1,4 @@ static int flush_all(void)\n near_by();\n-\tkfree(walrus);\n+\tif (retryLater)\n+\t\treturn -E_BUSY;\n+#define MOST_TRIES 3\n';
const inbox = openInbox([
  patch('cache', '[PATCH RFC] cache: Close the descriptor', {
    file: 'lib/cache_io.c',
    message: fromText('It leaks in the café.\n'),
    headers: onList('dev'),
  }),
  patch('cache', '[PATCH RFC] cache: Close the descriptor', {
    file: 'lib/cache_io.c',
    message: fromText('It leaks in the café.\n'),
    headers: onList('net'),
  }),
  reply('r', 'cache', `> quoted zebra\nA marmot approves.\nReviewed-by: ${ROB}\n`),
  ...posting('docs', 2, {
    prefix: 'PATCH v2',
    title: 'Describe the cache',
    from: ROB,
    at: 40 * DAY,
    headers: onList('dev'),
  }),
  ...posting('half', 2, { at: 80 * DAY, diff: CODE }).slice(0, 2),
]);
const judge = (name, verdict) => {
  const { id, stamp } = inbox.prepare(name);
  inbox.store.setVerdicts([{ seriesId: id, stamp, basis: 'tip', verdict }]);
};
judge('cache', 'three-way');
judge('docs0', 'conflicts');

test.each([
  ['', 'cache docs0 half0'],
  ['cache', 'cache docs0'],
  ['DESCRI', 'cache docs0'],
  ['"descri"', ''],
  ['cafe marmot', 'cache'],
  ['zebra', ''],
  ['flush_all kfree retryLater E_BUSY most_tries', 'half0'],
  ['near_by', ''],
  ['walrus', ''],
  ['"the cache"', 'docs0'],
  ['cache -marmot', 'docs0'],
  ['subject:leaks', ''],
  ['subject:rfc', 'cache'],
  ['from:rob', 'docs0'],
  ['from:ada@example.org', 'cache half0'],
  ['from:"Rob Reviewer"', 'docs0'],
  ['path:lib/cache_io.c', 'cache'],
  ['path:cache', 'cache'],
  ['is:conflict', 'docs0'],
  ['is:conflicts', 'docs0'],
  ['-is:conflict', 'cache half0'],
  ['is:applies has:reviewed-by is:unread', 'cache'],
  ['is:incomplete has:cover', 'half0'],
  ['version:2', 'docs0'],
  ['after:2026-02 before:2026-03-01', 'docs0'],
  ['list:net', 'cache'],
  [`<${idOf('docs2')}>`, 'docs0'],
  [`id:${idOf('r')}`, 'cache'],
  ['from: is: - "', 'cache docs0 half0'],
  ['cache" OR NEAR(a* {x}: ^\'; DROP', ''],
])('the search %j finds %j', (query, found) => {
  expect(inbox.find(query).join(' ')).toBe(found);
});

test.each([
  ['is:purple', 'is:conflict'],
  ['after:yesterday', 'YYYY-MM-DD'],
])('the filter %s is refused with what to write', (query, hint) => {
  expect(() => inbox.find(query)).toThrow(
    expect.objectContaining({ problem: expect.objectContaining({ next: expect.stringContaining(hint) }) }),
  );
});

test('pages run from the newest series', () => {
  const { total, rows } = inbox.store.listSeries({ listId: null, query: '', offset: 1, limit: 1 });
  expect([total, rows.map(({ id }) => id)]).toEqual([3, [idOf('docs0')]]);
});

describe('the overview', () => {
  test('has a series in every list that carried it, and in its folder if none did', () => {
    expect(inbox.store.overview(null)).toMatchObject({
      mailCount: 7,
      lists: [
        { id: 'dev.example.org', name: 'dev', seriesCount: 2 },
        { id: 'folder', seriesCount: 1 },
        { id: 'net.example.org', seriesCount: 1 },
      ],
    });
  });

  test('counts built-in and saved views within a list', () => {
    inbox.store.saveView({ name: 'Mine', query: 'from:ada' });
    const counts = Object.fromEntries(
      inbox.store.overview('dev.example.org').views.map(({ name, count }) => [name, count]),
    );
    expect(counts).toMatchObject({ New: 2, Applies: 1, Conflicts: 1, Applied: 0, Mine: 1 });
  });
});

test('series wait for a verdict until they are tried on that basis', () => {
  const waiting = (scope) => inbox.store.seriesToJudge({ listIds: null, basis: 'moved', limit: 9, ...scope });
  expect(waiting({ basis: 'tip' })).toEqual([]);
  expect(waiting({})).toEqual([idOf('docs0'), idOf('cache')]);
  expect(waiting({ among: [idOf('cache')], listIds: ['dev.example.org'] })).toEqual([idOf('cache')]);
  expect(waiting({ exceptListIds: ['dev.example.org'] })).toEqual([]);
});
