// A small history with something of everything that format-patch treats specially.
import { TestRepository } from './repository';

const numbered = (count, word) =>
  Array.from({ length: count }, (_, index) => `${word} line ${index}\n`).join('');
const program = `int one(void)\n{\n${numbered(12, '\tone')}}\n\nint two(void)\n{\n${numbered(12, '\ttwo')}}\n`;
const LONG_PATH = `sub/${'a-rather-long-folder/'.repeat(4)}file.txt`;

function firstRevision(repository) {
  repository.git('checkout', '-q', '-b', 'v1', 'start');
  repository.commit('Change both functions\n\nAn early try.', {
    'code.c': program.replace('one line 3', 'first'),
  });
  repository.git('notes', 'add', '-m', 'An old note');
  repository.commit('Add a picture', { 'picture.bin': '\0\x01\x02old' });
}

function topic(repository) {
  repository.git('checkout', '-q', '-b', 'topic', 'start');
  const changed = program
    .replace('one line 3', 'first')
    .replace('one line 11', 'more')
    .replace('two line 9', 'x');
  repository.commit('Change both functions\n\nThey were wrong.\nFrom now on they are not.\n>From here too.', {
    'code.c': changed,
  });
  repository.git('notes', 'add', '-m', 'A note\n\nof two paragraphs');
  repository.git('notes', '--ref=review', 'add', '-m', 'Geprüft');
  repository.commit(
    'Füge ein Bild hinzu, und schreibe dazu einen recht langen Betreff, der umbrochen wird',
    {
      'picture.bin': '\0\x01\x02new',
      'sub/f\xc3\xbcr.txt': 'one\r\ntwo\r\n',
      [LONG_PATH]: numbered(90, 'deep'),
    },
    '--author=Zoë Q. Ürlich <zoe@example.org>',
  );
  repository.commit('Share a fix', { 'shared.txt': 'fixed\n' }, '--author=Old Name <old@example.org>');
  repository.commit('Change nothing');
  repository.commit(
    '[tag] Move and copy...\nin two lines\n\nSigned-off-by: Mara Maintainer <mara@example.org>',
    {
      'moved.txt': null,
      'sub/moved.txt': `${numbered(20, 'moved')}end\n`,
      'copy.c': changed,
      'run.sh': { executable: 'echo\n' },
      'rewritten.txt': numbered(60, 'entirely other'),
      link: { link: 'code.c' },
    },
  );
  repository.commit(
    'Adjust blanks',
    { 'sub/blanks.txt': 'a  b \n\n\nc' },
    '--author=Last, First <lf@example.org>',
  );
  repository.git('notes', 'add', '-m', 'The last note');
}

/** `topic` is checked out and tracks `main`; it, `v1` and `main` grow from the tag `start`; `merged` joins two. */
export function formatHistory(initOptions = []) {
  const repository = TestRepository.create(
    {
      'code.c': program,
      'moved.txt': numbered(20, 'moved'),
      'rewritten.txt': numbered(60, 'old'),
      'run.sh': 'echo\n',
      'sub/blanks.txt': 'a b\n\nc\n',
      '.mailmap': 'New Name <new@example.org> <old@example.org>\n',
      'signature.txt': 'Mara\nof the project',
      'order.txt': 'sub/*\n*.sh\n',
    },
    initOptions,
  );
  repository.git('tag', '-a', '-m', 'The start', 'start');
  repository.commit('Take the shared fix', { 'shared.txt': 'fixed\n' });
  repository.commit('Move on', { 'main.txt': 'main\n' });
  firstRevision(repository);
  topic(repository);
  repository.git('checkout', '-q', '-b', 'merged');
  repository.git('merge', '-q', '--no-edit', 'main');
  repository.commit('Follow the merge', { 'main.txt': 'merged\n' });
  repository.git('checkout', '-q', 'topic');
  repository.git('branch', '-q', '--set-upstream-to=main');
  repository.git(
    'config',
    'branch.topic.description',
    'Tidy the functions\nand more\n\nThe body.  \n\nÜber.\n',
  );
  return repository;
}
