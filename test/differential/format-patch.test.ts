// Each case is a command line. `+key=value` is a setting, `$NAME=value` a variable and `@folder` where it runs.
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { formatHistory } from '../support/format-history';
import { formatBothWays } from '../support/format-oracle';
import { TestRepository } from '../support/repository';

async function compare({ root }, line, code = 0) {
  const words = line.match(/(?:[^ "]|"[^"]*")+/g).map((word) => word.replaceAll('"', ''));
  const marked = (mark) => words.filter((word) => word[0] === mark).map((word) => word.slice(1));
  const { git, ours } = await formatBothWays(
    path.join(root, ...marked('@')),
    words.filter((word) => !/^[+$@]/.test(word)),
    { config: marked('+'), env: Object.fromEntries(marked('$').map((word) => word.split('='))) },
  );
  expect(git.code).toBe(code);
  expect(ours).toEqual(git);
}

const SAME = {
  'choosing commits': [
    'start',
    '--stdout',
    '--root --stdout -z --count --end-of-options v1',
    '-3 v1 --stdout',
    '^main --stdout',
    'main...topic --stdout --cover-letter',
    'start..merged --stdout --cover-letter --topo-order',
    'topic^! --stdout --cover-letter',
    '--all --not start --stdout -p',
    'main --ignore-if-in-upstream --stdout --cover-letter',
    'start --always --stdout',
    'start --author=Zo --reverse --max-count 4 --skip=0 --stdout',
    'start code.c --stdout',
    'start --stdout --cover-letter -- sub :!sub/moved.txt',
    'start --stdout --full-diff -- code.c',
    '@sub start . --cover-letter -o out',
    '@sub start --relative --stdout',
    '@.git -1 --stdout',
  ],
  diffs: [
    'start --stdout -C -C -B -U1 --stat=50 --cover-letter',
    'start --stdout -M90 -l1 -D --binary --no-binary',
    'start --stdout -p -wU0 --ignore-blank-lines',
    'start --stdout --stat',
    'start --stdout --stat=0,20,2 --cover-letter',
    'start --stdout --numstat --shortstat --dirstat=files --raw --cover-letter',
    'start --stdout --compact-summary --summary --full-index',
    'start --stdout --no-patch -a --abbrev=10 --no-renames',
    'start --stdout -W --histogram --output-indicator-new=> --src-prefix x/ --dst-prefix=y/ -I deep',
    'start --diff-filter=A',
    'start --stdout --color --cover-letter --range-diff=v1 --interdiff=v1',
    '-1 --stdout --line-prefix=| --thread --notes --cover-letter --interdiff=v1 --range-diff=v1',
    'start --stdout +diff.renames=copies +diff.context=1 +diff.interHunkContext=9 +diff.algorithm=patience',
    'start --stdout +diff.renames=false +diff.noprefix +core.quotePath=false +diff.suppressBlankEmpty',
    '@sub start --stdout +diff.relative +diff.orderFile=order.txt --cover-letter',
    'start --stdout +color.ui=always +diff.statGraphWidth=5 +format.pretty=oneline +log.showRoot=false',
  ],
  files: [
    '-2 -o out/deep/ --numbered-files --cover-letter --start-number=7',
    '-2 -q --suffix=.txt --zero-commit',
    '-1 --suffix= --filename-max-length=15 -v3 --cover-letter',
    '-1 -v 4rev2/../x --filename-max-length=3',
    '@sub -1 +format.outputDirectory=out +format.suffix=.ü +format.filenameMaxLength=20',
    '@sub -3 --output f.mbox --cover-letter +format.outputDirectory=out',
    'HEAD -o made',
    '-2 --progress $GIT_PROGRESS_DELAY=0',
  ],
  subjects: [
    '-1 --stdout -n --rfc -v2',
    '-2 --stdout -N --cover-letter "--subject-prefix=PATCH net"',
    '-2 --stdout --start-number 99 --subject-prefix=',
    '-2 --stdout --start-number=0 --cover-letter',
    'start --stdout -k +format.numbered=true +format.subjectPrefix=X',
    '-2 --stdout +format.numbered=false +format.subjectPrefix=CHANGE',
    '-1 --stdout +format.numbered +format.numbered=auto',
  ],
  headers: [
    'start --stdout --thread',
    'start --stdout --thread=deep --cover-letter "--in-reply-to= <a@example.org>"',
    '-2 --stdout --thread=shallow --cover-letter --in-reply-to=a@example.org',
    '-2 --stdout --thread --cover-letter --in-reply-to=a@example.org --start-number=4',
    '-2 --stdout +format.thread=deep --in-reply-to=a@example.org',
    '-2 --stdout +format.thread --no-thread --in-reply-to=a@example.org',
    '-1 --stdout --thread --cover-letter $GIT_COMMITTER_NAME=',
    '-1 --stdout "+format.headers=To: a\n" +format.to=b "+format.headers=cc: c" +format.cc=d "--add-header=X: 1" --to=Zoë',
    '-1 --stdout +format.to=a +format.cc=b --no-to --to=c --no-cc',
    '-1 --stdout +format.to=a +format.headers=X:y --no-add-header',
    'start --stdout --from --cover-letter',
    'start --stdout "+format.from=Ada Author <ada@example.org>" +format.forceInBodyFrom',
    '-1 --stdout +format.from --no-from --force-in-body-from',
    'start --stdout +format.encodeEmailHeaders=false',
    'start --stdout +i18n.logOutputEncoding=ISO-8859-1 --notes=review --cover-letter',
    'start --stdout +i18n.commitEncoding=ISO-8859-1 --encoding=none',
  ],
  bodies: [
    'start --stdout -s $GIT_COMMITTER_NAME=Mära',
    'start --stdout +format.signOff --pretty=mboxrd',
    'start --attach -s --notes --base=start --to=a',
    'start --inline=edge --numbered-files --from --cover-letter',
    '-1 --stdout +format.attach -p',
    '-1 --stdout +format.attach=edge --no-attach',
    '-1 --stdout "--signature=one\ntwo\n" --signature-file=signature.txt',
    '@sub -1 --stdout +format.signatureFile=signature.txt',
    '@sub -1 --stdout --signature-file=../signature.txt',
    '-1 --stdout +format.signature=mine --no-signature --cover-letter',
    '-1 --stdout +format.signature=mine --signature-file=signature.txt',
    'start --stdout --notes --notes=review --notes=absent',
    'start --stdout +format.notes +format.notes=false +format.notes=review -p',
    '-1 --stdout +format.notes --no-notes',
  ],
  'the base': [
    '-1 --stdout --base=start',
    '-2 merged --stdout --base=start --cover-letter',
    '-3 --stdout +format.useAutoBase +diff.renames=false',
    '-1 --stdout +format.useAutoBase --no-base',
    '-1 main~1 --stdout +format.useAutoBase=whenAble',
  ],
  'cover letters': [
    'start.. --stdout --cover-letter --cover-from-description=subject',
    '-2 topic --stdout +format.coverLetter=auto +format.coverFromDescription=auto',
    '-1 --stdout +format.coverLetter=auto',
    '-2 --stdout +format.coverLetter --cover-from-description=none',
    '-2 topic~0 --stdout --cover-letter',
    'start --stdout --cover-letter -v2 --range-diff=v1 --interdiff=v1 -U1',
    'start --stdout --cover-letter -v2.1 --range-diff=start..v1 --creation-factor=100 --notes=review',
    '--root v1 --stdout --cover-letter --range-diff=main',
    '-1 --stdout --range-diff=v1 --interdiff=v1 --notes -v1',
  ],
};

const REFUSED = [
  ['absent', 128],
  ['-1 --nonsense', 128],
  ['-1x', 128],
  ['-1 --name-only', 128],
  ['-1 --cover-letter --suffix=/x', 128],
  ['-1 -k -n', 128],
  ['-1 -k --rfc', 128],
  ['-1 --stdout -o out', 128],
  ['-1 -o one -o two', 128],
  ['-1 -o code.c', 128],
  ['@sub -1 -o blanks.txt/out', 128],
  ['@sub -1 --signature-file=absent', 128],
  ['-1 --from=nobody', 128],
  ['-1 --in-reply-to=<>', 128],
  ['-1 --cover-from-description=all', 128],
  ['-1 +format.headers', 128],
  ['-1 +format.thread=sideways', 128],
  ['-2 --interdiff=v1', 128],
  ['-1 --creation-factor=3', 128],
  ['--root v1 --cover-letter --range-diff=start..main', 128],
  ['-1 --base=absent', 128],
  ['-2 --base=main', 128],
  ['-2 --base=HEAD~1', 128],
  ['main topic --ignore-if-in-upstream', 128],
  ['-1 --ignore-if-in-upstream', 128],
  ['-1 --start-number=x', 129],
  ['-1 --interdiff=absent', 129],
  ['-1 --diff-algorithm=x', 129],
  ['-1 --to', 129],
];

describe('format-patch agrees with git', () => {
  let repository;
  beforeAll(() => {
    repository = formatHistory();
  });

  describe.each(Object.entries(SAME))('on %s', (_, lines) => {
    test.for(lines)('%j', (line) => compare(repository, line));
  });

  test.for(REFUSED)('in refusing %j', ([line, code]) => compare(repository, line, code));

  test('in a linked work tree, a bare repository and a shallow clone', async () => {
    const own = repository.copy();
    own.git('worktree', 'add', '-q', 'linked', 'v1');
    own.git('clone', '-q', '--bare', '.', 'bare.git');
    own.git('clone', '-q', '--depth=2', '--no-local', '.', 'shallow');
    await compare(own, '@linked/sub start --cover-letter');
    await compare(own, '@bare.git start --cover-letter');
    await compare(own, '@shallow --root --cover-letter');
  });

  test('with SHA-256', async () => {
    await compare(
      formatHistory(['--object-format=sha256']),
      '-1 --base=start --zero-commit --thread --cover-letter',
    );
  });

  test('where a word names both a branch and a file, on a detached HEAD', async () => {
    const own = repository.copy();
    own.git('branch', 'code.c', 'main');
    own.git('checkout', '-q', '--detach');
    await compare(own, 'code.c', 128);
    await compare(own, '--cover-letter code.c --');
    await compare(own, '-1 --base=auto', 128);
  });

  test('in wanting an address for a Message-ID', async () => {
    const options = { config: ['user.useConfigOnly'], env: { GIT_COMMITTER_EMAIL: undefined } };
    const { git, ours } = await formatBothWays(repository.root, ['-1', '--stdout', '--thread'], options);
    expect(ours).toEqual({ ...git, code: 128 });
  });

  test('before the first commit', async () => {
    await compare(TestRepository.create(), '--stdout', 128);
  });
});
