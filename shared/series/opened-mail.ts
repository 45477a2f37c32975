import type { ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { headerText } from '../mail/encoded-words';
import { headerValue, readHeaders, type Header } from '../mail/headers';
import { isAttachment, isFlowed, mimeParts, partContent, partFileName, type MimePart } from '../mail/mime';
import { recoderTo } from '../mail/recoding';
import { toText } from '../utf8';
import { parseSubject, type Subject } from './subject-prefix';

type Recoding = Pick<Codecs, 'recode'>;

/** A mail with its headers read and its parts sorted. */
export interface OpenedMail {
  headers: Header[];
  /** As it came, for telling two copies apart. */
  rawBody: ByteString;
  subjectLine: string;
  subject: Subject;
  /** What the sender typed; null where the mail has only HTML or attachments. */
  body: MimePart | null;
  /** The other parts, less signatures and HTML. */
  others: MimePart[];
  /** Where it has only HTML, the text that the host made of that. */
  htmlText: string | null;
  /** A part's decoded bytes, worked out once. */
  content: (part: MimePart) => ByteString;
}

const SIGNATURE = /^application\/(?:x-)?(?:pgp|pkcs7)-signature$/;

export function openMail(raw: ByteString, codecs: Recoding, textOfHtml = (): string => ''): OpenedMail {
  const block = readHeaders(raw);
  const parts = [...mimeParts(raw, block)].filter(({ type }) => !SIGNATURE.test(type));
  const isHtml = (part: MimePart): boolean => part.type === 'text/html' && !isAttachment(part);
  const [first] = parts;
  // Text that only follows HTML is the list's footer.
  const typed = first && !isHtml(first) && /^(?:text|multipart)\//.test(first.type);
  const body = typed && (parts.length === 1 || !isAttachment(first)) ? first : null;
  const subjectLine = headerText(headerValue(block.headers, 'subject') ?? '', codecs);
  const contents = new Map<MimePart, ByteString>();
  return {
    headers: block.headers,
    rawBody: raw.slice(block.bodyStart),
    subjectLine,
    subject: parseSubject(subjectLine),
    body,
    others: parts.filter((part) => part !== body && !isHtml(part)),
    htmlText: !body && parts.some(isHtml) ? textOfHtml() : null,
    content(part) {
      let content = contents.get(part);
      if (content === undefined) contents.set(part, (content = partContent(part)));
      return content;
    },
  };
}

export function charsetOf(part: MimePart | null): ByteString {
  return part?.parameters.get('charset') ?? '';
}

/** In UTF-8 where the declared charset allows, else as it is. */
export function inUtf8(bytes: ByteString, charset: ByteString, codecs: Recoding): ByteString {
  const recoded = recoderTo('UTF-8', codecs)(bytes, charset);
  return recoded.ok ? recoded.value : bytes;
}

/** The body for people. Flowed lines stay apart: joining them would run quoted lines of a diff together. */
export function bodyText(mail: OpenedMail, codecs: Recoding): string {
  const { body } = mail;
  if (!body) return mail.htmlText ?? '';
  const bytes = isFlowed(body)
    ? partContent({ ...body, parameters: new Map() }).replace(/^ /gm, '')
    : mail.content(body);
  return toText(inUtf8(bytes, charsetOf(body), codecs)).replaceAll('\r\n', '\n');
}

/** Plain text without a name is a list's footer. */
function attachedParts(mail: OpenedMail): MimePart[] {
  return mail.others.filter((part) => partFileName(part) !== undefined || part.type !== 'text/plain');
}

export function attachmentsOf(mail: OpenedMail, codecs: Recoding): { name: string; size: number }[] {
  return attachedParts(mail).map((part) => ({
    name: headerText(partFileName(part) ?? part.type, codecs),
    size: mail.content(part).length,
  }));
}

/** Null for what is not text. Mailers call logs and sources octet streams, so the bytes decide. */
export function attachmentText(mail: OpenedMail, index: number, codecs: Recoding): string | null {
  const part = attachedParts(mail)[index];
  const bytes = part && inUtf8(mail.content(part), charsetOf(part), codecs);
  return bytes === undefined || bytes.includes('\0') ? null : toText(bytes);
}

/** Starts a signature, or the footer that a list adds. */
const FOOTER = /(?<=^|\n)(?:-- |_{20,}|(?:-=){8,}-)\r?\n/;

export function withoutFooter(text: string): string {
  const start = text.search(FOOTER);
  return start < 0 ? text : text.slice(0, start);
}

/** What git send-email puts at the top of a body when the author is not the sender. */
const AUTHOR_LINES = /^\n*From: [^\n@]*@[^\n]*\n(?:(?:Date|Subject): [^\n]*\n)*(?:\n+|$)/;

/** What the author wrote in a cover letter. */
export function letterText(mail: OpenedMail, codecs: Recoding): string {
  return withoutFooter(bodyText(mail, codecs)).replace(AUTHOR_LINES, '');
}
