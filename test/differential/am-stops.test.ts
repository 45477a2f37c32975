import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mailsFor, numbered, startingPoint, Twins } from '../support/am-twins';
import { TestRepository } from '../support/repository';

const start = startingPoint();
const [one, two, empty, three] = mailsFor(start, {
  "Ada's first!": { g: numbered({ 1: 'g', 3: 'three' }) },
  Two: { f: numbered({ 10: 'theirs' }), added: 'added\n' },
  Empty: {},
  Three: { 'dir/h': numbered({ 1: 'h', 3: 'three' }) },
});
const input = one + two + three;

function drifted(files) {
  const repository = start.copy();
  repository.commit('Drift', files);
  return repository;
}

const conflicting = drifted({ f: numbered({ 10: 'ours' }) });
const nearby = drifted({ f: numbered({ 8: 'ours' }) });

function stopped(args = '') {
  const both = new Twins(conflicting);
  both.am(args, 128, { input });
  return both;
}

const resolve = (both) => both.write({ f: 'resolved\n' }).git('add', 'f');

describe('a stop', () => {
  test('is kept with every option, refuses new mail, and shows its patch', () => {
    const both = stopped(
      "-s -k -m -c --quoted-cr=nowarn --no-rerere-autoupdate --whitespace=fix -p1 --exclude=a'b!",
    );
    both.am('', 128, { input });
    both.am('--show-current-patch', 0);
    both.am('--show-current-patch=diff', 0);
    both.am('--continue', 128);
    resolve(both).am('--continue', 0);
  });

  test('can be carried on by git', () => {
    resolve(stopped('-s')).am('--continue', 0, { byGit: true });
  });

  test('that git made can be carried on, with a sign-off for that patch alone', () => {
    const both = new Twins(conflicting);
    both.am('-3', 128, { input, byGit: true });
    both.am('--continue', 128);
    resolve(both).am('--resolved --signoff -q', 0);
  });

  test.each(['--skip', '--abort', '--quit'])('ends with %s, which keeps unrelated edits', (way) => {
    stopped('-3').write({ 'dir/other': 'untracked\n' }).am(way, 0);
  });

  test('is not rewound once the user has committed', () => {
    resolve(stopped()).git('commit', '-qm', 'Mine').am('--abort', 0);
  });

  test('is not aborted over an edit', () => {
    stopped().write({ g: 'precious\n' }).am('--abort', 128);
  });

  test('uses the author and message as the user has edited them', () => {
    const script =
      "GIT_AUTHOR_NAME='O'\\''Neil'\nGIT_AUTHOR_EMAIL='o@example.org'\nGIT_AUTHOR_DATE='@1767603600 +0200'\n";
    const files = {
      '.git/rebase-apply/author-script': script,
      '.git/rebase-apply/final-commit': 'Mine\n\n\n',
    };
    resolve(stopped())
      .write({ ...files, '.git/rebase-apply/0003': null })
      .am('--continue', 0);
  });

  test('is not carried on from files that an edit has spoilt', () => {
    const both = resolve(stopped());
    for (const script of ["GIT_AUTHOR_NAME='O'Neil'\n", "GIT_AUTHOR_NAME='O'\nGIT_AUTHOR_MAIL='o'\n"])
      both.write({ '.git/rebase-apply/author-script': script }).am('--continue', 128);
    both
      .write({ '.git/rebase-apply/apply-opt': '-p1\n', '.git/rebase-apply/author-script': null })
      .am('--skip', 128);
  });

  test('under -i shows the resolution as the patch', () => {
    resolve(stopped()).am('-i --continue', 0, { input: 'v\na\n', env: { GIT_PAGER: 'cat' } });
  });

  test('of a rebase shows its commit', () => {
    const both = new Twins(conflicting).git('switch', '-qc', 'other', 'HEAD^').write({ f: 'other\n' });
    both.git('commit', '-qam', 'Other').both((one) => one.runGit(['rebase', '--apply', 'main']));
    both.am('--show-current-patch', 0);
  });

  test('at a mail with no patch takes --allow-empty', () => {
    const both = new Twins(start);
    both.am('', 128, { input: empty + one });
    both.am('--continue', 128);
    both.am('--allow-empty', 0);
  });

  test('gives no advice when told not to', () => {
    new Twins(start).git('config', 'advice.amWorkDir', 'false').am('', 128, { input: one + one });
  });

  test('must exist to be resumed, and a stray folder is only removed', () => {
    const both = new Twins(start);
    both.am('--continue', 128);
    both.write({ '.git/rebase-apply/x': '' }).am('', 128, { input });
    both.am('--abort', 0);
  });
});

