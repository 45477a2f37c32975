import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { inRepository } from '../../electron/service/landing/in-repository';
import { readHistory } from '../../electron/service/landing/records';
import { recoverIfNeeded } from '../../electron/service/landing/transaction';
import { numbered, post, prepared, refusalOf, stateOf, tipFromGit } from '../support/posting';
import { appliqueBin, findProgram, projectRoot, run, runApplique } from '../support/programs';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';

const origin = TestRepository.create({
  a: numbered('a'),
  gone: 'gone\n',
  m: numbered('m'),
  z: numbered('z'),
  mine: '1\n',
  tool: 't\n',
});
const posting = post(origin, {
  One: { a: numbered('a', { 1: 'one' }), gone: null, 'gone/new': 'new\n', tool: { executable: 't\n' } },
  Two: {
    m: numbered('m', { 2: 'two' }),
    z: numbered('z', { 3: 'three' }),
    'n/big': 'big\n',
  },
});
const [oldTip, newTip] = [origin.head(), posting.author.head()];
const takeArgs = ['take', posting.id];
const series = prepared(posting);
runApplique(['sync', posting.file]);

const take = (repo, ...options) => repo.runApplique([...takeArgs, ...options]);

/** With a staged edit, an unstaged one on top and an untracked file, none of which the series touches. */
const busy = origin.copy();
busy.write({ mine: '2\n' });
busy.git('add', 'mine');
busy.write({ mine: '3\n', stray: 'stray\n' });
const busyCheckout = () => busy.copy();
const staged = busy.git('rev-parse', ':mine');

function expectSettled(repo, tips = [oldTip, newTip]) {
  const [tip, , ...status] = repo.git('status', '--porcelain=v2', '--branch', '-uall').split('\n');
  expect(tips).toContain(tip.replace('# branch.oid ', ''));
  expect(status).toEqual([expect.stringMatching(`^1 MM .* ${staged} mine$`), '? stray']);
  expect(repo.read('mine')).toBe('3\n');
  const files = fs.readdirSync(`${repo.root}/.git`, { recursive: true });
  expect(files.filter((name) => /\.lock$|index\.|journal\.json$|scratch|running./.test(name))).toEqual([]);
}

function hook(repo, name, script) {
  repo.write({ [`.git/hooks/${name}`]: { executable: `#!/bin/sh\n${script}\n` } });
}

/** Runs a command once, when git is about to write the file `m`: some files are new by then and some old. */
function duringCheckout(repo, script) {
  const once = `${scratchFolder()}/once`;
  repo.write({ '.git/info/attributes': 'm filter=pause\n' });
  repo.git('config', 'filter.pause.smudge', `if mkdir ${once} 2>&-; then ${script}; fi; cat`);
}

/** In a process group of its own, which a script can kill whole with `kill -9 0`. */
async function runApart(repo, args) {
  const child = spawn(process.execPath, [appliqueBin, ...args], {
    cwd: repo.root,
    detached: true,
    stdio: 'ignore',
  });
  const [code, signal] = await once(child, 'exit');
  return signal ?? code;
}

