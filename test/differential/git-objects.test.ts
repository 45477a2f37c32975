import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { switchCheckout } from '../../electron/git/checkout';
import { addCommit } from '../../electron/git/commit';
import { Draft } from '../../electron/git/draft';
import { readCommitter, recordedAuthor } from '../../electron/git/identity';
import { gitIsAtLeast } from '../../electron/git/version';
import { fakeAncestor, mergeTrees } from '../../electron/git/merge';
import { moveRef, readHead } from '../../electron/git/refs';
import { findRepository, openRepository } from '../../electron/git/repository';
import { Tree } from '../../electron/git/tree';
import { toText } from '../../shared/utf8';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';

const file = (content) => ({ mode: 0o100644, content });
const labels = { base: 'base', ours: 'HEAD', theirs: 'the patch' };

async function headTree(repo) {
  const repository = await openRepository(repo.root);
  return Tree.ofCommit(new Draft(repository), repo.head());
}

test('a repository is found from a subdirectory of a linked work tree, and when it is bare', async () => {
  const repo = TestRepository.create({ 'a/b/c': 'c\n' });
  const linked = `${scratchFolder()}/linked`;
  repo.git('worktree', 'add', '-q', linked);
  expect((await openRepository(`${linked}/a/b`)).layout).toMatchObject({
    workTree: linked,
    prefix: 'a/b/',
    commonDir: `${repo.root}/.git`,
    gitDir: `${repo.root}/.git/worktrees/linked`,
  });
  const bare = TestRepository.create(undefined, ['--bare']);
  expect((await openRepository(bare.root)).layout).toMatchObject({ workTree: null, gitDir: bare.root });
  expect(await findRepository(scratchFolder())).toBeNull();
});

test('configuration is read with the last value winning and a bare key as true', async () => {
  const repo = TestRepository.create();
  repo.write({
    '.git/config': '[am]\nthreeWay\n[x "Sub"]\nKey = 1\nkey = 0\n[core]\nrepositoryformatversion=0\n',
  });
  const config = await (await openRepository(repo.root)).config();
  expect([config.flag('am.threeWay'), config.flag('X.Sub.KEY'), config.get('x.sub.key')]).toEqual([
    true,
    false,
    undefined,
  ]);
});

describe.each(['sha1', 'sha256'])('with %s', (algorithm) => {
  test('edited trees have the ids that git gives them', async () => {
    const repo = TestRepository.create({ a: '1' }, [`--object-format=${algorithm}`]);
    const name = fc.constantFrom('a', 'a.b', 'a0', 'a-', '\xe9');
    const path = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));
    const states = fc.sample(fc.array(fc.tuple(path, fc.constantFrom('1', '2')), { maxLength: 8 }), 15);
    let before = new Map([['a', '1']]);
    for (const state of states) {
      const after = new Map(state.filter(([one]) => !state.some(([other]) => one.startsWith(`${other}/`))));
      const tree = await headTree(repo);
      const paths = [...new Set([...before.keys(), ...after.keys()])];
      await tree.prefetch(paths);
      const edited = tree.with(paths.map((one) => [one, after.has(one) ? file(after.get(one)) : null]));
      repo.git('rm', '-rq', '--ignore-unmatch', '.');
      repo.commit('Next', Object.fromEntries(after));
      expect(edited.id).toBe(repo.git('rev-parse', 'HEAD^{tree}'));
      const differing = paths.filter((one) => before.get(one) !== after.get(one)).sort();
      expect((await tree.changesTo(edited)).map((change) => change.path)).toEqual(differing);
      before = after;
    }
  });

  test.each([3, 150])('a draft of %i files is stored, checked out and put on the branch', async (count) => {
    const repo = TestRepository.create(undefined, [`--object-format=${algorithm}`]);
    const repository = await openRepository(repo.root);
    const draft = new Draft(repository);
    const tree = Tree.empty(draft).with(
      Array.from({ length: count }, (_, n) => [`d/${n}`, file('x'.repeat(n * 99))]),
    );
    const committer = await readCommitter(repository);
    const to = addCommit(draft, { tree: tree.id, parents: [], author: committer, committer, message: 'M\n' });
    await draft.store();
    await switchCheckout(repository, null, to);
    await moveRef(repository, { ref: 'HEAD', from: null, to, reason: 'test' });
    expect(await readHead(repository)).toEqual({ ref: 'refs/heads/main', commit: to });
    expect(repo.git('status', '--porcelain') + repo.git('fsck', '--strict')).toBe('');
    await expect(moveRef(repository, { ref: 'HEAD', from: null, to, reason: 'again' })).rejects.toThrow();
  });
});

