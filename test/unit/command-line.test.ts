import { format, resolveConfig } from 'prettier';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { optionSyntax } from '../../electron/cli/command';
import { commandList } from '../../electron/cli/command-list';
import { appliqueBin, runApplique } from '../support/programs';
import { TestRepository } from '../support/repository';

const cell = (text) => text.replace(/[|<*_\\]/g, '\\$&');

async function section([name, { summary, load }]) {
  const { usage, options } = (await load()).command;
  const rows = Object.entries(options)
    .filter(([, { help }]) => help !== null)
    .map(
      ([key, option]) =>
        `| \`${optionSyntax(key, option).replaceAll('|', '\\|')}\` | ${cell(option.help)} |\n`,
    );
  const forms = usage.map((form) => `applique ${form}\n`).join('');
  return `## ${name}\n\n${summary}.\n\n\`\`\`\n${forms}\`\`\`\n\n${rows.length > 0 ? `| Option | Does |\n| - | - |\n${rows.join('')}\n` : ''}`;
}

test('docs/options.md is what the option tables say (rewrite it with `npx vitest run -u command-line`)', async () => {
  const sections = await Promise.all(Object.entries(commandList).map(section));
  const page = `# Options\n\nMade from the tables that give each command its parser and its \`--help\`. See also [the command line](command-line.md).\n\n${sections.join('')}`;
  const style = { ...(await resolveConfig(import.meta.filename)), parser: 'markdown' };
  await expect(await format(page, style)).toMatchFileSnapshot('../../docs/options.md');
});

test.each(Object.keys(commandList))('%s has --help', (name) => {
  expect(runApplique([name, '--help'])).toMatchObject({
    code: 0,
    stderr: '',
    stdout: expect.stringMatching(/^usage: applique /),
  });
});

test('a mistyped command or option is named on stderr', () => {
  expect(runApplique(['seires'])).toMatchObject({
    code: 129,
    stdout: '',
    stderr: expect.stringContaining("'seires'"),
  });
  expect(runApplique(['series', '--jsno'])).toMatchObject({
    code: 129,
    stdout: '',
    stderr: expect.stringContaining('jsno'),
  });
});

test('a reader that closes the pipe early gets no stack trace', async () => {
  const repository = TestRepository.create({ big: 'line\n'.repeat(100_000) });
  const child = spawn(process.execPath, [appliqueBin, 'format-patch', '--stdout', '--root', 'HEAD'], {
    cwd: repository.root,
  });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdout.once('data', () => child.stdout.destroy());
  expect([await once(child, 'close'), stderr]).toEqual([[0, null], '']);
});

test('without git, a command says what to install', () => {
  const { root } = TestRepository.create({ a: 'a\n' });
  const { code, stderr } = runApplique(['undo'], { cwd: root, env: { PATH: '' } });
  expect([code, stderr]).toEqual([1, expect.stringContaining('Install git 2.38 or newer')]);
});