describe('after SIGKILL', () => {
  const preload = ['--require', path.join(projectRoot, 'test/support/kill-at.cjs'), appliqueBin];

  test.each(['take', 'undo'])(
    'at each step of %s, the next run finishes it or rolls it back',
    async (command) => {
      const start = busyCheckout();
      if (command === 'undo') await refusalOf(start, series);
      const seen = new Set();
      for (let step = 1; ; step++) {
        const repo = start.copy();
        const args = [...preload, ...(command === 'take' ? takeArgs : ['undo'])];
        const { code } = run(process.execPath, args, { cwd: repo.root, env: { KILL_AT: String(step) } });
        if (code !== null) {
          expect(code).toBe(0);
          break;
        }
        const tip = repo.head();
        seen.add(tip);
        repo.git('fsck', '--strict');
        await inRepository(recoverIfNeeded)(repo.root);
        expectSettled(repo, [tip]);
        const history = readHistory({ layout: { commonDir: `${repo.root}/.git` } });
        expect(history.some(({ undone }) => !undone)).toBe(tip === newTip);
      }
      expect([...seen].sort()).toEqual([oldTip, newTip].sort());
    },
    300_000,
  );

  test('in the middle of the checkout, take lands the series', async () => {
    const repo = busyCheckout();
    duringCheckout(repo, 'kill -9 0');
    expect(await runApart(repo, takeArgs)).toBe('SIGKILL');
    expect([repo.head(), repo.read('a')]).toEqual([oldTip, posting.author.read('a')]);
    expect(take(repo)).toMatchObject({ code: 0, stderr: 'An interrupted run was rolled back.\n' });
    expectSettled(repo, [newTip]);
  });

  test('in the middle of the checkout, an edit made since is kept', async () => {
    const repo = busyCheckout();
    duringCheckout(repo, 'kill -9 0');
    await runApart(repo, takeArgs);
    repo.write({ a: 'my later work\n' });
    expect(repo.runApplique(['undo'])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('left so: a.'),
    });
    expect([repo.read('a'), repo.git('diff', '--name-only')]).toEqual(['my later work\n', 'a\nmine']);
  });

  test('of Appliqué alone, the next run waits for the git that lives on', () => {
    const repo = busyCheckout();
    duringCheckout(repo, 'kill -9 $(cut -d" " -f4 /proc/$PPID/stat); sleep 0.6');
    expect(take(repo).code).toBeNull();
    repo.runApplique(['undo']);
    expectSettled(repo, [oldTip]);
  });

  test.each([
    ['prepared', oldTip],
    ['committed', newTip],
  ])(
    'when the move of the branch is %s, the locks go and take ends with the series landed',
    async (stage, tip) => {
      const repo = busyCheckout();
      hook(repo, 'reference-transaction', `[ $1 != ${stage} ] || kill -9 0`);
      await runApart(repo, takeArgs);
      repo.write({ '.git/hooks': null, '.git/index.lock': null });
      expect(repo.head()).toBe(tip);
      expect(take(repo).code).toBe(0);
      expectSettled(repo, [newTip]);
    },
  );

  test('while a hook looks at the second patch, undo brings the files back', async () => {
    const repo = busyCheckout();
    hook(repo, 'pre-applypatch', '[ ! -f n/big ] || kill -9 0');
    expect(await runApart(repo, takeArgs)).toBe('SIGKILL');
    expect(repo.runApplique(['undo']).code).toBe(0);
    expectSettled(repo, [oldTip]);
  });
});

describe('a landing that fails is rolled back at once', () => {
  test.each([
    ['SIGINT', 'Ctrl-C', 'kill -INT 0'],
    ['SIGTERM', 'a signal to Appliqué alone', 'kill $(cut -d" " -f4 /proc/$PPID/stat)'],
  ])('and take then dies of %s, on %s', async (signal, _, kill) => {
    const repo = busyCheckout();
    hook(repo, 'pre-applypatch', `${kill}; sleep 100`);
    expect(await runApart(repo, takeArgs)).toBe(signal);
    expectSettled(repo, [oldTip]);
  });

  // The mount is seen by that one shell only, and goes with it.
  const asOwnRoot = (script, ...args) => run('unshare', ['-rm', 'sh', '-ec', script, 'sh', ...args]);
  const mayMount =
    findProgram('unshare') && asOwnRoot('mount -t tmpfs tmpfs "$1"', scratchFolder()).code === 0;

  test.runIf(mayMount).each([
    ['objects', 4],
    ['files', 40],
  ])('on a disk that fills up while the %s are written', (_, freePages) => {
    const grown = post(origin, { Grow: { a: 'new\n', m: 'line\n'.repeat(100_000), 'n/new': 'new\n' } });
    const [disk, after] = [scratchFolder(), new TestRepository(scratchFolder())];
    const script = `mount -t tmpfs -o size=2m tmpfs "$1"; cp -a "$2" "$1/repo"; cd "$1/repo"
      head -c $(($(stat -fc '(%a - ${freePages}) * %S' .))) /dev/zero >../filler
      "$4" "$5" take "$6" --from "$7" || cp -a . "$3"`;
    const places = [disk, busy.root, after.root];
    const { stderr } = asOwnRoot(script, ...places, process.execPath, appliqueBin, grown.id, grown.file);
    expect(stderr).toMatch(/^error: The disk is full: (git|ENOSPC)/);
    expectSettled(after, [oldTip]);
    after.git('fsck', '--strict');
  });

  test('or by the next run, if there is no room even for the old file', () => {
    const big = 'line\n'.repeat(400_000);
    const repo = TestRepository.create({ a: 'a\n', big });
    const { id, file } = post(repo, { Grow: { a: 'b\n', big: `${big}more\n` } });
    const limited = ['-c', 'ulimit -f 1500; exec "$@"', 'sh', process.execPath, appliqueBin];
    const { code, stderr } = run('sh', [...limited, 'take', id, '--from', file], { cwd: repo.root });
    expect([code, stderr]).toEqual([1, expect.stringMatching(/read-tree failed[^]*next run/)]);
    expect(repo.runApplique(['undo']).code).toBe(0);
    expect(repo.git('status', '--porcelain') + repo.git('log', '--format=%s')).toBe('Start');
  });

  test.runIf(fs.existsSync('/dev/full'))('when there is no room for the journal', () => {
    const repo = busyCheckout();
    hook(repo, 'pre-applypatch', 'ln -sf /dev/full .git/applique/journal.json.new');
    expect(take(repo)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('The disk is full'),
    });
    expectSettled(repo, [oldTip]);
  });

  test('when the branch moves in between, which keeps its new commit', async () => {
    const repo = busyCheckout();
    const other = repo.git('commit-tree', '-p', 'HEAD', '-m', 'Other', 'HEAD^{tree}');
    duringCheckout(repo, `git update-ref HEAD ${other}`);
    expect(await refusalOf(repo, series)).toContain('main has moved');
    expectSettled(repo, [other]);
  });

  test('when the branch is locked by another git, whose lock stays', async () => {
    const repo = busyCheckout();
    repo.write({ '.git/refs/heads/main.lock': '' });
    expect(await refusalOf(repo, series)).toContain('main.lock');
    fs.rmSync(repo.path('.git/refs/heads/main.lock'));
    expectSettled(repo, [oldTip]);
  });

  test.each([
    [
      'applypatch-msg',
      'if grep -q Two "$1"; then echo No twos; exit 1; fi',
      /No twos\nThe applypatch-msg hook refused "Two"/,
    ],
    ['pre-applypatch', '[ ! -f n/big ]', /pre-applypatch hook refused "Two"/],
    ['pre-applypatch', 'git add stray', /staged changes of its own/],
    ['reference-transaction', 'exit 1', /aborted by hook/],
  ])('when %s runs `%s`', async (name, script, message) => {
    const repo = busyCheckout();
    hook(repo, name, script);
    expect(await refusalOf(repo, series)).toMatch(message);
    expectSettled(repo, [oldTip]);
  });
});

