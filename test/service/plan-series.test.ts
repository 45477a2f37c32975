import { expect, test } from 'vitest';
import { openRepository } from '../../electron/git/repository';
import { readJob } from '../../electron/service/landing/job';
import { planSeries } from '../../electron/service/landing/plan-series';
import { planOn } from '../../electron/service/landing/plan-on';
import { numbered, post, prepared, refusalOf, tipFromGit } from '../support/posting';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';

const origin = TestRepository.create({ a: numbered('a'), 'far/b': numbered('b') });
const posting = post(origin, {
  One: { a: numbered('a', { 5: 'theirs' }) },
  Two: {
    a: numbered('a', { 5: 'theirs', 7: 'seven' }),
    'far/b': numbered('b', { 1: 'one' }),
    'far/c': 'c\n',
  },
});
const series = prepared(posting);

test('a plan stops at a conflict with its three stages, and goes on from the resolved tree', async () => {
  const repo = origin.copy();
  const tip = repo.commit('Clash', { a: numbered('a', { 5: 'ours' }) });
  const repository = await openRepository(repo.root);
  const job = await readJob(repository, series, {});
  const { merge } = (await planOn(repository, tip, job)).stop;
  const [{ base, ours, theirs }] = merge.conflicts;
  const fifthLines = [base, ours, theirs].map(({ id }) => merge.tree.draft.held(id).bytes.split('\n')[4]);
  expect(fifthLines).toEqual(['a 5', 'ours', 'theirs']);

  const resolved = merge.tree.with([['a', { mode: ours.mode, content: numbered('a', { 5: 'both' }) }]]);
  const { steps } = await planSeries(resolved, { ...job, patches: job.patches.slice(1) });
  expect(steps.map(({ outcome, tree }) => [outcome, tree.content('a')])).toEqual([
    ['three-way', numbered('a', { 5: 'both', 7: 'seven' })],
  ]);
});

test.each([
  [
    'a sparse checkout',
    ['sparse-checkout', 'set', '--sparse-index', 'near'],
    (repo) => repo.git('ls-files', '-t'),
    'H a\nS far/b\nS far/c',
  ],
  ['a split index', ['update-index', '--split-index'], (repo) => repo.read('far/c'), 'c\n'],
  ['core.autocrlf', ['config', 'core.autocrlf', 'true'], (repo) => repo.read('far/c'), 'c\r\n'],
])('a landing respects %s', async (_, command, look, expected) => {
  const repo = origin.copy();
  repo.git(...command);
  expect(await refusalOf(repo, series)).toBeNull();
  expect([repo.head(), repo.git('status', '--porcelain'), look(repo)]).toEqual([
    posting.author.head(),
    '',
    expected,
  ]);
});

test('a series lands in a bare repository', async () => {
  const bare = new TestRepository(scratchFolder());
  bare.git('clone', '-q', '--bare', origin.root, '.');
  expect(await refusalOf(bare, series)).toBeNull();
  expect(bare.head()).toBe(tipFromGit(origin, posting));
});