test.each([
  ['Ann Other, Jr.', '<ann@example.org>.', 'Plain\n', undefined],
  ['"A <b> c";', '', 'Latin-1 \xe9, a surrogate \xed\xa0\x80, overlong \xc0\xaf\n', undefined],
  ['Ren\xc3\xa9', 'r@example.org', '\xef\xbf\xbe \xef\xb7\x90 \xf0\x9f\xbf\xbf \xf0\x9f\x98\x80\n', 'utf8'],
  ['Ann', 'ann@example.org', 'Kept \xe9\n', 'ISO-8859-1'],
])('a commit by %j has the id that git gives it', async (name, email, message, encoding) => {
  const repo = TestRepository.create({ a: '1' });
  if (encoding) repo.git('config', 'i18n.commitEncoding', encoding);
  const { draft, id } = await headTree(repo);
  const date = '1700000000 -0330';
  const env = { GIT_AUTHOR_NAME: toText(name), GIT_AUTHOR_EMAIL: email, GIT_AUTHOR_DATE: date };
  const author = await recordedAuthor({ name, email, date });
  const committer = await readCommitter(draft.repository);
  const ours = addCommit(draft, { tree: id, parents: [repo.head()], author, committer, message, encoding });
  expect(`${ours}\n`).toBe(repo.runGit(['commit-tree', '-p', 'HEAD', id], { input: message, env }).stdout);
});

describe('the three-way merge', () => {
  const lines = (first, last) => `${first}\n2\n3\n4\n5\n6\n7\n8\n${last}\n`;

  async function merge(ourFiles, theirContent) {
    const repo = TestRepository.create({ 'old/a': lines(1, 9), other: 'o\n' });
    const abbreviation = repo.git('rev-parse', '--short', 'HEAD:old/a');
    repo.commit('Move on', ourFiles);
    const objects = repo.git('count-objects', '-v');
    const ours = await headTree(repo);
    const base = (await fakeAncestor(ours, [{ path: 'old/a', mode: 0o100644, abbreviation }])).value;
    const result = await mergeTrees(
      { base, ours, theirs: base.with([['old/a', file(theirContent)]]) },
      labels,
    );
    expect(repo.git('count-objects', '-v')).toBe(objects);
    return result;
  }

  test('follows a rename and leaves no object behind', async () => {
    const { clean, tree } = await merge({ old: null, 'new/a': lines('one', 9) }, lines(1, 'nine'));
    expect([clean, tree.content('new/a'), tree.entry('old')]).toEqual([true, lines('one', 'nine'), null]);
  });

  test('gives the stages of a conflict, and markers with our labels', async () => {
    const { clean, tree, conflicts, messages } = await merge({ 'old/a': lines('one', 9) }, lines('uno', 9));
    expect(clean).toBe(false);
    expect(tree.content('old/a')).toBe(lines('<<<<<<< HEAD\none\n=======\nuno\n>>>>>>> the patch', 9));
    const stages = ['base', 'ours', 'theirs'].map((side) => tree.draft.held(conflicts[0][side].id).bytes);
    expect(stages).toEqual([lines(1, 9), lines('one', 9), lines('uno', 9)]);
    expect(messages).toBe('Auto-merging old/a\nCONFLICT (content): Merge conflict in old/a\n');
  });

  describe('of several at once', () => {
    async function sides() {
      const repo = TestRepository.create({ 7: lines(1, 9) });
      const abbreviation = repo.git('rev-parse', '--short', 'HEAD:7');
      repo.commit('Move on', { 7: lines('one', 9) });
      const started = [];
      const repository = (await openRepository(repo.root)).with({ onStart: (pid) => started.push(pid) });
      const ours = await Tree.ofCommit(new Draft(repository), repo.git('rev-parse', 'HEAD'));
      const base = (await fakeAncestor(ours, [{ path: '7', mode: 0o100644, abbreviation }])).value;
      const mergeWith = async (edit) => {
        const { tree, ...rest } = await mergeTrees({ base, ours, theirs: base.with([['7', edit]]) }, labels);
        return { ...rest, tree: tree.id };
      };
      return { mergeWith, started };
    }
    const edits = [file(lines(1, 'nine')), file(lines('uno', 9)), null, file(lines(1, 9)), file(lines(1, 0))];

    test('gives each what it would get alone, from one git', async () => {
      const { mergeWith, started } = await sides();
      const alone = [];
      for (const edit of edits) alone.push(await mergeWith(edit));
      expect(alone.map(({ clean }) => clean)).toEqual([true, false, false, true, true]);
      started.length = 0;
      expect(await Promise.all(edits.map(mergeWith))).toEqual(alone);
      expect(started).toHaveLength((await gitIsAtLeast(2, 39)) ? 1 : 1 + edits.length);
    });

    test('lets one fail without the others', async () => {
      const { mergeWith } = await sides();
      const missing = { mode: 0o100644, id: '1'.repeat(40) };
      const results = await Promise.allSettled([edits[0], missing, edits[1]].map(mergeWith));
      expect(results.map(({ value }) => value?.clean)).toEqual([true, undefined, false]);
    });
  });
});
