// `--base auto` on the shapes that real history has.
import { describe, expect, test } from 'vitest';
import { Draft } from '../../electron/git/draft';
import { createPlanner } from '../../electron/service/landing/planner';
import { Watches } from '../../electron/service/landing/watch';
import { numbered, post, prepared, saveMail, withoutBlobIds } from '../support/posting';
import { TestRepository } from '../support/repository';

const edit = (name, replaced = {}) => ({ [name]: numbered(name, replaced) });
const FIVE = { 5: 'five' };
const TWO = { 'Change a': edit('a', FIVE), 'Change b': edit('b', FIVE) };
const REWRITE = { a: 'new\n', b: 'new\n' };
const AUTO = { base: 'auto', newBranch: 'topic' };

const dayOf = (day) => ({
  env: {
    GIT_COMMITTER_DATE: new Date(Date.parse(process.env.GIT_AUTHOR_DATE) + day * 86_400_000).toISOString(),
  },
});

/** A commit so many days after the posting. */
function commitOn(repo, day, files) {
  repo.write(files);
  repo.git('add', '-A');
  repo.runGit(['-c', 'maintenance.auto=false', 'commit', '-q', '-m', `Day ${day}`], dayOf(day));
  return repo.head();
}

const origin = TestRepository.create();
const start = commitOn(origin, -400, { ...edit('a'), ...edit('b') });
const onStart = post(origin, TWO);

const request = (posting) => ({ branch: 'main', series: prepared(posting), options: AUTO });
const altered = (posting, alter) => ({ ...posting, ...saveMail(alter(posting.mail)) });

async function found(repo, posting) {
  const planner = createPlanner(new Watches(() => undefined));
  const { base, verdict } = await planner.preview(repo.root, request(posting));
  return [base.id, base.foundBy, verdict, base.foreignCommits];
}

describe('by blob ids, the base is', () => {
  test('the merge that first brought its files together', async () => {
    const repo = origin.copy();
    repo.git('checkout', '-q', '-b', 'side');
    commitOn(repo, -20, edit('a', { 6: 'side' }));
    repo.git('checkout', '-q', 'main');
    commitOn(repo, -10, edit('b', { 6: 'main' }));
    repo.runGit(['merge', '-q', '--no-edit', 'side'], dayOf(-5));
    const merge = repo.head();
    const posting = post(repo, {
      Both: { ...edit('a', { ...FIVE, 6: 'side' }), ...edit('b', { ...FIVE, 6: 'main' }) },
    });
    commitOn(repo, 30, REWRITE);
    expect(await found(repo, posting)).toEqual([merge, 'blobs', 'applies', 0]);
  });

  test('an old release, though the series applies to later commits too', async () => {
    const repo = origin.copy();
    commitOn(repo, -300, edit('a', { 25: 'later' }));
    commitOn(repo, -3, edit('b', { 25: 'later' }));
    expect(await found(repo, onStart)).toEqual([start, 'blobs', 'applies', 0]);
  });

  test('before the maintainer applied it with edits, whatever its date says', async () => {
    const repo = origin.copy();
    commitOn(repo, 2, { ...edit('a', { 5: 'FIVE' }), ...edit('b', FIVE) });
    commitOn(repo, 30, { a: null, 'src/a': numbered('a', { 5: 'FIVE' }) });
    for (const year of ['1971', '2026', '2037']) {
      const skewed = altered(onStart, (mail) => mail.replace(/^(Date: .*) 2026 /gm, `$1 ${year} `));
      expect(await found(repo, skewed)).toEqual([start, 'blobs', 'applies', 0]);
    }
  });

  test('found where an abbreviation fits two blobs', async () => {
    const repo = origin.copy();
    const short = repo.git('rev-parse', 'HEAD:a').slice(0, 4);
    const draft = new Draft({ layout: { algorithm: 'sha1' } });
    let twin = 0;
    while (!draft.fork().add('blob', `${twin}`).startsWith(short)) twin++;
    commitOn(repo, -3, { ...edit('a', { 25: 'later' }), twin: `${twin}` });
    const posting = altered(onStart, (mail) => mail.replace(/^(index \w{4})\w+/gm, '$1'));
    expect(await found(repo, posting)).toEqual([start, 'blobs', 'applies', 0]);
  });

  test('where the series that it needs has landed, rather than the declared commit below that', async () => {
    const author = origin.copy();
    author.commit('Groundwork', edit('a', { 7: 'seven' }));
    const posting = post(author, { Build: edit('a', { ...FIVE, 7: 'seven' }) }, `--base=${start}`);
    const repo = origin.copy();
    const groundwork = commitOn(repo, 20, edit('a', { 7: 'seven' }));
    commitOn(repo, 40, REWRITE);
    expect(await found(repo, posting)).toEqual([groundwork, 'blobs', 'applies', 0]);
  });
});

