// The options that `format-patch` and `draft` share.
import { trim, type ByteString } from '../../shared/bytes';
import type { MailOptions } from '../../shared/mail/write/types';
import { fromText } from '../../shared/utf8';
import { cannotFormat, type SeriesRequest } from '../service/format/request';
import { addHeader, parseCoverMode, parseSender } from '../service/format/settings';
import { nameFromTop, type Workplace } from '../service/format/workplace';
import { applyHistoryWords } from './history-words';
import { UsageError, type Arguments, type Given, type OptionTable } from './options';

export const formatOptions = {
  numbered: { short: 'n', help: 'Write [PATCH n/m] even for a single patch' },
  'no-numbered': { short: 'N', help: 'Write [PATCH] even for several patches' },
  'start-number': { value: 'n', help: 'Number the first patch n' },
  'keep-subject': { short: 'k', fixed: true, help: 'Put no [PATCH] before the subject' },
  'subject-prefix': { value: 'prefix', fixed: true, help: 'Write [prefix] for [PATCH]' },
  rfc: { fixed: true, help: 'Write [RFC PATCH]' },
  'reroll-count': { short: 'v', value: 'n', help: 'Mark the series as its nth revision' },
  signoff: { short: 's', help: 'Add your Signed-off-by' },
  'cover-letter': { help: 'Begin with a cover letter' },
  'cover-from-description': {
    value: 'mode',
    help: "What the branch's description fills in: message, subject, auto or none",
  },
  interdiff: { value: 'revision', help: 'Show the diff from the previous revision' },
  'range-diff': { value: 'previous', help: 'Compare each patch with the previous revision' },
  'creation-factor': { value: 'percent', help: 'How readily --range-diff pairs two patches' },
  base: { value: 'commit', help: 'Record the commit that the series applies to, or find it with auto' },
  'ignore-if-in-upstream': { help: 'Leave out patches that upstream has already' },
  'no-stat': { short: 'p', fixed: true, help: 'Leave out the diffstat' },
  'no-binary': { help: 'Only mention changes to binary files' },
  to: { value: 'address', help: 'Add a recipient' },
  cc: { value: 'address', help: 'Add a recipient of a copy' },
  'add-header': { value: 'header', help: 'Add a header line' },
  from: {
    value: 'ident',
    optional: true,
    help: 'Send as ident or as the committer, and name authors in the body',
  },
  'force-in-body-from': { help: 'Name the author in the body even if that is the sender' },
  thread: { value: 'style', optional: true, help: 'Thread the mails: shallow or deep' },
  'in-reply-to': { value: 'message-id', help: 'Make the series a reply' },
  attach: { value: 'boundary', optional: true, help: 'Put the diff in an attachment' },
  inline: { value: 'boundary', optional: true, fixed: true, help: 'Put the diff in an inline MIME part' },
  signature: { value: 'text', help: "End each mail with this, in place of git's version" },
  'signature-file': { value: 'file', help: 'Read the signature from a file' },
  'zero-commit': { help: 'Put zeros for the commit id in each first line' },
  suffix: { value: 'suffix', help: 'End file names with this, in place of .patch' },
  'numbered-files': { help: 'Name files by their number alone' },
  'filename-max-length': { value: 'n', help: 'Cut file names to about n bytes' },
} satisfies OptionTable;

type Name = keyof typeof formatOptions;
type Effects = Partial<Record<Name, (given: Given<string>) => unknown>>;

function numberOf({ name, value }: Given<string>): number {
  if (value === null) return 0;
  if (/^\s*[-+]?\d+$/.test(value)) return Number(value);
  throw new UsageError(`option \`${name}' expects a numerical value`, '');
}

const bytesOf = ({ value }: Given<string>): ByteString => fromText(value ?? '');

function threadStyle({ negated, value }: Given<string>): MailOptions['thread'] {
  if (negated) return null;
  if (value === null || value === 'shallow' || value === 'deep') return value ?? 'shallow';
  throw new UsageError(`option \`thread' takes shallow or deep, not '${value}'`);
}

function bareMessageId(given: string): ByteString {
  const text = trim(fromText(given));
  let [start, end] = [0, text.length];
  while (start < end && /[< \t\r\n]/.test(text.charAt(start))) start++;
  while (start < end && /[> \t\r\n]/.test(text.charAt(end - 1))) end--;
  if (start === end)
    throw cannotFormat(`insane in-reply-to: ${given}`, 'Give the Message-ID of the mail to answer.');
  return text.slice(start, end);
}

