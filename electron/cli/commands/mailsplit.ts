import { fatal, SplitError } from '../../service/am/failure';
import { NotAMailbox, splitIntoFiles, type SplitRequest } from '../../service/am/mailsplit';
import type { Command } from '../command';
import { HelpRequest, UsageError, type OptionTable } from '../options';
import { printErrorLine, printLine } from '../terminal';

const options = {
  folder: { short: 'o', shortOnly: true, value: 'directory', help: 'Put the numbered files here' },
  bare: { short: 'b', shortOnly: true, help: 'Take a file that has no From line as one mail' },
  digits: { short: 'd', shortOnly: true, value: 'prec', help: 'Digits in a file name: 3 to 9, by default 4' },
  skip: { short: 'f', shortOnly: true, value: 'nn', help: 'Start numbering after this number' },
  'keep-cr': { fixed: true, help: 'Keep the CR of lines that end in CRLF' },
  mboxrd: { fixed: true, help: 'Undo the quoting of ">From " lines' },
} satisfies OptionTable;

/** Unlike git's other commands, this one takes options only at the front, with their values attached. */
function readRequest(argv: string[]): SplitRequest {
  const request: SplitRequest = { sources: [...argv], folder: '', skip: 0, digits: 4, allowBare: false };
  while (request.sources[0]?.startsWith('-')) {
    const option = request.sources.shift() ?? '';
    const number = parseInt(option.slice(2), 10) || 0;
    if (option === '--') break;
    else if (option === '-h') throw new HelpRequest();
    else if (option === '-b') request.allowBare = true;
    else if (option === '--keep-cr') request.keepCr = true;
    else if (option === '--mboxrd') request.mboxrd = true;
    else if (/^-o./s.test(option)) request.folder = option.slice(2);
    else if (option.startsWith('-f') && number >= 0) request.skip = number;
    else if (option.startsWith('-d')) request.digits = number;
    else throw fatal(`unknown option: ${option}`);
    if (request.digits < 3 || request.digits > 9) throw new UsageError('-d takes a number from 3 to 9');
  }
  // The old form names the folder last, after at most one mailbox.
  if (request.folder === '' && request.sources.length <= 2) request.folder = request.sources.pop() ?? '';
  if (request.folder === '') throw new UsageError('name the folder for the mails with -o<directory>');
  return request.sources.length > 0 ? request : { ...request, sources: ['-'] };
}

export const command: Command = {
  usage: [
    'mailsplit [-b] [-f<nn>] [-d<prec>] [--keep-cr] [--mboxrd] -o<directory> [(<mbox> | <Maildir>)...]',
  ],
  options,
  standsInForGit: true,
  async run(argv) {
    try {
      printLine(String(await splitIntoFiles(readRequest(argv))));
      return 0;
    } catch (error) {
      if (error instanceof NotAMailbox) printErrorLine('corrupt mailbox');
      else if (error instanceof SplitError) error.lines.forEach((line) => printErrorLine(`error: ${line}`));
      else throw error;
      return 1;
    }
  },
};
