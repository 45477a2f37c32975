import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { inRepository } from '../../electron/service/landing/in-repository';
import { undoLanding } from '../../electron/service/landing/undo';
import {
  numbered,
  post,
  prepared,
  refusalOf,
  repositoryOf,
  saveMail,
  stateOf,
  take,
  tipFromGit,
} from '../support/posting';
import { runApplique } from '../support/programs';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';
import { gpgEnvironment, haveGpg, haveSshKeygen, useSshKey } from '../support/signing';

const START = { 'a.c': numbered('a'), 'lib/b.c': numbered('b'), notes: 'notes\n' };
const THREE = {
  'Change a': { 'a.c': numbered('a', { 5: 'five' }) },
  'Add c': { 'new/c.c': 'c\n' },
  'Change b': { 'lib/b.c': numbered('b', { 20: 'twenty ' }) },
};

function expectLikeGit(repo, posting, ourOptions = [], gitOptions = ourOptions) {
  const expected = tipFromGit(repo, posting, ...gitOptions);
  const result = take(repo, posting, ...ourOptions);
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(repo.head()).toBe(expected);
  expect(repo.git('status', '--porcelain') + repo.git('fsck', '--strict')).toBe('');
  return result.stdout;
}

/** What `take` and `undo` do, without the cost of starting them. */
async function land(repo, posting) {
  expect(await refusalOf(repo, prepared(posting))).toBeNull();
}
const undo = (repo) => inRepository(undoLanding)(repo.root, null);

async function expectLandsLikeGit(repo, posting) {
  const expected = tipFromGit(repo, posting);
  await land(repo, posting);
  expect(repo.head()).toBe(expected);
  expect(repo.git('status', '--porcelain') + repo.git('fsck', '--strict')).toBe('');
}

