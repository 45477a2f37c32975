import type { ByteString } from '../../../shared/bytes';
import { PATCH_FORMATS } from '../../../shared/mail/patch-formats';
import { fromText, toText } from '../../../shared/utf8';
import { am, type AmRequest, type Resumption } from '../../service/am/am';
import { isQuotedCr } from '../../service/am/mail-settings';
import type { Settings } from '../../service/am/settings';
import { applyOptions, chosenApplyOptions, passedOnOptions } from '../apply-options';
import type { Command } from '../command';
import { parseArguments, UsageError, type Arguments, type Given, type OptionTable } from '../options';
import {
  isTerminal,
  printable,
  printBytes,
  printErrorBytes,
  readInputLine,
  readStandardInput,
} from '../terminal';

const options = {
  interactive: { short: 'i', help: 'Ask before each patch' },
  '3way': { short: '3', help: 'Merge a patch that does not apply, if its blobs are here' },
  quiet: { short: 'q', help: 'Print only errors' },
  signoff: { short: 's', help: 'Add your Signed-off-by to each message' },
  utf8: { short: 'u', help: 'Recode messages to i18n.commitEncoding or UTF-8 (the default)' },
  keep: { short: 'k', help: 'Keep each subject as it is' },
  'keep-non-patch': { help: 'Keep those [tags] of a subject that do not say PATCH' },
  'message-id': { short: 'm', help: 'End each message with its Message-ID' },
  'keep-cr': { help: 'Keep the CR of lines that end in CRLF' },
  scissors: { short: 'c', help: 'Drop what is above a scissors line' },
  'quoted-cr': { value: 'action', fixed: true, help: 'For CRLF in an encoded body: nowarn, warn or strip' },
  'patch-format': {
    value: 'format',
    help: 'mbox, mboxrd, stgit, stgit-series or hg, instead of detecting it',
  },
  empty: { value: 'action', fixed: true, help: 'For a mail with no patch: stop, drop or keep' },
  ...passedOnOptions,
  'committer-date-is-author-date': { help: "Give each commit its author's date" },
  'ignore-date': { help: "Use the present time, not the mail's, as the author's date" },
  'rerere-autoupdate': { help: 'Stage the conflicts that rerere resolves' },
  'gpg-sign': { short: 'S', value: 'key', optional: true, help: 'Sign the commits' },
  resolvemsg: { value: 'text', help: 'Print this at a stop, instead of the usual advice' },
  continue: { fixed: true, help: 'Commit what is staged in place of the patch, and go on' },
  resolved: { short: 'r', fixed: true, help: 'The same as --continue' },
  'allow-empty': { fixed: true, help: 'Commit a mail with no patch as an empty commit, and go on' },
  skip: { fixed: true, help: 'Leave this patch out, and go on' },
  abort: { fixed: true, help: 'Go back to where the branch was' },
  quit: { fixed: true, help: 'Stop, and leave the branch and the index as they are' },
  'show-current-patch': {
    value: 'part',
    optional: true,
    fixed: true,
    help: 'Print the mail (raw) or its patch (diff)',
  },
  binary: { short: 'b', help: null },
} satisfies OptionTable;

type Name = keyof typeof options;

const FLAG_SETTINGS = {
  '3way': 'threeWay',
  quiet: 'quiet',
  signoff: 'signOff',
  utf8: 'utf8',
  'message-id': 'messageId',
  scissors: 'scissors',
  'rerere-autoupdate': 'rerereAutoupdate',
} as const;

function oneOf<Value extends string>(name: Name, value: string, allowed: readonly Value[]): Value {
  const found = allowed.find((one) => one === value);
  if (found === undefined) throw new UsageError(`invalid value for '--${name}': '${value}'`, '');
  return found;
}

/** As git spells it in the state folder. */
function applyWord({ name, negated, value }: Given<Name>): string {
  if (name === 'context' || name === 'strip') return `-${options[name].short}${value}`;
  return `--${negated ? 'no-' : ''}${name}${value === null ? '' : `=${value}`}`;
}

