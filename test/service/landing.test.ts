import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { birthOf } from '../../electron/platform/processes';
import { numbered, openDesk, post, repositoryOf, saveMail, stateOf, tipFromGit } from '../support/posting';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';

const START = { a: numbered('a'), b: numbered('b'), c: numbered('c') };
const edit = (name, replaced) => ({ [name]: numbered(name, replaced) });
const TWO = { 'Change a': edit('a', { 5: 'five' }), 'Change b': edit('b', { 5: 'five' }) };
const refusal = (code) => ({ problem: { code } });
const patient = { timeout: 20_000 };

const desk = openDesk();

async function start(commits = TWO, ...formatOptions) {
  const repo = repositoryOf(START);
  const posting = post(repo, commits, ...formatOptions);
  await desk.show(repo, [posting]);
  return { repo, posting };
}

test('what the preview shows is what lands, and Undo sets branch and state back', async () => {
  const { repo, posting } = await start();
  const before = stateOf(repo);
  await desk.configure({ signOff: true, messageIdTrailer: true });
  await desk.context.store.write.setState([posting.id], 'reviewing');
  const preview = await desk.preview(posting);
  expect(preview).toMatchObject({
    verdict: 'applies',
    obstacle: null,
    landing: null,
    base: { id: repo.head() },
  });

  const landing = await desk.apply(posting);
  const messages = landing.commits.map(({ id }) => repo.git('log', '-1', '--format=%B', id));
  expect(messages).toEqual(preview.patches.map(({ message }) => message));
  expect(messages[1]).toMatch(new RegExp(`<${posting.ids[1]}>\nSigned-off-by: Mara`));
  expect((await desk.row(posting)).state).toBe('applied');
  expect(await desk.preview(posting)).toMatchObject({ verdict: 'applied', landing });
  expect(desk.events).toContainEqual({
    type: 'landing-progress',
    seriesId: posting.id,
    stage: 'writing',
    done: 2,
    total: 2,
  });

  await desk.undoLanding({ repositoryId: desk.repositoryId, landingId: landing.id });
  expect(stateOf(repo)).toEqual(before);
  expect((await desk.row(posting)).state).toBe('reviewing');
  expect(await desk.listLandings({})).toEqual([{ ...landing, undone: true }]);
});

test('the command line lands from the store with the settings of the window, and sets the state', async () => {
  const { repo, posting } = await start();
  await desk.configure({ signOff: true });
  const expected = tipFromGit(repo, posting, '-s');
  const env = { APPLIQUE_HOME: desk.context.home };
  repo.runApplique(['take', posting.ids[1]], { env });
  expect([repo.head(), (await desk.row(posting)).state]).toEqual([expected, 'applied']);
  repo.runApplique(['undo'], { env });
  expect((await desk.row(posting)).state).toBe('new');
});

test('a landing that the user has taken back with git is offered again, not for Undo', async () => {
  const { repo, posting } = await start();
  await desk.apply(posting);
  repo.git('reset', '-q', '--hard', 'HEAD~2');
  expect(await desk.preview(posting)).toMatchObject({ verdict: 'applies', landing: null });
});

test('the preview names the hunk that fails and the obstacle in the way', async () => {
  const { repo, posting } = await start();
  repo.commit('Clash', edit('b', { 5: 'cinq' }));
  repo.write({ a: 'mine\n' });
  const { verdict, patches, troubles, obstacle } = await desk.preview(posting);
  expect([verdict, obstacle.code, ...patches.map(({ outcome }) => outcome)]).toEqual([
    'conflicts',
    'local-edits',
    'applies',
    'conflicts',
  ]);
  const lines = (fifth) => ['b 2', 'b 3', 'b 4', fifth, 'b 6', 'b 7', 'b 8'];
  const hunk = { number: 1, expectedAt: 2, expected: lines('b 5'), foundAt: 2, found: lines('cinq') };
  expect(troubles).toMatchObject([{ patchId: posting.ids[1], path: 'b', hunk }]);
  await expect(desk.apply(posting)).rejects.toMatchObject(refusal('does-not-apply'));
});

test('the preview gives the whitespace rules of the repository, also where nothing is to be warned of', async () => {
  const { repo, posting } = await start({ ...TWO, 'Change c': edit('c', { 5: 'five' }) });
  repo.git('config', 'core.whitespace', 'tab-in-indent');
  repo.write({ '.gitattributes': 'b -whitespace\nc whitespace=trailing-space\n' });
  const { patches } = await desk.preview(posting, { whitespace: 'nowarn' });
  expect(patches.map(({ whitespaceRules }) => whitespaceRules)).toMatchObject([
    [['a', { tabInIndent: true, blankAtEol: true }]],
    [['b', { tabInIndent: false, blankAtEol: false }]],
    [],
  ]);
});