function mailEffects(mail: MailOptions, gitVersion: string): Effects {
  const attach = (disposition: 'attachment' | 'inline') => (given: Given<string>) =>
    (mail.attachment = given.negated ? null : { boundary: fromText(given.value ?? gitVersion), disposition });
  return {
    numbered: () => (mail.numbered = true),
    'no-numbered': () => (mail.numbered = false),
    'start-number': (given) => (mail.startNumber = numberOf(given) < 0 ? 1 : numberOf(given)),
    'keep-subject': () => (mail.keepSubject = true),
    'subject-prefix': (given) => (mail.subjectPrefix = bytesOf(given)),
    rfc: () => (mail.subjectPrefix = 'RFC PATCH'),
    'reroll-count': (given) => (mail.version = given.negated ? null : bytesOf(given)),
    signoff: ({ negated }) => (mail.signOff = !negated),
    to: (given) => (mail.to = given.negated ? [] : [...mail.to, bytesOf(given)]),
    cc: (given) => (mail.cc = given.negated ? [] : [...mail.cc, bytesOf(given)]),
    'add-header': (given) =>
      given.negated ? Object.assign(mail, { to: [], cc: [], headers: [] }) : addHeader(mail, bytesOf(given)),
    'force-in-body-from': ({ negated }) => (mail.forceInBodyFrom = !negated),
    thread: (given) => (mail.thread = threadStyle(given)),
    attach: attach('attachment'),
    inline: attach('inline'),
    'zero-commit': ({ negated }) => (mail.zeroCommit = !negated),
    suffix: (given) => (mail.suffix = bytesOf(given)),
    'numbered-files': ({ negated }) => (mail.numberedFiles = !negated),
    'filename-max-length': (given) => (mail.maxFileName = numberOf(given)),
  };
}

function requestEffects(request: SeriesRequest): Effects {
  return {
    'cover-letter': ({ negated }) => (request.coverLetter = !negated),
    interdiff: ({ value }) => (request.interdiff = value),
    'range-diff': ({ value }) => (request.rangeDiff = value),
    'creation-factor': (given) => (request.creationFactor = numberOf(given) < 0 ? null : numberOf(given)),
    base: ({ value }) => (request.base = value === null || value === 'auto' ? value : { revision: value }),
    'ignore-if-in-upstream': ({ negated }) => (request.ignoreIfInUpstream = !negated),
    'no-stat': () => (request.diffstat = false),
    'no-binary': ({ negated }) => (request.binary = negated),
  };
}

/** Of these only the last mention counts, so only that one can be wrong. */
function applyLastMentions({ settings, repository }: Workplace, args: Arguments<string>): void {
  const { mail } = settings;
  const last = (name: Name): Given<string> | undefined =>
    args.given.filter((given) => given.name === name).at(-1);
  const [mode, from, reply] = [args.value('cover-from-description'), last('from'), args.value('in-reply-to')];
  const [signature, file] = [last('signature'), last('signature-file')];
  if (mode !== undefined) mail.coverMode = parseCoverMode(mode);
  if (from) mail.from = from.negated ? null : from.value === null ? 'committer' : parseSender(bytesOf(from));
  if (reply !== undefined) mail.inReplyTo = bareMessageId(reply);
  if (file)
    settings.signatureFile = file.value
      ? { path: file.value, name: nameFromTop(repository, file.value) }
      : null;
  if (signature) {
    mail.signature = bytesOf(signature);
    settings.signatureChosen = true;
  }
}

export function exclusive(one: string, other: string): Error {
  return cannotFormat(`options '${one}' and '${other}' cannot be used together`, 'Leave out one of them.');
}

/** Changes the workplace's settings. Returns the file that `--output` names, if any. */
export async function applyFormatOptions(
  workplace: Workplace,
  args: Arguments<string>,
): Promise<string | null> {
  const { settings, gitVersion, repository } = workplace;
  const { mail, request } = settings;
  const effects = { ...mailEffects(mail, gitVersion), ...requestEffects(request) };
  for (const given of args.given) effects[given.name as Name]?.(given);
  if (request.interdiff !== null) {
    const previous = await repository.objects.read(request.interdiff);
    if (!previous) throw new UsageError(`malformed object name '${request.interdiff}'`);
    request.interdiff = previous.id;
  }
  applyLastMentions(workplace, args);
  if (mail.keepSubject && args.flag('numbered') && mail.numbered) throw exclusive('-n', '-k');
  if (mail.keepSubject && (args.flag('rfc') ?? args.flag('subject-prefix')))
    throw exclusive('--subject-prefix/--rfc', '-k');
  if (args.separator !== null) request.paths = args.operands.slice(args.separator);
  return applyHistoryWords(settings, args.operands.slice(0, args.separator ?? undefined));
}