function givenSettings({ given }: Arguments<Name>): Partial<Settings> {
  const passed = given.filter(({ name }) => name in passedOnOptions);
  const settings: Partial<Settings> = { applyWords: passed.map((option) => fromText(applyWord(option))) };
  for (const { name, negated, value } of given) {
    if (name in FLAG_SETTINGS) settings[FLAG_SETTINGS[name as keyof typeof FLAG_SETTINGS]] = !negated;
    if (name === 'keep') settings.subject = negated ? 'all-tags' : 'none';
    if (name === 'keep-non-patch') settings.subject = negated ? 'all-tags' : 'patch-tags';
    if (name === 'quoted-cr' && value !== null) {
      if (!isQuotedCr(value)) throw new UsageError(`bad action '${value}' for '--quoted-cr'`, '');
      settings.quotedCr = value;
    }
  }
  return settings;
}

function resumptionFor({ name, value }: Given<Name>): Resumption | null {
  if (name === 'show-current-patch') return `show-${oneOf(name, value ?? 'raw', ['raw', 'diff'])}`;
  if (name === 'resolved') return 'continue';
  return (['continue', 'allow-empty', 'skip', 'abort', 'quit'] as const).find((one) => one === name) ?? null;
}

function givenResumption({ given }: Arguments<Name>): Resumption | null {
  const [first, ...others] = given.filter(resumptionFor);
  if (!first) return null;
  const rival = others.find((option) => resumptionFor(option) !== resumptionFor(first));
  if (rival?.name === first.name) {
    const [one, other] = [rival, first].map(({ name, value }) => `'--${name}=${value ?? 'raw'}'`);
    throw new UsageError(`options ${one} and ${other} cannot be used together`, '');
  }
  if (rival) throw new UsageError(`option \`${rival.name}' is incompatible with --${first.name}`, '');
  return resumptionFor(first);
}

function requestOf(args: Arguments<Name>): AmRequest {
  const signing = args.given.filter(({ name }) => name === 'gpg-sign').at(-1);
  const format = args.value('patch-format');
  const resolveMessage = args.value('resolvemsg');
  return {
    operands: args.operands,
    resumption: givenResumption(args),
    format: format === undefined ? null : oneOf('patch-format', format, PATCH_FORMATS),
    keepCr: args.flag('keep-cr') ?? null,
    settings: givenSettings(args),
    choices: {
      interactive: args.flag('interactive') ?? false,
      empty: oneOf('empty', args.value('empty') ?? 'stop', ['stop', 'drop', 'keep']),
      ignoreDate: args.flag('ignore-date') ?? false,
      committerDateIsAuthorDate: args.flag('committer-date-is-author-date') ?? false,
      signingKey: signing && (signing.negated ? null : (signing.value ?? '')),
      resolveMessage: resolveMessage === undefined ? null : fromText(resolveMessage),
      readApplyWords: (words) => chosenApplyOptions(parseArguments(applyOptions, words.map(toText))),
    },
  };
}

/** Git lets a subject drive the terminal. A pipe or a file still gets git's bytes. */
function harmless(bytes: ByteString): ByteString {
  const text = toText(bytes);
  return printable(text) === text ? bytes : fromText(printable(text));
}

const BINARY_NOTICE =
  'The -b/--binary option has been a no-op for long time, and\nit will be removed. Please do not use it anymore.\n';

export const command: Command = {
  usage: [
    'am [options] [(<mbox> | <Maildir>)...]',
    'am [options] (--continue | --skip | --abort | --quit | --allow-empty | --show-current-patch[=<part>])',
  ],
  options,
  standsInForGit: true,
  run(argv) {
    const args = parseArguments(options, argv);
    const request = requestOf(args);
    if (args.flag('binary') !== undefined) printErrorBytes(BINARY_NOTICE);
    return am(request, {
      print: (bytes) => printBytes(process.stdout.isTTY ? harmless(bytes) : bytes),
      printError: (bytes) => printErrorBytes(process.stderr.isTTY ? harmless(bytes) : bytes),
      readAll: readStandardInput,
      readLine: readInputLine,
      isTerminal,
    });
  },
};
