// Each row of docs/differences-format-patch.md. When one of these fails, take its row out.
import { beforeAll, describe, expect, test } from 'vitest';
import { formatHistory } from '../support/format-history';
import { formatBothWays } from '../support/format-oracle';
import { appliqueBin, have, findProgram, run } from '../support/programs';
import { TestRepository } from '../support/repository';

describe('format-patch still differs from git', () => {
  let repository;
  beforeAll(() => {
    repository = formatHistory();
  });
  const both = (args, options = {}) => formatBothWays(repository.root, args, options);

  test.each(['--graph', '--pretty=fuller', '--expand-tabs', '--stdin', '--reflog'])(
    'in refusing %s',
    async (option) => {
      const { git, ours } = await both(['--stdout', '-1', option]);
      expect([git.code, ours.code, ours.stderr]).toEqual([0, 128, `fatal: ${option} is not supported\n`]);
    },
  );

  test('in walking from a lone revision under --no-walk', async () => {
    const { git, ours } = await both(['--no-walk', 'HEAD~2']);
    expect([git, ours].map(({ files }) => Object.keys(files).length)).toEqual([1, 2]);
  });

  test.each([
    [['-g', 'HEAD~1'], 128],
    [['--range-diff=HEAD..HEAD', '-1'], 129],
  ])('in failing on %j', async (args, code) => {
    const { git, ours } = await both(['--stdout', ...args]);
    expect([git.code, ours.code]).toEqual([0, code]);
  });

  test('in leaving no file or directory behind when it fails', async () => {
    const { git, ours } = await both(['-1', '-o', 'out', '--base=absent']);
    expect([git.files, ours.files]).toEqual([{ 'out/': '' }, {}]);
  });

  test.each([
    ['a bad setting', ['-1'], { config: ['format.to'] }],
    ['a bad --thread', ['-1', '--thread=sideways'], {}],
    ['a missing identity', ['-1', '-s'], { env: { GIT_COMMITTER_NAME: '' } }],
  ])('in its words for %s, though not in the exit code', async (_, args, options) => {
    const { git, ours } = await both(args, options);
    expect(ours.code).toBe(git.code);
    expect(ours.stderr).not.toBe(git.stderr);
  });

  test.each([
    ['turns a file into a symlink', { file: { link: 'target' } }],
    ['only renames a binary file', { binary: null, renamed: '\0\x01' }],
  ])('in the id of a prerequisite that %s', async (_, change) => {
    const own = TestRepository.create({ file: 'text\n', binary: '\0\x01' });
    own.commit('Prepare', change);
    own.commit('Add', { added: 'new\n' });
    const { git, ours } = await formatBothWays(own.root, ['--stdout', '-1', '--base=HEAD~2']);
    const [theirs, mine] = [git, ours].map(({ stdout }) => /prerequisite-patch-id: (\w+)/.exec(stdout)[1]);
    expect(mine).not.toBe(theirs);
  });

  test.runIf(have('sh', findProgram('sh')))('in replacing bytes of an argument that are not UTF-8', () => {
    const script = `"$@" format-patch --stdout -1 --signature="$(printf 'caf\\351')"`;
    const ending = (...program) =>
      run('sh', ['-c', script, 'sh', ...program], { cwd: repository.root }).stdout.split('-- \n')[1];
    expect([ending('git'), ending(process.execPath, appliqueBin)]).toEqual([
      'caf\xe9\n\n',
      'caf\xef\xbf\xbd\n\n',
    ]);
  });
});