describe('take makes the commits of git am', () => {
  test.each(['sha1', 'sha256'])('for every kind of change with %s, and undo takes them back', (algorithm) => {
    const files = {
      ...START,
      bin: '\0\x01',
      link: { link: 'a.c' },
      'dir/x': 'x\n',
      flat: 'f\n',
      latin: '\xe9\n',
    };
    const repo = TestRepository.create(files, [`--object-format=${algorithm}`]);
    const posting = post(repo, {
      'Rename and edit': { 'lib/b.c': null, 'src/b "q".c': numbered('b', { 9: 'nine' }) },
      'Modes, links and binaries': { notes: { executable: 'notes' }, link: { link: 'notes' }, bin: '\0\x02' },
      'Swap files and folders': { dir: 'now a file\n', flat: null, 'flat/\xc3\xa9': 'inner\n', empty: '' },
      'Touch the renamed file': { 'src/b "q".c': numbered('b', { 9: 'nine', 10: 'ten' }), 'n\xe9': 'n\n' },
    });
    repo.commit('Shift b', { 'lib/b.c': `top\n${numbered('b')}` });
    const before = stateOf(repo);
    expectLikeGit(repo, posting);
    expect(repo.git('rev-parse', 'ORIG_HEAD')).toBe(repo.git('rev-parse', 'HEAD~4'));
    expect(repo.runApplique(['undo']).code).toBe(0);
    expect(stateOf(repo)).toEqual(before);
  });

  test('with --signoff and --whitespace=fix', () => {
    const repo = repositoryOf(START);
    expect(expectLikeGit(repo, post(repo, THREE), ['-s', '--whitespace=fix'])).toContain(
      'changed: Fixed whitespace errors in 1 line.',
    );
  });

  test('below --directory, run from a subdirectory', () => {
    const posting = post(repositoryOf(START), THREE);
    const repo = TestRepository.create({ 'v/a.c': START['a.c'], 'v/lib/b.c': START['lib/b.c'] });
    const expected = tipFromGit(repo, posting, '--directory=v');
    runApplique(['take', `<${posting.ids[2]}>`, '--from', posting.file, '--directory=v'], {
      cwd: `${repo.root}/v/lib`,
    });
    expect(repo.head()).toBe(expected);

    const { ino } = fs.statSync(repo.path('v/new'));
    expect(runApplique(['undo'], { cwd: `${repo.root}/v/new` }).code).toBe(0);
    expect([fs.statSync(repo.path('v/new')).ino, repo.git('status', '--porcelain')]).toEqual([ino, '']);
  });

  test('in a sparse checkout with core.autocrlf', () => {
    const repo = repositoryOf(START);
    const posting = post(repo, THREE);
    repo.git('config', 'core.autocrlf', 'true');
    repo.git('sparse-checkout', 'set', 'new');
    expect([take(repo, posting).code, repo.head()]).toEqual([0, posting.author.head()]);
    expect([repo.read('new/c.c'), fs.existsSync(repo.path('lib'))]).toEqual(['c\r\n', false]);
    expect(repo.git('status', '--porcelain')).toBe('');
  });

  test('in another commit encoding', async () => {
    const repo = repositoryOf(START);
    const posting = post(repo, { 'Café\n\nNaïve.': { notes: 'more\n' } });
    repo.git('config', 'i18n.commitEncoding', 'ISO-8859-1');
    await expectLandsLikeGit(repo, posting);
  });

  test('on an unborn branch, which undo makes unborn again', () => {
    const repo = TestRepository.create();
    const posting = post(repo, { First: { 'd/a': 'a\n' }, Second: { 'd/a': 'b\n' } }, '--root');
    const before = stateOf(repo);
    expectLikeGit(repo, posting);
    expect(repo.runApplique(['undo']).code).toBe(0);
    expect(stateOf(repo)).toEqual(before);
  });

  test('on a detached HEAD', async () => {
    const repo = repositoryOf(START);
    const posting = post(repo, THREE);
    repo.git('checkout', '-q', '--detach');
    await expectLandsLikeGit(repo, posting);
    await undo(repo);
    expect(repo.head()).toBe(repo.git('rev-parse', 'main'));
  });

  test('by a three-way merge that follows a rename', () => {
    const repo = repositoryOf(START);
    const posting = post(repo, {
      One: { 'a.c': numbered('a', { 5: 'five' }) },
      Two: { 'a.c': numbered('a', { 5: 'five', 20: 'twenty' }) },
    });
    repo.commit('Move on', { 'a.c': null, 'z.c': numbered('a', { 3: 'three' }) });
    expect(take(repo, posting, '--no-3way').code).toBe(1);
    expect(expectLikeGit(repo, posting, [], ['-3'])).toContain('changed: Applied by a three-way merge.');
  });

  test.runIf(haveSshKeygen())('signed with an SSH key, as commit.gpgSign asks', async () => {
    const repo = repositoryOf(START);
    const posting = post(repo, THREE);
    useSshKey(repo);
    repo.git('config', 'commit.gpgSign', 'true');
    await expectLandsLikeGit(repo, posting);
    expect(repo.git('cat-file', 'commit', 'HEAD~2')).toContain('\ngpgsig -----BEGIN SSH');
  });

  test.runIf(haveGpg())('signed by gpg with -S, or not at all if it has no key', () => {
    const repo = repositoryOf(START);
    const { id, file } = post(repo, THREE);
    const env = gpgEnvironment();
    const signed = (more) =>
      repo.runApplique(['take', id, '--from', file, '-S'], { env: { ...env, ...more } });
    const before = stateOf(repo);
    expect(signed({ GIT_COMMITTER_NAME: 'No Key' }).stderr).toContain('"Change a" could not be signed');
    expect(stateOf(repo)).toEqual(before);
    expect(signed().code).toBe(0);
    expect(repo.runGit(['log', '--format=%G?'], { env }).stdout).toBe('G\nG\nG\nN\n');
  });
});