test('the target branch may be checked out nowhere, or in another work tree, but not under a rebase', async () => {
  const { repo, posting } = await start();
  const undo = ({ id }) => desk.undoLanding({ repositoryId: desk.repositoryId, landingId: id });
  repo.git('checkout', '-q', '-b', 'other');
  repo.write({ a: 'mine\n' });
  const landing = await desk.apply(posting);
  expect([repo.git('rev-parse', 'main'), repo.read('a')]).toEqual([posting.author.head(), 'mine\n']);

  const linked = new TestRepository(`${scratchFolder()}/linked`);
  repo.git('worktree', 'add', '-q', linked.root, 'main');
  await undo(landing);
  expect([linked.read('a'), linked.git('status', '--porcelain')]).toEqual([START.a, '']);
  linked.runGit(['rebase', '--root', '--exec', 'false']);
  await expect(desk.apply(posting)).rejects.toMatchObject(refusal('operation-in-progress'));
  linked.git('rebase', '--abort');
  await desk.apply(posting);
  expect([linked.read('a'), linked.git('status', '--porcelain')]).toEqual([posting.author.read('a'), '']);
});

describe('a landing that is cancelled', () => {
  /** Waits in a grandchild, and says which process that is. */
  const slow = (pidFile) => `#!/bin/sh\necho waiting >&2\nsh -c 'echo $$ >${pidFile}; exec sleep 60'\n`;

  async function cancelWhen(posting, pidFile, options = {}) {
    const outcome = desk.apply(posting, options).catch((error) => error);
    await expect
      .poll(() => fs.existsSync(pidFile) && fs.readFileSync(pidFile, 'utf8'), patient)
      .toMatch(/\n/);
    const pid = Number(fs.readFileSync(pidFile, 'utf8'));
    expect((await desk.preview(posting)).obstacle.code).toBe('landing-in-progress');
    await desk.cancelLanding({ seriesId: posting.id });
    const result = await outcome;
    expect(birthOf(pid)).toBeNull();
    fs.rmSync(pidFile);
    return result;
  }

  test('ends the hook or the signer with all that it started, and changes nothing', async () => {
    const { repo, posting } = await start();
    const pidFile = `${scratchFolder()}/pid`;
    const before = stateOf(repo);
    repo.write({ '.git/hooks/pre-applypatch': { executable: slow(pidFile) } });
    expect(await cancelWhen(posting, pidFile)).toMatchObject(refusal('cancelled'));
    expect(desk.events).toContainEqual({ type: 'hook-output', seriesId: posting.id, bytes: 'waiting\n' });
    expect(stateOf(repo)).toEqual(before);

    repo.write({ '.git/hooks': null, '.git/sign': { executable: slow(pidFile) } });
    repo.git('config', 'gpg.program', `${repo.root}/.git/sign`);
    expect(await cancelWhen(posting, pidFile, { sign: true })).toMatchObject(refusal('cancelled'));
    expect(stateOf(repo)).toEqual(before);
  });

  test('during post-applypatch has landed, and says so', async () => {
    const { repo, posting } = await start();
    const pidFile = `${scratchFolder()}/pid`;
    repo.write({ '.git/hooks/post-applypatch': { executable: slow(pidFile) } });
    expect((await cancelWhen(posting, pidFile)).commits).toHaveLength(2);
    expect(repo.head()).toBe(posting.author.head());
  });
});

test('a landing does not wait for what a hook leaves running', async () => {
  const { repo, posting } = await start({ 'Change a': TWO['Change a'] });
  repo.write({ '.git/hooks/post-applypatch': { executable: '#!/bin/sh\nsleep 60 &\necho $! >.git/pid\n' } });
  await desk.apply(posting);
  expect(process.kill(Number(repo.read('.git/pid')))).toBe(true);
});

