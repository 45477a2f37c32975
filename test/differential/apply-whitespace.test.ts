import { describe, test } from 'vitest';
import { creation, edit, plainFolder } from '../support/apply';
import { expectAsGit } from '../support/apply-expect';
import { TestRepository } from '../support/repository';

const MESSY = [
  'trailing ',
  ' \tspace before tab',
  '         spaces',
  '\ttab',
  '\t \t both\t',
  'cr\r',
  'space cr \r',
  '    four',
  ' ',
  'end',
  '',
  ' ',
];
const messy = creation('f', MESSY);

function configured(config, files = {}) {
  const repository = TestRepository.create();
  repository.write(files);
  for (const [key, value] of Object.entries(config)) repository.git('config', key, value);
  return repository;
}

describe('whitespace errors', () => {
  test.each([
    [0, 'nowarn'],
    [0, 'warn'],
    [0, 'fix'],
    [0, 'strip'],
    [128, 'error'],
    [128, 'error-all'],
  ])('give exit code %i under %s', async (code, action) => {
    await expectAsGit(code, plainFolder({}), [`--whitespace=${action}`], messy);
    await expectAsGit(code, configured({ 'apply.whitespace': action }), ['--check'], messy);
  });

  test.each([
    '-trailing-space',
    '-blank-at-eol',
    '-blank-at-eof',
    '-space-before-tab',
    'indent-with-non-tab',
    'tab-in-indent',
    'cr-at-eol',
    'indent-with-non-tab,tabwidth=4',
    'tab-in-indent, tabwidth=3,-space',
    'indent,-trailing,tabwidth=99',
  ])('follow core.whitespace=%s', async (rule) => {
    const repository = configured({ 'core.whitespace': rule });
    await expectAsGit(0, repository, ['--whitespace=fix'], messy);
    await expectAsGit(128, repository, ['--whitespace=error-all'], messy);
  });

  test.each(['whitespace', '-whitespace', 'whitespace=tab-in-indent,-blank-at-eol', '!whitespace'])(
    'follow the attribute %s',
    (attribute) =>
      expectAsGit(
        0,
        configured({ 'core.whitespace': 'cr-at-eol,tabwidth=4' }, { '.gitattributes': `f ${attribute}\n` }),
        ['--whitespace=fix'],
        messy,
      ),
  );

  test('are not looked for in excluded paths', () =>
    expectAsGit(0, plainFolder({}), ['--whitespace=error', '--exclude=f'], messy + creation('g')));

  test('are those of the removed lines in reverse', () =>
    expectAsGit(0, plainFolder({ f: 'new \n' }), ['-R'], edit('f', '@@ -1 +1 @@\n-old\t\n+new \n')));

  test('include a blank line at the end, found only when applying', () =>
    expectAsGit(128, plainFolder({ f: 'a\n' }), ['--whitespace=error'], edit('f', '@@ -1 +1,2 @@\n a\n+\n')));

  test('are fixed in every line once a blank line at the end was reported', () =>
    expectAsGit(
      0,
      plainFolder({ f: 'a\n\r\n' }),
      ['--whitespace=fix', '--allow-overlap'],
      edit('f', '@@ -2,0 +3 @@\n+\n@@ -2 +2 @@\n-\r\n+\r\n\\ No newline at end of file\n'),
    ));

  test('do not include CR in a file that has CRLF', () =>
    expectAsGit(
      0,
      plainFolder({ f: 'a\r\n' }),
      ['--whitespace=error'],
      edit('f', '@@ -1 +1,2 @@\n a\r\n+b\r\n'),
    ));

  test('that were fixed still match the context of a later patch', () =>
    expectAsGit(
      0,
      plainFolder({}),
      ['--whitespace=fix'],
      creation('f', ['a ', 'b', '', '']) + edit('f', '@@ -1,4 +1,5 @@\n a \n b\n \n \n+c\n'),
    ));

  test('stop the run when the configured action is unknown', () =>
    expectAsGit(128, configured({ 'apply.whitespace': 'loud' }), [], messy));
});

describe('ignoring whitespace', () => {
  const files = { f: 'if  (a)\n\tb;\r\nend\n' };
  const input = edit('f', '@@ -1,3 +1,3 @@\n if (a)\n-  b;\n+  c;\n end\n');

  test('keeps the context as the file has it', () =>
    expectAsGit(0, plainFolder(files), ['--ignore-whitespace'], input));

  test('does not match whitespace with none', () =>
    expectAsGit(1, plainFolder({ f: 'if(a)\n\tb;\nend\n' }), ['--ignore-space-change'], input));

  test('is configured by apply.ignoreWhitespace, and switched off by the option', async () => {
    const repository = configured({ 'apply.ignoreWhitespace': 'change' }, files);
    await expectAsGit(0, repository, [], input);
    await expectAsGit(1, repository, ['--no-ignore-whitespace'], input);
  });
});