describe('take knows better than git am', () => {
  test('it merges a patch whose base blob only the patch before it made', async () => {
    const repo = repositoryOf(START);
    const posting = post(repo, {
      One: { 'a.c': numbered('a', { 5: 'five' }) },
      Two: { 'a.c': numbered('a', { 5: 'five', 20: 'twenty' }) },
    });
    repo.commit('Move on', { 'a.c': numbered('a', { 18: 'eighteen' }) });
    await land(repo, posting);
    expect(repo.read('a.c')).toBe(numbered('a', { 5: 'five', 18: 'eighteen', 20: 'twenty' }));
  });

  test.each([
    ['as sent', (mail) => mail],
    ['with its CRs lost', (mail) => mail.replaceAll('\r', '')],
    ['saved with CRLF', (mail) => mail.replace(/\r?\n/g, '\r\n')],
  ])('a patch to a CRLF file and an LF file gives their bytes: %s', (_, carry) => {
    const repo = repositoryOf({ dos: 'a\r\n\r\nb\r\nc', unix: 'a\nb\n' });
    const posting = post(repo, { Edit: { dos: 'a\r\n\r\nB\r\nC', unix: 'a\nB\n' } });
    expect(take(repo, { ...posting, ...saveMail(carry(posting.mail)) }).code).toBe(0);
    expect(repo.head()).toBe(posting.author.head());
  });

  test('it adds the trailers asked for, and --mbox gives git am the same commits', () => {
    const repo = repositoryOf(START);
    const posting = post(repo, THREE);
    const review = `From x Mon Sep 17 00:00:00 2001\nFrom: Rae <rae@example.org>\nSubject: Re: [PATCH 3/3] Change b\nMessage-Id: <r@example.org>\nIn-Reply-To: <${posting.ids[2]}>\n\nReviewed-by: Rae <rae@example.org>\nTested-by: Rae <rae@example.org>\nAcked-by: Bo <bo@example.org>\n`;
    const reviewed = { id: 'r@example.org', ...saveMail(posting.mail + review) };
    const options = [
      '-s',
      '--link=https://example.org/%s',
      '--pick',
      '1,3',
      '--drop-trailer=tested',
      '--accept-trailer=bo@',
    ];
    const expected = tipFromGit(repo, saveMail(take(repo, reviewed, '--mbox', ...options).stdout));
    const { stdout } = take(repo, reviewed, ...options);
    expect(repo.head()).toBe(expected);
    expect(repo.git('log', '--format=%s')).toBe('Change b\nChange a\nStart');
    const trailers = [
      'Reviewed-by: Rae <rae@example.org>',
      'Acked-by: Bo <bo@example.org>',
      `Link: https://example.org/${posting.ids[2]}`,
      'Signed-off-by: Mara Maintainer <mara@example.org>',
    ];
    expect(repo.git('log', '-1', '--format=%b').trim()).toBe(trailers.join('\n'));
    expect(stdout).toMatch(/changed: .*Reviewed-by: Rae/);
  });

  test('it makes no empty commit of a patch whose files are all excluded', () => {
    const repo = repositoryOf(START);
    expect(take(repo, post(repo, THREE), '--exclude=lib/*').stdout).toMatch(
      /left out +Change b\n +changed: Left out lib\/b.c/,
    );
    expect(repo.git('log', '--format=%s')).toBe('Add c\nChange a\nStart');
  });

  test('it leaves other edits alone, staged ones too, and lands over a file that was only touched', async () => {
    const repo = TestRepository.create({ ...START, other: 'other\n' });
    const posting = post(repo, THREE);
    repo.write({ notes: 'staged\n', added: 'added\n' });
    repo.git('add', 'notes', 'added');
    repo.write({ notes: 'and edited\n', other: null, stray: 'stray\n' });
    const before = repo.git('status', '--porcelain') + repo.git('diff', '--cached') + repo.git('diff');
    fs.utimesSync(repo.path('a.c'), 1, 1);
    await land(repo, posting);
    expect(repo.head()).toBe(posting.author.head());
    expect(repo.git('status', '--porcelain') + repo.git('diff', '--cached') + repo.git('diff')).toBe(before);
  });

  test('it lands the rest of a series of which a part is there, and none of it twice', () => {
    const repo = repositoryOf(START);
    const posting = post(repo, THREE);
    const earlier = repo.commit('Another title', THREE['Change a']);
    expect(take(repo, posting).stdout).toContain(`already there, as ${earlier.slice(0, 12)}`);
    expect(repo.git('log', '--format=%s')).toBe('Change b\nAdd c\nAnother title\nStart');
    expect(take(repo, posting)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('already applied'),
    });
  });

  test('--dry-run writes nothing at all, not even for a merge', () => {
    const repo = repositoryOf(START);
    const posting = post(repo, THREE);
    repo.commit('Near by', { 'a.c': numbered('a', { 3: 'three' }) });
    const listing = () => fs.readdirSync(`${repo.root}/.git`, { recursive: true }).sort();
    const before = listing();
    expect(take(repo, posting, '--dry-run')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/merges +Change a/),
    });
    expect(listing()).toEqual(before);
    expect(fs.existsSync(process.env.APPLIQUE_HOME)).toBe(false);
  });
});