describe('verdicts', () => {
  test('name the commit that holds a patch, by its diff, its Link or its Message-ID', async () => {
    const { repo, posting } = await start({
      ...TWO,
      'Change c': edit('c', { 5: 'five' }),
      'Add d': { d: 'd\n' },
    });
    repo.commit('Shift', { a: `top\n${START.a}` });
    const commits = [
      repo.commit('Reworded', { a: `top\n${numbered('a', { 5: 'five' })}` }),
      repo.commit(
        `Tweaked\n\nLink: https://example.org/r/${encodeURIComponent(posting.ids[1])}/`,
        edit('b', { 5: 'V' }),
      ),
      repo.commit(`Tweaked too\n\nMessage-ID: <${posting.ids[2]}>`, edit('c', { 5: 'V' })),
    ];
    repo.commit(`Only mentions it\n\nLink: https://example.org/r/${posting.ids[3]}`, { a: 'rewritten\n' });
    const { verdict, patches } = await desk.preview(posting);
    expect([verdict, ...patches.map(({ appliedAs }) => appliedAs?.id)]).toEqual([
      'applies',
      ...commits,
      undefined,
    ]);
  });

  test('do not count a patch that was taken out again, by a revert or by hand', async () => {
    const { repo, posting } = await start();
    await desk.apply(posting);
    repo.git('revert', '--no-edit', 'HEAD');
    repo.commit('Take a out by hand', edit('a', { 25: 'other' }));
    expect((await desk.preview(posting)).patches.map(({ outcome }) => outcome)).toEqual([
      'applies',
      'applies',
    ]);
  });

  test('count a patch that would apply a second time as applied', async () => {
    const repo = TestRepository.create({ list: 'x\n'.repeat(20) });
    const posting = post(repo, { Insert: { list: `${'x\n'.repeat(10)}y\n${'x\n'.repeat(10)}` } });
    repo.git('am', posting.file);
    await desk.show(repo, [posting]);
    expect((await desk.preview(posting)).verdict).toBe('applied');
  });
});

describe('finding the base', () => {
  const auto = { base: 'auto', newBranch: 'topic' };

  test('takes the declared commit first', async () => {
    const { repo, posting } = await start(TWO, '--base=HEAD~2');
    const declared = repo.head();
    repo.commit('Unrelated', { other: 'other\n' });
    expect((await desk.preview(posting, auto)).base).toMatchObject({ id: declared, foundBy: 'declared' });
    await expect(desk.apply(posting, { base: 'auto' })).rejects.toMatchObject(refusal('base-needs-branch'));
  });

  test('goes by blob ids though the branch holds the series and has moved on, and leaves the checkout alone', async () => {
    const { repo, posting } = await start();
    const base = repo.commit('Unrelated', { other: 'other\n' });
    repo.git('am', posting.file);
    const expected = repo.head();
    repo.commit('Rewrite', { a: 'new\n', b: null });
    repo.write({ a: 'mine\n' });
    const before = stateOf(repo);
    expect((await desk.preview(posting, auto)).base).toMatchObject({ id: base, foundBy: 'blobs' });
    const { id } = await desk.apply(posting, auto);
    expect(repo.git('rev-parse', 'topic')).toBe(expected);
    await desk.undoLanding({ repositoryId: desk.repositoryId, landingId: id });
    expect(stateOf(repo)).toEqual(before);
  });

  test('and the branch is merged with the cover letter as message', async () => {
    const repo = repositoryOf(START);
    const sent = post(repo, TWO, '--cover-letter');
    const mail = sent.mail
      .replace('*** SUBJECT HERE ***', 'Spell out five')
      .replace('*** BLURB HERE ***', 'It reads better.');
    const posting = { id: sent.id, ...saveMail(mail) };
    const tip = repo.commit('Move on', edit('a', { 25: 'other' }));
    await desk.show(repo, [posting]);
    const call = { repositoryId: desk.repositoryId, landingId: (await desk.apply(posting, auto)).id };
    const merge = await desk.mergeLanding(call);
    expect(repo.git('log', '-1', '--format=%P%n%B')).toBe(
      `${tip} ${sent.author.head()}\nSpell out five\n\nIt reads better.\n`,
    );
    expect([repo.read('a'), repo.git('status', '--porcelain')]).toEqual([
      numbered('a', { 5: 'five', 25: 'other' }),
      '',
    ]);
    await expect(desk.mergeLanding(call)).rejects.toMatchObject(refusal('nothing-to-merge'));
    await desk.undoLanding({ ...call, landingId: merge.id });
    repo.commit('Clash', edit('a', { 5: 'cinq' }));
    await expect(desk.mergeLanding(call)).rejects.toMatchObject(refusal('merge-conflict'));
  });
});