describe("the user's work is in the way", () => {
  test('a staged change stops am at once, and --abort keeps it', () => {
    const both = new Twins(start).write({ x: 'x\n', y: 'y\n' }).git('add', '.');
    both.am('', 128, { input });
    both.am('--continue', 128);
    both.am('--abort', 0);
  });

  test.each(
    Object.entries({
      'an edit': { f: 'edited\n' },
      'an untracked file': { added: 'mine\n' },
      'an ignored file': { added: 'mine\n', '.git/info/exclude': 'added\n' },
    }),
  )('%s stops am at the patch that touches it', (_, files) => {
    return new Twins(start).write(files).amInProcess('', 128, { input });
  });

  test('even when a later patch undoes the change', () => {
    const there = mailsFor(start, {
      There: { f: 'x\n', added: 'x\n' },
      Back: { f: numbered(), added: null },
    }).join('');
    new Twins(start).write({ f: 'edited\n' }).am('', 128, { input: there });
    new Twins(start).write({ added: 'mine\n' }).am('', 128, { input: there });
  });

  test('an ignored folder where a file is to go is kept', () => {
    const repository = start.copy();
    repository.write({ 'added/x': 'mine\n', '.git/info/exclude': 'added\n' });
    expect(repository.runApplique(['am'], { input }).stdout).toContain('Patch failed at 0002');
    expect(repository.read('added/x')).toBe('mine\n');
  });

  test('a deleted file is not in the way', () => {
    new Twins(start).write({ f: null }).am('', 0, { input });
  });
});

describe('--3way', () => {
  test.each(['-3', '-3 -q'])('am %s merges a patch whose context has changed', (args) => {
    new Twins(nearby).am(args, 0, { input });
  });

  test('follows a rename, and is switched on by am.threeWay', () => {
    const both = new Twins(drifted({ f: null, renamed: numbered() })).git('config', 'am.threeWay', 'true');
    both.am('--no-3way', 128, { input: two });
    both.git('am', '--abort').am('', 0, { input });
  });

  test('passes over a patch that is there already', () => {
    new Twins(start).am('-3', 0, { input: one + one + two });
  });

  test('marks a conflict in the configured style', () => {
    new Twins(conflicting).git('config', 'merge.conflictStyle', 'diff3').am('-3', 128, { input });
  });

  test.each(
    Object.entries({
      'lacks the blobs': two.replace(/index [0-9a-f]+\.\.(\w+ 100644)/, 'index 1234567..$1'),
      'was edited by hand': two.replace('\n 9\n', '\n nine\n'),
    }),
  )('says so when the patch %s', (_, bad) => void new Twins(conflicting).am('-3', 128, { input: bad }));

  test('on an unborn branch can be skipped', () => {
    const both = new Twins(start).git('switch', '-q', '--orphan', 'new');
    both.am('-3', 128, { input: two });
    both.am('--skip', 0);
  });

  test('records a resolution for rerere, and reuses it', () => {
    const both = new Twins(conflicting).git('config', 'rerere.enabled', 'true');
    both.am('-3', 128, { input: two });
    resolve(both).am('--continue', 0);
    both.git('reset', '-q', '--hard', 'HEAD^').am('-3 --rerere-autoupdate', 128, { input: two });
  });
});

test('random series on drifted bases end as with git, however each stop is left', () => {
  const content = fc
    .dictionary(fc.constantFrom('2', '5', '9', '16'), fc.constantFrom('x', 'y ', ''))
    .map(numbered);
  const file = fc.oneof(
    { arbitrary: content, weight: 5 },
    fc.constantFrom(null, { link: 'a' }, { executable: numbered() }),
  );
  const edit = fc.dictionary(fc.constantFrom('a', 'b', 'd/c', 'e'), file, { minKeys: 1, maxKeys: 2 });
  const options = fc.subarray(['-3', '--whitespace=fix', '-C1', '--empty=keep', '-s']);
  const ways = fc.array(fc.constantFrom('--skip', '--continue', '--abort'), { maxLength: 2 });
  const base = TestRepository.create({ a: numbered(), b: numbered({ 1: 'b' }), 'd/c': numbered({ 1: 'c' }) });
  fc.assert(
    fc.property(
      fc.array(edit, { minLength: 2, maxLength: 5 }),
      edit,
      options,
      ways,
      (edits, drift, args, next) => {
        const mails = mailsFor(
          base,
          Object.fromEntries(edits.map((files, index) => [`Edit ${index}`, files])),
        );
        const repository = base.copy();
        repository.commit('Drift', drift);
        const both = new Twins(repository);
        let { code } = both.am(args, null, { input: mails.join('') });
        for (const way of next) {
          if (code !== 0) ({ code } = (way === '--continue' ? both.git('add', '-A') : both).am(way, null));
        }
      },
    ),
    { numRuns: Number(process.env.APPLIQUE_TEST_RUNS ?? 5), endOnFailure: true },
  );
});
