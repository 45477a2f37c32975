import { MAX_MAIL_SIZE } from '../../../shared/limits';
import type { MailinfoOptions } from '../../../shared/mail/mailinfo';
import { isQuotedCr } from '../../service/am/mail-settings';
import { withinLimit } from '../../service/am/mailbox-files';
import { mailinfoToFiles } from '../../service/am/mailinfo';
import type { Command } from '../command';
import { parseArguments, UsageError, type Arguments, type OptionTable } from '../options';
import { printBytes, printErrorBytes, readStandardInput } from '../terminal';

const options = {
  keep: { short: 'k', shortOnly: true, help: 'Keep the subject as it is' },
  brackets: { short: 'b', shortOnly: true, help: 'Keep those [tags] of the subject that do not say PATCH' },
  'message-id': { short: 'm', help: 'End the message with the Message-ID' },
  recode: { short: 'u', shortOnly: true, help: 'Recode to i18n.commitEncoding or UTF-8 (the default)' },
  'as-is': { short: 'n', shortOnly: true, help: 'Do not recode author, subject and message' },
  encoding: { value: 'encoding', fixed: true, help: 'Acts as -n, as it does in git 2.39' },
  scissors: { help: 'Drop what is above a scissors line' },
  'quoted-cr': { value: 'action', fixed: true, help: 'For CRLF in an encoded body: nowarn, warn or strip' },
  'inbody-headers': { help: null },
} satisfies OptionTable;

function chosenOptions(args: Arguments<keyof typeof options>): MailinfoOptions {
  const chosen: MailinfoOptions = {};
  for (const { name, negated, value } of args.given) {
    if (name === 'message-id') chosen.messageId = !negated;
    if (name === 'scissors') chosen.scissors = !negated;
    if (name === 'inbody-headers') chosen.inBodyHeaders = !negated;
    if (name === 'as-is' || name === 'encoding') chosen.encoding = null;
    if (name === 'recode') delete chosen.encoding;
    if (name === 'quoted-cr' && value !== null) {
      if (!isQuotedCr(value)) throw new UsageError(`bad action '${value}' for '--quoted-cr'`, '');
      chosen.quotedCr = value;
    }
  }
  return {
    ...chosen,
    subject: args.flag('keep') ? 'none' : args.flag('brackets') ? 'patch-tags' : 'all-tags',
  };
}

export const command: Command = {
  usage: ['mailinfo [options] <msg> <patch> < mail > info'],
  options,
  standsInForGit: true,
  async run(argv) {
    const args = parseArguments(options, argv);
    const chosen = chosenOptions(args);
    const [message, patch, extra] = args.operands;
    if (message === undefined || patch === undefined || extra !== undefined) {
      throw new UsageError('name two files, one for the message and one for the patch');
    }
    const { code, stdout, stderr } = await mailinfoToFiles(
      withinLimit(await readStandardInput(MAX_MAIL_SIZE), 'The standard input'),
      { message, patch },
      chosen,
    );
    printErrorBytes(stderr);
    printBytes(stdout);
    return code;
  },
};