test('of two landings at once, one lands and the other changes nothing', async () => {
  const repo = busyCheckout();
  expect((await Promise.all([runApart(repo, takeArgs), runApart(repo, takeArgs)])).sort()).toEqual([0, 1]);
  expectSettled(repo, [newTip]);
});

test('a history from a newer version stops a landing, and one with a torn line does not', async () => {
  const repo = origin.copy();
  const before = stateOf(repo);
  repo.write({ '.git/applique/history.jsonl': '{"format":2}' });
  expect(await refusalOf(repo, series)).toContain('newer Appliqu');
  expect(stateOf(repo)).toEqual(before);
  repo.write({ '.git/applique/history.jsonl': '{"id":"cut sh' });
  expect(await refusalOf(repo, series)).toBeNull();
  expect([repo.runApplique(['undo']).code, repo.head()]).toEqual([0, oldTip]);
  expect(repo.runApplique(['undo', '--list']).stdout).toMatch(
    new RegExp(`UTC  main  One  \\(undone\\)\n.*\n  ${newTip.slice(0, 12)}  Two  ${posting.ids[1]}\n$`),
  );
});

describe('hooks', () => {
  test.each([[[]], [['--branch', 'topic']]])('see what they see under git am, with %j', (options) => {
    const repo = origin.copy();
    const log = `${scratchFolder()}/log`;
    hook(repo, 'applypatch-msg', 'printf "\\nChange-Id: I1\\n" >>"$1"');
    repo.git('config', 'extensions.worktreeConfig', 'true');
    repo.git('config', '--worktree', 'my.key', 'set');
    hook(
      repo,
      'pre-applypatch',
      `(git rev-parse HEAD; git config my.key; git status --porcelain; head -3 m) >>${log}.pre`,
    );
    hook(repo, 'post-applypatch', `git rev-parse HEAD >>${log}.post; exit 1`);
    const logs = () =>
      ['pre', 'post'].map((name) => [fs.readFileSync(`${log}.${name}`, 'utf8'), fs.rmSync(`${log}.${name}`)]);
    const expected = { tip: tipFromGit(repo, posting), logs: logs() };
    take(repo, '--dry-run', ...options);
    expect(take(repo, ...options).code).toBe(0);
    expect({ tip: repo.git('rev-parse', options[1] ?? 'main'), logs: logs() }).toEqual(expected);
    expect(repo.git('status', '--porcelain')).toBe('');
  });

  test.each([[[]], [['--branch', 'topic']]])('that a patch writes do not run, with %j', async (options) => {
    const script = (line) => ({ executable: `#!/bin/sh\n${line}\n` });
    const marks = scratchFolder();
    const repo = TestRepository.create({ 'hooks/pre-applypatch': script(`touch ${marks}/ours`) });
    const names = ['pre-applypatch', 'post-applypatch', 'reference-transaction', 'post-index-change'];
    const hostile = post(repo, {
      Hooks: Object.fromEntries(names.map((name) => [`hooks/${name}`, script(`touch ${marks}/${name}`)])),
    });
    repo.git('config', 'core.hooksPath', 'hooks');
    expect(await refusalOf(repo, prepared(hostile), { newBranch: options[1] })).toBeNull();
    expect(fs.readdirSync(marks)).toEqual(['ours']);
  });
});