describe('take refuses, and changes nothing', () => {
  const origin = repositoryOf(START);
  const posting = post(origin, THREE);

  const series = prepared(posting);

  async function expectRefusalOf(repo, refused, options, message) {
    const files = () => ['a.c', 'lib/b.c'].map((name) => fs.existsSync(repo.path(name)) && repo.read(name));
    const before = [stateOf(repo), files()];
    expect(await refusalOf(repo, refused, options)).toMatch(message);
    expect([stateOf(repo), files()]).toEqual(before);
  }

  function expectRefusal(repo, run, message) {
    const before = stateOf(repo);
    const { code, stdout, stderr } = run();
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toMatch(message);
    expect(stderr).toContain('\nhint: ');
    expect(stateOf(repo)).toEqual(before);
  }

  function diverge(repo, ...command) {
    repo.git('checkout', '-q', '-b', 'side');
    repo.commit('Side', { notes: 'side\n' });
    repo.git('checkout', '-q', 'main');
    repo.commit('Main', { notes: 'main\n' });
    repo.runGit(command);
  }

  test.each([
    [
      'an edit to a touched file',
      (repo) => repo.write({ 'a.c': `${START['a.c']}mine\n` }),
      /local changes to a.c/,
    ],
    [
      'a staged edit',
      (repo) => (repo.write({ 'a.c': 'mine\n' }), repo.git('add', 'a.c'), repo.write(START)),
      /local changes to a.c/,
    ],
    ['a deleted file', (repo) => repo.write({ 'a.c': null }), /local changes to a.c/],
    [
      'an edit that git was told to ignore',
      (repo) => (repo.git('update-index', '--assume-unchanged', 'a.c'), repo.write({ 'a.c': '' })),
      /a\.c/,
    ],
    ['an untracked file', (repo) => repo.write({ 'new/c.c': 'c\n' }), /Untracked .*new\/c.c/],
    [
      'an ignored file where a folder goes',
      (repo) => repo.write({ new: 'mine\n', '.gitignore': 'new\n' }),
      /Untracked .*: new\./,
    ],
    [
      'an untracked symlink on the way',
      (repo) => repo.write({ new: { link: scratchFolder() } }),
      /Untracked .*: new\./,
    ],
    [
      'an untracked folder where a file goes',
      (repo) => repo.write({ 'new/c.c/mine': 'mine\n' }),
      /Untracked .*c.c\/mine/,
    ],
    ['a merge', (repo) => diverge(repo, 'merge', 'side'), /git merge is in progress/],
    ['a rebase', (repo) => diverge(repo, 'rebase', 'side'), /git rebase is in progress/],
    [
      'a stopped am',
      (repo) => repo.runGit(['am', '--directory=none', posting.file]),
      /git am is in progress/,
    ],
    [
      'the lock of an `applique apply`',
      (repo) => repo.write({ '.git/index.lock': 'Held by `applique apply`.\n' }),
      /index.lock exists/,
    ],
    [
      'conflicts that `git stash pop` has left',
      (repo) => (diverge(repo, 'merge', 'side'), repo.write({ '.git/MERGE_HEAD': null })),
      /unresolved conflicts/,
    ],
    [
      'a bad apply.whitespace',
      (repo) => repo.git('config', 'apply.whitespace', 'x'),
      /whitespace option 'x'/,
    ],
    ['a held index.lock', (repo) => repo.write({ '.git/index.lock': '' }), /index.lock exists/],
  ])('at %s', async (_, arrange, message) => {
    const repo = origin.copy();
    arrange(repo);
    await expectRefusalOf(repo, series, {}, message);
  });

  test.each([
    [{ newBranch: 'main' }, /'main' already exists/],
    [{ newBranch: 'a..b' }, /not a valid branch name/],
    [{ base: 'nowhere' }, /'nowhere' is not a commit/],
    [{ whitespace: 'error' }, /whitespace errors in 1 line/],
  ])('with %j', async (options, message) => expectRefusalOf(origin, series, options, message));

  test('a patch whose author is not known', async () => {
    const patches = series.patches.map((patch) => ({ ...patch, author: { name: 'Ada', email: '' } }));
    await expectRefusalOf(origin, { ...series, patches }, {}, /author of patch 1/);
  });

  test('a conflict, showing the lines that were expected beside those that are there', () => {
    const repo = origin.copy();
    repo.commit('Clash', { 'lib/b.c': numbered('b', { 20: 'XX' }) });
    expectRefusal(
      repo,
      () => take(repo, posting),
      /Hunk 1 of lib\/b.c[^]* 20 b 20 +! +20 XX[^]*Patch 3, "Change b"/,
    );
  });

  test('an incomplete series', () => {
    const part = saveMail(posting.mail.slice(0, posting.mail.lastIndexOf('\nFrom ') + 1));
    expectRefusal(origin, () => take(origin, { ...posting, ...part }), /patch 3 is missing/);
  });

  test.each(['../out', '.git/hooks/post-applypatch', '.GIT/config', 'link/out'])(
    'the path %s',
    async (name) => {
      const repo = repositoryOf({ ...START, link: { link: '..' } });
      const patches = series.patches.map((one) => ({
        ...one,
        patch: one.patch.replaceAll('new/c.c', name),
      }));
      await expectRefusalOf(repo, { ...series, patches }, {}, /is refused/);
    },
  );

  test('without an identity, without git, or with an old git', () => {
    const run = (env) => () => origin.runApplique(['take', posting.id, '--from', posting.file], { env });
    expectRefusal(origin, run({ GIT_COMMITTER_NAME: '' }), /identity unknown[^]*user.name/);
    const bin = scratchFolder();
    expectRefusal(origin, run({ PATH: bin }), /Git could not be started/);
    const script = `[ "$1" = version ] && echo git version 2.34.1 && exit; PATH='${process.env.PATH}' exec git "$@"`;
    fs.writeFileSync(`${bin}/git`, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    expectRefusal(origin, run({ PATH: bin }), /Git 2.34.1 is too old/);
  });

  test('and so does undo, where it would drop an edit or a commit', async () => {
    const repo = origin.copy();
    async function expectNoUndo(message) {
      const before = stateOf(repo);
      await expect(undo(repo)).rejects.toThrow(message);
      expect(stateOf(repo)).toEqual(before);
    }
    await expectNoUndo(/no landing to undo/);
    await land(repo, posting);
    repo.write({ 'new/c.c': 'mine\n' });
    await expectNoUndo(/local changes to new\/c.c/);
    repo.commit('Mine');
    expectRefusal(repo, () => repo.runApplique(['undo']), /would drop 1 later commit on main/);
    repo.git('reset', '-q', '--hard', 'HEAD~2');
    await expectNoUndo(/main has been rewritten/);
  });
});
