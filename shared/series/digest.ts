// Reads a mail once, as it arrives, for all that grouping and searching need to know of it.
import type { Person } from '../api/inbox';
import { trimEnd, type ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { MAX_MAIL_SIZE, MAX_MIME_DEPTH, MAX_REFERENCES, MAX_SERIES_LENGTH } from '../limits';
import { parseDate } from '../mail/date';
import { headerValue, nextLine, type Header } from '../mail/headers';
import { fail, ok, type Result } from '../result';
import { toText } from '../utf8';
import { codeNames } from './code-names';
import { findDiff, touchedPaths } from './diff-outline';
import { fingerprintOf, type Fingerprint } from './fingerprint';
import { isPatchFile, isReply, patchesOf, type MailPatch } from './mail-patches';
import { bodyText, openMail, withoutFooter, type OpenedMail } from './opened-mail';
import { commentaryOf } from './patch-text';
import { givenTrailers } from './review-trailers';
import { listOf, personOf, senderOf } from './sender';
import type { Subject } from './subject-prefix';

type DigestCodecs = Pick<Codecs, 'hash' | 'recode'>;

export interface PatchFacts extends Fingerprint {
  title: string;
  author: Person;

  /** The same for two patches whose author, message and diff are, trailers, line numbers and blanks aside. */
  essence: string;
  paths: string[];

  /** The review trailers that its message already has. */
  carried: string[];
  /** The counter of an attached file. */
  counter: [number, number] | null;
}

/** What a cover letter or patch declares about its series. */
export interface Declarations {
  baseCommit: string | null;
  prerequisites: string[];
  changeId: string | null;
  /** Message-IDs in links to archives, and on a `Supersedes:` line. */
  links: string[];
}

/** Kept in the store as JSON: a change to it, or to how it is worked out, needs `REREAD_ALL_MAIL` in a migration. */
export interface MailFacts {
  id: string;
  /** Tells apart mails that share a Message-ID, such as the list's copy and a direct one. */
  copy: string;
  /** The mails that it answers, nearest first. */
  parents: string[];
  sender: Person;
  sentAt: number;
  list: { id: string; name: string } | null;
  subject: Subject;
  patches: PatchFacts[];
  /** It was sent as a patch, but its diff is mangled past finding: indented, run together, in HTML or not unified. */
  mangled?: true;
  trailers: string[];
  declared: Declarations | null;
}

export interface Digest {
  facts: MailFacts;
  /** For the search index. */
  words: string;
  paths: string;
  /** Null unless the mail has only HTML, and may belong to a series. */
  htmlText: string | null;
}

export interface Unreadable {
  subject: string | null;
  reason: string;
}

const MADE_ID = '@applique.invalid';
const LAST_TIME = Date.UTC(9999, 11, 31);
const LONGEST_ID = 900;
const MOST_WORDS = 8000;
const PATHS_KEPT = 12;

/** Patch files have no Message-ID, so they get one from their content. */
export function isMadeId(messageId: string): boolean {
  return messageId.endsWith(MADE_ID);
}

export function tooLarge(): Unreadable {
  return { subject: null, reason: `It is larger than ${MAX_MAIL_SIZE >> 20} MiB.` };
}

function idsIn(headers: Header[], name: string): string[] {
  const value = headerValue(headers, name) ?? '';
  const bracketed = value.match(/<[^<>]+>/g) ?? (/^[^ <>]+$/.test(value) ? [value] : []);
  return bracketed.map((id) => toText(id.replace(/[<>\0- ]/g, '')).slice(0, LONGEST_ID)).filter(Boolean);
}

/** Past the limit, the nearest are kept, with the root of the thread. */
function parentsOf(headers: Header[], id: string): string[] {
  const named = new Set([
    ...idsIn(headers, 'in-reply-to').slice(0, 1),
    ...idsIn(headers, 'references').reverse(),
  ]);
  named.delete(id);
  const parents = [...named];
  parents.splice(MAX_REFERENCES - 1, Math.max(parents.length - MAX_REFERENCES, 0));
  return parents;
}

export function timeOf(date: ByteString | null | undefined): number {
  const time = date ? (parseDate(date.slice(0, 200))?.seconds ?? 0) * 1000 : 0;
  return time <= LAST_TIME ? time : 0;
}

function declarationsIn(text: string): Declarations {
  const values = (pattern: RegExp): string[] => [...text.matchAll(pattern)].map(([, value = '']) => value);
  const links = values(/https?:\/\/[^\s/]+\/(?:[^\s/@]+\/){0,4}([^\s/@<>]{1,200}(?:@|%40)[\w.=+-]+\w)/g);
  const superseded = values(/^Supersedes: <?([^\s<>]{1,200}@[^\s<>]{1,200})/gm);
  return {
    baseCommit: values(/^base-commit: ([0-9a-f]{7,64})\s*?$/gm).at(-1) ?? null,
    prerequisites: [...new Set(values(/^prerequisite-patch-id: ([0-9a-f]{40,64})\b/gm))].slice(
      0,
      MAX_SERIES_LENGTH,
    ),
    changeId: values(/^change-id: (\S{8,200})/gim).at(-1) ?? null,
    links: [...new Set([...superseded, ...links.map((id) => id.replace('%40', '@'))])].slice(
      0,
      MAX_REFERENCES,
    ),
  };
}

export function titleOf(message: ByteString): string {
  return toText(message.slice(0, message.indexOf('\n')).slice(0, 2000)).replaceAll('\0', '');
}

function patchFacts(
  patch: MailPatch,
  diff: ByteString,
  paths: ByteString[],
  codecs: DigestCodecs,
): PatchFacts {
  const prose = trimEnd(patch.message.replace(/\n(?:[\w-]+-by|Cc|Link|Message-Id): [^\n]*/gi, ''));
  const fingerprint = fingerprintOf(diff, codecs);
  const { number = null, total = null } = patch.fileSubject ?? {};
  return {
    title: titleOf(patch.message),
    author: personOf(patch.author),
    ...fingerprint,
    essence: codecs.hash('sha1', patch.author.email, prose, fingerprint.diffId).slice(0, 20),
    paths: paths.slice(0, PATHS_KEPT).map(toText),
    carried: toText(patch.message).match(/^(?:[\w-]+-by|Fixes): .{1,400}/gim) ?? [],
    counter: number && total && number <= total && total <= MAX_SERIES_LENGTH ? [number, total] : null,
  };
}

function ownWords(text: string): string {
  const diff = findDiff(text);
  const above = diff < 0 ? text : text.slice(0, diff);
  let words = '';
  for (let start = 0, end; start < above.length && words.length < MOST_WORDS; start = end) {
    end = nextLine(above, start);
    if (above[start] !== '>') words += above.slice(start, end);
  }
  return withoutFooter(words);
}

function copyOf(mail: OpenedMail, codecs: DigestCodecs): string {
  const telling = ['from', 'date', 'subject', 'list-id'].map(
    (name) => `${headerValue(mail.headers, name) ?? ''}\n`,
  );
  return codecs.hash('sha1', ...telling, trimEnd(mail.rawBody)).slice(0, 20);
}

/** An unquoted diff header that is indented, run together or from HTML; or a sign-off run into the diffstat. */
const REMAINS_OF_PATCH = /^(?!>).*?diff\s--git\s|^Signed-off-by: .{1,200} --- /m;

function isMangled({ subject, others }: OpenedMail, text: string): boolean {
  return subject.tagged && (REMAINS_OF_PATCH.test(text) || others.some(isPatchFile));
}

function objection(mail: OpenedMail, patches: MailPatch[]): string | null {
  if (!mail.headers.some(({ name }) => ['from', 'subject', 'message-id'].includes(name))) {
    return findDiff(mail.rawBody) < 0
      ? 'It has no From, Subject or Message-ID header, so it is not a mail.'
      : 'It is a bare diff, with no author or message. Use `applique apply` for it.';
  }
  if ([mail.body, ...mail.others].some((part) => part?.tooDeep))
    return `Its MIME parts are nested more than ${MAX_MIME_DEPTH} deep.`;
  const announced = patches.length > 0 && !mail.subject.reply ? mail.subject.total : null;
  const length = Math.max(patches.length, announced ?? 0);
  return length > MAX_SERIES_LENGTH
    ? `Its series has ${length} patches, and the limit is ${MAX_SERIES_LENGTH}.`
    : null;
}

/** For a mail that turns out to have only HTML, call it again with the text of that. */
export function digestMail(raw: ByteString, codecs: DigestCodecs, htmlText = ''): Result<Digest, Unreadable> {
  if (raw.length > MAX_MAIL_SIZE) return fail(tooLarge());
  const mail = openMail(raw, codecs, () => htmlText);
  const patches = patchesOf(mail, codecs);
  const reason = objection(mail, patches);
  if (reason) return fail({ subject: mail.subjectLine.slice(0, 200) || null, reason });

  const reply = isReply(mail);
  const copy = copyOf(mail, codecs);
  const id = idsIn(mail.headers, 'message-id')[0] ?? copy + MADE_ID;
  const text = reply || patches.length === 0 ? bodyText(mail, codecs) : '';
  const remarks = patches.map((one) => toText(`${one.message}${commentaryOf(one.patch)}`)).join('\n');
  const afterwords = patches.map(({ afterword }) => afterword).join('\n');
  const diffs = patches.map(({ patch }) => patch.slice(Math.max(findDiff(patch), 0)));
  const paths = diffs.map(touchedPaths);
  const posts = patches.length > 0 || !reply;
  const facts: MailFacts = {
    id,
    copy,
    parents: parentsOf(mail.headers, id),
    sender: senderOf(mail.headers, codecs),
    sentAt: timeOf(headerValue(mail.headers, 'date')),
    list: listOf(mail.headers, codecs),
    subject: { ...mail.subject, reply },
    patches: patches.map((one, index) => patchFacts(one, diffs[index] ?? '', paths[index] ?? [], codecs)),
    ...(!reply && patches.length === 0 && isMangled(mail, text) && { mangled: true }),
    // Those in the message of a patch that the reply brings belong to that patch.
    trailers: givenTrailers(text).filter((line) => !remarks.includes(`\n${line}\n`)),
    declared: posts ? declarationsIn(patches.length > 0 ? `${remarks}\n${afterwords}` : text) : null,
  };
  const words = `${ownWords(text)}${remarks}`.slice(0, MOST_WORDS * Math.max(patches.length, 1));
  return ok({
    facts,
    words: [words.replaceAll('\0', ' '), ...diffs.map(codeNames)].join('\n'),
    paths: toText(paths.flat().join('\n')).replaceAll('\0', ' '),
    // A folder may be full of newsletters, whose text would be slow to make and never shown.
    htmlText: reply || mail.subject.tagged || mail.subject.number !== null ? mail.htmlText : null,
  });
}
