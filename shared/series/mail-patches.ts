// The patches in one mail. Each is what `git am` would take from it, or has a note for how it differs.
import type { Note } from '../api/inbox';
import type { ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { parseAuthor, type Author } from '../mail/author';
import { commitMessage } from '../mail/commit-message';
import { headerText } from '../mail/encoded-words';
import { headerValue, readHeaders, type Header } from '../mail/headers';
import { mailinfoOfText, type MailInfo } from '../mail/mailinfo';
import { splitMbox } from '../mail/mbox';
import { isFlowed, partFileName, type MimePart } from '../mail/mime';
import { transferEncodingOf } from '../mail/transfer-encoding';
import { fromText, isUtf8, toText } from '../utf8';
import { diffEnd, findDiff } from './diff-outline';
import { notes } from './notes';
import { bodyText, charsetOf, inUtf8, openMail, withoutFooter, type OpenedMail } from './opened-mail';
import {
  proseInPatch,
  SIGN_OFF,
  shownCommitAsMail,
  startInOtherMail,
  startInPatchMail,
  startInReply,
  type PatchStart,
} from './patch-text';
import { archivedAuthor, authorBehind, isRewritten, personOf, sameAddress, senderOf } from './sender';
import type { Subject } from './subject-prefix';
import { withoutTransportCr } from './transport';

type Recoding = Pick<Codecs, 'recode'>;

export interface MailPatch {
  author: Author;
  date: ByteString | null;
  /** The whole commit message, in UTF-8. */
  message: ByteString;
  patch: ByteString;
  /** What the sender wrote above the patch, or in the mail that it is attached to, as text. */
  preface: string;
  /** Below the diff: `base-commit`, the signature, the list's footer. */
  afterword: ByteString;
  /** The prefix of an attached file's own subject. */
  fileSubject: Subject | null;
  notes: Note[];
}

interface PatchSource {
  headers: Header[];
  text: ByteString;
  charset: ByteString;
}

const endLine = (text: ByteString): ByteString => (text === '' || text.endsWith('\n') ? text : `${text}\n`);

/** As `git commit` does with bytes that are not UTF-8. */
const asUtf8 = (bytes: ByteString): ByteString => fromText(toText(bytes));

/** Where git gives up on a charset, the bytes are taken as they are. */
function divide(source: PatchSource, found: Note[], codecs: Recoding): MailInfo {
  const strict = mailinfoOfText(source, {}, codecs);
  if (strict.ok) return strict.value;
  found.push(notes.wrongCharset());
  const headers = source.headers.map(({ name, value }) => ({
    name,
    value: fromText(headerText(value, codecs)),
  }));
  const lenient = mailinfoOfText(
    {
      ...source,
      headers: headers.map(({ name, value }) => ({ name, value: value.replaceAll('=?', '= ?') })),
    },
    {},
    { recode: (bytes, from, to) => codecs.recode(bytes, from, to) ?? bytes },
  );
  return lenient.ok ? lenient.value : lenient.failure.partial;
}

function realAuthor(info: MailInfo, carrier: Header[], found: Note[], codecs: Recoding): Author {
  const archived = info.author?.email ? null : archivedAuthor(carrier, codecs);
  if (archived) found.push(notes.fromArchive());
  const given = archived ?? info.author ?? { name: '', email: '' };
  if (given.email === '') found.push(notes.noAuthor());
  const signers = [...info.message.matchAll(SIGN_OFF)].map(([, signer = '']) => parseAuthor(signer));
  if (!isRewritten(given, carrier, signers, codecs)) return given;
  const { author, source } = authorBehind(given, carrier, signers, codecs);
  found.push(source === null ? notes.noAuthor() : notes.realAuthor(source, toText(given.email)));
  return author;
}

function readPatch(source: PatchSource, carrier: Header[], found: Note[], codecs: Recoding): MailPatch {
  const info = divide(source, found, codecs);
  const prose = proseInPatch(info.patch);
  if (prose > 0) found.push(notes.diffInMessage());
  const message = info.message + inUtf8(info.patch.slice(0, prose), source.charset, codecs);
  const patch = info.patch.slice(prose);
  const end = diffEnd(patch);
  const whole = commitMessage({ subject: info.subject, message });
  if (!isUtf8(whole)) found.push(notes.notUtf8());
  const { name, email } = realAuthor({ ...info, message }, carrier, found, codecs);
  return {
    author: { name: asUtf8(name), email: asUtf8(email) },
    date: info.date,
    message: asUtf8(whole),
    patch: patch.slice(0, end),
    preface: '',
    afterword: patch.slice(end),
    fileSubject: null,
    notes: found,
  };
}

const MAY_HOLD_PATCH = /^(?:text\/|message\/rfc822|application\/(?:octet-stream|mbox))/;

export function isPatchFile(part: MimePart): boolean {
  return /\/(?:x-)?(?:patch|diff)$/.test(part.type) || /\.(?:patch|diff)$/i.test(partFileName(part) ?? '');
}

function holdsDiff(mail: OpenedMail, part: MimePart): boolean {
  const likely = MAY_HOLD_PATCH.test(part.type) || isPatchFile(part);
  return likely && (part.type === 'message/rfc822' || findDiff(mail.content(part)) >= 0);
}

/** The mails in an attached patch file; none if it is a bare diff. */
function mailsInFile(content: ByteString, codecs: Recoding): OpenedMail[] {
  const file = withoutTransportCr(content.replace(/^(?:\xef\xbb\xbf)?>?/, ''));
  const { headers } = readHeaders(file);
  if (!headerValue(headers, 'from') || !headerValue(headers, 'subject')) return [];
  return splitMbox(file, { keepCr: true }).flatMap((raw) => (raw === null ? [] : [openMail(raw, codecs)]));
}

/** The body and the diffs attached to it as one text, as git reads them, but without the list's parts. */
function textWithDiffs(mail: OpenedMail, diffs: MimePart[]): ByteString {
  const body = endLine(mail.body ? mail.content(mail.body) : '');
  const attached = diffs.filter(({ type }) => type !== 'message/rfc822');
  if (attached.length === 0 || findDiff(body) >= 0) return body;
  return [body, ...attached.map((part) => endLine(mail.content(part)))].join('\n');
}

function sourceFrom(whole: PatchSource, { kind, position }: PatchStart, found: Note[]): PatchSource {
  const text = whole.text.slice(position);
  if (kind === 'top') return whole;
  // Git passes over an envelope line at the very top by itself.
  if (/\n[^\n]*\n/.test(whole.text.slice(0, position)) || kind === 'cut') found.push(notes.cutAbove());
  if (kind === 'cut') return { ...whole, text };
  if (kind === 'shown') found.push(notes.shownCommit());
  const file = kind === 'shown' ? shownCommitAsMail(text) : text;
  const { headers, bodyStart } = readHeaders(file);
  return { ...whole, headers: [...whole.headers, ...headers], text: file.slice(bodyStart) };
}

/** A mail that answers another without saying PATCH is a reply, even if its sender took the `Re:` off. */
export function isReply({ subject, headers }: OpenedMail): boolean {
  if (subject.reply) return true;
  return !subject.tagged && subject.number === null && headerValue(headers, 'in-reply-to') !== undefined;
}

function isFlowedWithinEncoding(part: MimePart): boolean {
  return (
    isFlowed(part) &&
    transferEncodingOf(headerValue(part.headers, 'content-transfer-encoding') ?? '') !== 'plain'
  );
}

function startIn(mail: OpenedMail): typeof startInReply {
  const { tagged, number, title } = mail.subject;
  if (isReply(mail)) return startInReply;
  return tagged || number !== null || /^patch (?!")/i.test(title) ? startInPatchMail : startInOtherMail;
}

function inlinePatch(mail: OpenedMail, diffs: MimePart[], carrier: Header[], codecs: Recoding): MailPatch[] {
  const text = textWithDiffs(mail, diffs);
  const diff = findDiff(text);
  if (diff < 0) return [];
  const prose = text.slice(0, diff);
  const isSender = (signer: ByteString): boolean => {
    const [one, other] = [personOf(parseAuthor(signer)), senderOf(mail.headers, codecs)];
    return sameAddress(one, other) || one.name === other.name;
  };
  const start = startIn(mail)(prose, isSender);
  if (!start) return [];
  const found = mail.body && isFlowedWithinEncoding(mail.body) ? [notes.unflowed()] : [];
  const source = sourceFrom({ headers: mail.headers, text, charset: charsetOf(mail.body) }, start, found);
  const isCut = found.some(({ code }) => code === notes.cutAbove().code);
  const preface = isCut ? toText(inUtf8(text.slice(0, start.position), source.charset, codecs)) : '';
  return [{ ...readPatch(source, carrier, found, codecs), preface }];
}

/** Attached patch files win over a diff in the body, which is then a copy for reading. */
export function patchesOf(mail: OpenedMail, codecs: Recoding): MailPatch[] {
  const diffs = mail.others.filter((part) => holdsDiff(mail, part));
  const attached = diffs
    .flatMap((part) => mailsInFile(mail.content(part), codecs))
    .flatMap((file) =>
      inlinePatch(file, [], [...file.headers, ...mail.headers], codecs).map((patch) => ({
        ...patch,
        fileSubject: file.subject,
        notes: [notes.attached(), ...patch.notes],
      })),
    );
  const [first, ...others] = attached;
  if (!first) return inlinePatch(mail, diffs, mail.headers, codecs);
  return [{ ...first, preface: bodyText(mail, codecs) }, ...others];
}

/** A numbered mail with no diff still has its place in a series: it may be an empty commit, or damaged. */
export function emptyPatchOf(mail: OpenedMail, codecs: Recoding): MailPatch {
  const text = endLine(mail.body ? mail.content(mail.body) : '');
  const source = {
    headers: mail.headers,
    text: withoutFooter(text),
    charset: charsetOf(mail.body),
  };
  return readPatch(source, mail.headers, [notes.noDiff()], codecs);
}