test('more context comes from the file as the patch found it, whatever the branch has made of it', async () => {
  const { repo, posting } = await start({
    One: edit('a', { 5: 'five' }),
    Two: edit('a', { 5: 'five', 20: 'twenty' }),
  });
  repo.commit('Rewrite', { a: 'new\n' });
  const preimage = (index, path) =>
    desk.getPreimage({ seriesId: posting.id, patchId: posting.ids[index], path });
  expect([await preimage(0, 'a'), await preimage(1, 'a'), await preimage(1, 'b')]).toEqual([
    START.a,
    numbered('a', { 5: 'five' }),
    null,
  ]);
});

test('the range-diff of two revisions is that of git', async () => {
  const repo = repositoryOf(START);
  const lines = { 5: 'five', 6: 'six', 7: 'seven', 8: 'eight', 9: 'nine' };
  const moves = { 'Move a': { a: null, 'src/a': numbered('a', { 5: 'five', 20: 'twenty' }), new: 'new\n' } };
  const first = post(repo, { ...TWO, 'Change c': edit('c', lines), ...moves });
  const second = post(
    repo,
    {
      ...TWO,
      'Change c': edit('c', { ...lines, 7: 'VII', 28: 'end' }),
      'Move a': { ...moves['Move a'], new: 'newer\n' },
    },
    '-v2',
  );
  repo.commit('Rewrite', { c: 'new\n' });
  await desk.show(repo, [first, second]);
  second.author.git('fetch', '-q', first.author.root);
  const withoutIds = (text) => text.replace(/\b[0-9a-f]{7}\b/g, 'id').trim();
  const expected = second.author.git('range-diff', 'FETCH_HEAD~4..FETCH_HEAD', 'HEAD~4..HEAD');
  expect(withoutIds(await desk.getRangeDiff({ fromId: first.id, toId: second.id }))).toBe(
    withoutIds(expected),
  );
});

test('a range-diff shows no line that neither revision has, though one was sent with little context', async () => {
  const repo = repositoryOf(START);
  const change = (word) => ({
    'Change c': { ...edit('c', { 8: word, 20: 'twenty' }), ...edit('d') },
  });
  const [first, second] = [post(repo, change('eight'), '-U1'), post(repo, change('VIII'), '-v2')];
  await desk.show(repo, [first, second]);
  const output = await desk.getRangeDiff({ fromId: first.id, toId: second.id });
  const lines = Array.from(output.matchAll(/^ {4}[ +-]([ +-][^#\n]+)$/gm), ([, line]) => line);
  expect(lines).toContain('+VIII');
  expect(
    lines.filter((line) => !(first.mail + second.mail).includes(`\n${line}\n`) && !/Change c/.test(line)),
  ).toEqual([]);
});

// These come last, since they start the verdicts.
test('verdicts are given in the background, follow the branch, and leave no object behind', async () => {
  const repo = repositoryOf(START);
  const postings = ['a', 'b', 'c'].map((name) =>
    post(repo, { [`Judge ${name} alone`]: edit(name, { 5: 'five' }) }),
  );
  await desk.show(repo, postings);
  await desk.repositories().addRepository({ path: repo.root, listId: null });
  const verdicts = () => Promise.all(postings.map(async (one) => (await desk.row(one)).verdict));
  await expect.poll(verdicts, patient).toEqual(['applies', 'applies', 'applies']);
  repo.commit('Reworded', edit('a', { 5: 'five' }));
  repo.commit('Move on', { ...edit('b', { 3: 'three' }), ...edit('c', { 5: 'cinq' }) });
  const objects = repo.git('count-objects', '-v');
  await expect.poll(verdicts, patient).toEqual(['applied', 'three-way', 'conflicts']);
  expect(repo.git('count-objects', '-v')).toBe(objects);
  await desk.repositories().removeRepository({ repositoryId: desk.repositoryId });
  await expect.poll(verdicts, patient).toEqual([null, null, null]);
});

test('a repository that has gone, or lost its branch, says so', async () => {
  const { repo } = await start();
  repo.git('branch', '-m', 'renamed');
  expect(await desk.repositories().listRepositories({})).toMatchObject([
    { branches: ['renamed'], problem: { code: 'no-such-branch' } },
  ]);
  fs.rmSync(repo.root, { recursive: true });
  expect(await desk.repositories().listRepositories({})).toMatchObject([refusal('not-a-repository')]);
  await expect(
    desk.repositories().addRepository({ path: scratchFolder(), listId: null }),
  ).rejects.toMatchObject(refusal('not-a-repository'));
});