test.each([
  ['blobs', (mail) => mail],
  ['date', withoutBlobIds],
])("a base on the maintainer's other branch is found by %s, and said to be foreign", async (by, alter) => {
  const repo = origin.copy();
  repo.git('checkout', '-q', '-b', 'next');
  const next = commitOn(repo, -4, edit('a', { 6: 'next' }));
  const posting = altered(post(repo, { Build: edit('a', { ...FIVE, 6: 'next' }) }), alter);
  commitOn(repo, 9, REWRITE);
  repo.git('checkout', '-q', 'main');
  expect(await found(repo, posting)).toEqual([next, by, 'applies', 1]);
});

describe('by date, the base is', () => {
  test('the branch as it was a day after the posting, where the author had changes of their own', async () => {
    const fork = origin.copy();
    fork.commit('Private', edit('a', { 25: 'private' }));
    const posting = post(fork, { 'Change a': edit('a', { ...FIVE, 25: 'private' }) });
    const repo = origin.copy();
    const near = commitOn(repo, 0.5, edit('a', { 15: 'near' }));
    commitOn(repo, 40, edit('a', { 15: 'later' }));
    commitOn(repo, 90, REWRITE);
    expect(await found(repo, posting)).toEqual([near, 'date', 'applies', 0]);
  });

  test('before the new files of the series landed, on the same day', async () => {
    const repo = origin.copy();
    const before = commitOn(repo, -1, { other: 'other\n' });
    const posting = post(repo, { Add: edit('c') });
    commitOn(repo, 0.2, edit('c'));
    expect(await found(repo, posting)).toEqual([before, 'date', 'applies', 0]);
  });

  test('before a patch landed that would apply a second time', async () => {
    const repo = origin.copy();
    const before = commitOn(repo, -1, { list: 'x\n'.repeat(20) });
    const list = `${'x\n'.repeat(10)}y\n${'x\n'.repeat(10)}`;
    const posting = altered(post(repo, { Insert: { list } }), withoutBlobIds);
    commitOn(repo, 0.2, { list });
    expect(await found(repo, posting)).toEqual([before, 'date', 'applies', 0]);
  });

  test('before a rival series landed, however long before', async () => {
    const repo = origin.copy();
    commitOn(repo, -300, edit('a', { 6: 'rival' }));
    commitOn(repo, -200, edit('b', { 6: 'rival' }));
    commitOn(repo, -1, edit('b', { 6: 'another' }));
    expect(await found(repo, altered(onStart, withoutBlobIds))).toEqual([start, 'date', 'applies', 0]);
  });
});

test('from a branch with no commit yet, the other branches are searched', async () => {
  const repo = origin.copy();
  repo.git('update-ref', 'refs/remotes/origin/main', start);
  repo.git('update-ref', '-d', 'refs/heads/main');
  expect(await found(repo, onStart)).toEqual([start, 'blobs', 'applies', 0]);
});

test('a series that applies nowhere is shown where it gets furthest', async () => {
  const repo = origin.copy();
  commitOn(repo, 30, REWRITE);
  const spoiled = altered(onStart, (mail) => withoutBlobIds(mail).replace('-b 5', '-never there'));
  expect(await found(repo, spoiled)).toEqual([start, 'furthest', 'conflicts', 0]);
});

test('a search tells of its progress, and can be cancelled', async () => {
  const repo = origin.copy();
  commitOn(repo, 30, REWRITE);
  const planner = createPlanner(new Watches(({ stage }) => stage === 'base' && planner.cancel(onStart.id)));
  await expect(planner.preview(repo.root, request(onStart))).rejects.toThrow('Cancelled.');
});
