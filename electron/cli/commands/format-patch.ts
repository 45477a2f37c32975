import { mboxPieces, writeSeries } from '../../../shared/mail/write/series';
import type { WrittenMail } from '../../../shared/mail/write/types';
import { isRefusal, Refusal } from '../../../shared/problem';
import { fromText } from '../../../shared/utf8';
import { gatherSeries } from '../../service/format/gather';
import { makeOutputDirectory, pageMbox, writeMailFile, writeMboxFile } from '../../service/format/output';
import { cannotFormat } from '../../service/format/request';
import { mailOptionsOf } from '../../service/format/settings';
import { inWorkplace, nameFromTop, type Workplace } from '../../service/format/workplace';
import type { Command } from '../command';
import { applyFormatOptions, exclusive, formatOptions } from '../format-options';
import { parseArguments, type Arguments, type OptionTable } from '../options';
import { isTerminal, printBytes, printErrorBytes, printErrorLine } from '../terminal';

const options = {
  'output-directory': { short: 'o', value: 'directory', fixed: true, help: 'Write the files there' },
  stdout: { help: 'Print one mbox, and write no files' },
  quiet: { short: 'q', help: 'Do not print the names of the files' },
  progress: { help: 'Count the patches on standard error, if they take long' },
  ...formatOptions,
} satisfies OptionTable;

type Given = Arguments<keyof typeof options>;

/** As git's meter: silent for the first two seconds, and then a line for each percent. */
function progressMeter(): (done: number, total: number) => void {
  const start = Date.now() + 1000 * Number(process.env.GIT_PROGRESS_DELAY ?? 2);
  let shown = -1;
  return (done, total) => {
    const percent = Math.floor((100 * done) / total);
    if (Date.now() < start || percent === shown) return;
    shown = percent;
    const line = `Generating patches: ${String(percent).padStart(3)}% (${done}/${total})`;
    printErrorBytes(done < total ? `${line}\r` : `${line}\r${line}, done.\n`);
  };
}

function checkDestination(args: Given, file: string | null): void {
  const directories = args.values('output-directory');
  if (directories.length > 1) throw cannotFormat('two output directories?', 'Name one.');
  const [one, other, third] = [
    args.flag('stdout') && '--stdout',
    file !== null && '--output',
    directories.length > 0 && '--output-directory',
  ].filter((name) => typeof name === 'string');
  if (third)
    throw cannotFormat(`options '${one}', '${other}', and '${third}' cannot be used together`, 'Keep one.');
  if (one && other) throw exclusive(one, other);
}

function writeFiles({ repository, settings }: Workplace, mails: WrittenMail[], args: Given): void {
  const directory = args.value('output-directory') ?? settings.outputDirectory;
  const shown = nameFromTop(repository, directory ?? '');
  if (directory !== null) makeOutputDirectory(directory, shown);
  const lead = directory ? fromText(directory.replace(/\/?$/, '/')) : '';
  let names = '';
  try {
    for (const mail of mails) {
      names += `${lead}${mail.fileName}\n`;
      writeMailFile(directory ?? '.', mail, shown || '.');
    }
  } finally {
    if (!args.flag('quiet')) printBytes(names);
  }
}

async function formatPatch(workplace: Workplace, args: Given): Promise<void> {
  const { repository, settings } = workplace;
  const file = await applyFormatOptions(workplace, args);
  checkDestination(args, file);
  const { signOff, thread, from } = settings.mail;
  const content = await gatherSeries(repository, settings.request, {
    committer: signOff ? 'required' : thread ? 'addressed' : from === 'committer' ? 'guessed' : 'for-cover',
    onWarning: printErrorBytes,
    onProgress: args.flag('progress') ? progressMeter() : undefined,
  });

  const mails = content.commits.length > 0 ? writeSeries(content, mailOptionsOf(settings)) : [];
  if (file === null && !args.flag('stdout')) return writeFiles(workplace, mails, args);
  const pieces = mboxPieces(mails, settings.request.diffOptions.includes('-z') ? '\0' : '\n');
  if (file !== null) writeMboxFile(file, pieces);
  else if (!isTerminal('output') || !(await pageMbox(repository, pieces))) pieces.forEach(printBytes);
}

const UNWRITTEN: Record<string, string> = {
  'no-patch-file': 'output files',
  'no-cover-file': 'cover-letter file',
};

/** Git gives no advice, and has two lines for a file that it cannot write. */
function inGitsWords(error: unknown): unknown {
  if (!isRefusal(error) || ['git-missing', 'git-failed'].includes(error.problem.code)) return error;
  const unwritten = UNWRITTEN[error.problem.code];
  if (!unwritten) return new Refusal({ ...error.problem, next: '' });
  printErrorLine(`error: ${error.message}`);
  return cannotFormat(`failed to create ${unwritten}`, '');
}

export const command: Command = {
  usage: ['format-patch [options] [diff and log options] [<since> | <range> | -<n>] [-- <path>...]'],
  options,
  standsInForGit: true,
  async run(argv) {
    try {
      const args = parseArguments(options, argv, 'keep');
      await inWorkplace(process.cwd(), (workplace) => formatPatch(workplace, args));
      return 0;
    } catch (error) {
      throw inGitsWords(error);
    }
  },
};
