#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { problemOf } from '../../shared/problem';
import type { GitFailure } from '../git/run';
import { errorCode } from '../platform/system-error';
import { columns, helpText, usageText, type Command } from './command';
import { commandList } from './command-list';
import { printErrorBytes, printErrorLine, showProgress } from './terminal';

function overview(): string {
  const rows = Object.entries(commandList).map(([name, { summary }]): [string, string] => [name, summary]);
  return `usage: applique [SOURCE]\n   or: applique <command> [options]\n\n${columns(rows)}\nEach command has --help.\n`;
}

/** Git's own exit code for `-h` is that of bad usage. */
function showHelp(command: Command, summary: string, option: '-h' | '--help'): number {
  process.stdout.write(helpText(command, summary));
  return option === '-h' && command.standsInForGit ? 129 : 0;
}

/** What the git that we ran objects to, the git that we stand in for would have said in the same words. */
function relay({ output }: GitFailure): number {
  printErrorBytes(output.stderr);
  return output.code === 129 ? 129 : 128;
}

function report(error: unknown, command: Command): number {
  const { code, message, next } = problemOf(error);
  const usage = code === 'usage';
  showProgress('');
  if (command.standsInForGit && code === 'git-failed' && (error as GitFailure).output.stderr)
    return relay(error as GitFailure);
  printErrorLine(`${command.standsInForGit && !usage ? 'fatal' : 'error'}: ${message}`);
  if (usage && next && command.standsInForGit) process.stderr.write(usageText(command));
  if (next) printErrorLine(`hint: ${next}`);
  if (usage) return 129;
  return command.standsInForGit ? 128 : 1;
}

function asksForHelp(argv: string[]): boolean {
  return (argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv).includes('--help');
}

async function main(argv: string[]): Promise<number> {
  const [first = 'open', ...rest] = argv;
  if (first === '--version') {
    process.stdout.write(`applique ${APPLIQUE_VERSION}\n`);
    return 0;
  }
  if (first === 'help' && rest[0]) return main([rest[0], '--help']);
  if (['help', '--help', '-h'].includes(first)) {
    process.stdout.write(overview());
    return 0;
  }
  const listed = Object.hasOwn(commandList, first) ? commandList[first] : undefined;
  if (!listed) {
    if (first.startsWith('-') || first.includes('://') || existsSync(first)) return main(['open', ...argv]);
    printErrorLine(`error: '${first}' is neither a command nor a mailbox.`);
    printErrorLine('hint: Run `applique --help` to see the commands.');
    return 129;
  }
  const { command } = await listed.load();
  if (rest[0] === '-h') return showHelp(command, listed.summary, '-h');
  if (asksForHelp(rest)) return showHelp(command, listed.summary, '--help');
  try {
    return await command.run(rest);
  } catch (error) {
    return problemOf(error).code === 'help'
      ? showHelp(command, listed.summary, '-h')
      : report(error, command);
  }
}

// A reader that has seen enough, such as `head`, must not cut a landing short or cause a stack trace.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (errorCode(error) !== 'EPIPE') throw error;
  });
}

void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
