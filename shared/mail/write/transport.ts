// A series as it goes to a server. Git's own output is meant for `git send-email`, which does this part.
import { lowerAscii, trim, type ByteString } from '../../bytes';
import { fail, ok, type Result } from '../../result';
import { divideMail, encodeForTransport, isFragile } from './body-encoding';
import { layOutSeries } from './series';
import type { MailOptions, PendingMail, SeriesContent, WrittenMail } from './types';

export interface UnsafeText {
  /** A line break would add a header; a reserved header is one that we write ourselves. */
  kind: 'control-character' | 'malformed' | 'reserved-header' | 'unfit-headers';
  /** What the text is, in words for the user. */
  field: string;
  text: ByteString;
}

const CONTROL = /[\0-\x08\x0a-\x1f\x7f]/;
const RESERVED =
  /^(?:from|date|subject|message-id|in-reply-to|references|mime-version|content-.*|x-applique-.*)$/;

function unsafeHeader(text: ByteString): UnsafeText | null {
  const field = 'header';
  if (CONTROL.test(text.replace(/\n[ \t]+(?=[^ \t\n])/g, ' ')))
    return { kind: 'control-character', field, text };
  const name = /^([!-9;-~]+):/.exec(text)?.[1];
  if (name === undefined) return { kind: 'malformed', field, text };
  return RESERVED.test(lowerAscii(name)) ? { kind: 'reserved-header', field, text } : null;
}

/** The first text among the options that could add a header, or break one. */
export function findUnsafeText(options: MailOptions): UnsafeText | null {
  const { from, attachment, inReplyTo } = options;
  const recipients = [...options.to, ...options.cc];
  const fields: Record<string, (ByteString | null | undefined)[]> = {
    recipient: recipients,
    sender: typeof from === 'object' ? [from?.name, from?.email] : [],
    subject: [options.coverText?.subject],
    'subject prefix': [options.subjectPrefix],
    version: [options.version],
    'Message-ID': [inReplyTo],
    boundary: [attachment?.boundary],
    suffix: [attachment && options.suffix],
  };
  for (const [field, texts] of Object.entries(fields)) {
    const text = texts.find((one) => one && CONTROL.test(one));
    if (text) return { kind: 'control-character', field, text };
  }
  if (recipients.some((text) => trim(text) === ''))
    return { kind: 'malformed', field: 'recipient', text: '' };
  if (inReplyTo && /[ \t<>]/.test(inReplyTo))
    return { kind: 'malformed', field: 'Message-ID', text: inReplyTo };
  return options.headers.map(unsafeHeader).find(Boolean) ?? null;
}

/** Each mail has a Message-ID. `content` must be in UTF-8, with its committer. */
export function layOutForTransport(
  content: SeriesContent,
  options: MailOptions,
): Result<PendingMail[], UnsafeText> {
  const unsafe = findUnsafeText(options);
  if (unsafe) return fail(unsafe);
  return ok(layOutSeries(content, { ...options, forTransport: true, mboxrd: false, linePrefix: '' }));
}

/** Writes one of those mails, in a fitting transfer encoding. */
export function writeForTransport({ write, ...mail }: PendingMail): Result<WrittenMail, UnsafeText> {
  const raw = write();
  // An address, from a commit or the user, is the one text that no encoding can protect.
  const unfit = divideMail(raw).head.split('\n').find(isFragile);
  if (unfit !== undefined) return fail({ kind: 'unfit-headers', field: 'header', text: unfit });
  return ok({ ...mail, raw: encodeForTransport(raw) });
}
