#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { errorCode } from '../platform/system-error';
import { columns } from './command';
import { commandList } from './command-list';
import { runCommand } from './run-command';
import { printErrorLine } from './terminal';

function overview(): string {
  const rows = Object.entries(commandList).map(([name, { summary }]): [string, string] => [name, summary]);
  return `usage: applique [SOURCE]\n   or: applique <command> [options]\n\n${columns(rows)}\nEach command has --help.\n`;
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
  return runCommand(command, listed.summary, rest);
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
