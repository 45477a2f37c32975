import { isAscii, type ByteString } from '../../bytes';
import type { Author } from '../author';
import { readHeaders } from '../headers';
import {
  dateHeader,
  fromHeader,
  plainTextHeaders,
  recipientHeaders,
  subjectHeader,
  threadHeaders,
  type HeaderStyle,
} from './header-lines';
import { divideMessage } from './message-parts';
import { formatPerson } from './person';
import type { Dated, OutgoingCommit, Recipients } from './types';

const STYLE: HeaderStyle = { charset: 'UTF-8', encode: 'strict' };

export interface ReplyMail extends Recipients {
  from: Author & Dated;
  subject: ByteString;
  messageId: ByteString;
  /** Ends with the mail that it answers. */
  references: ByteString[];
  body: ByteString;
}

export function writeReply(mail: ReplyMail): ByteString {
  return [
    threadHeaders(mail),
    fromHeader(mail.from, STYLE),
    dateHeader(mail.from),
    subjectHeader('', mail.subject, STYLE),
    isAscii(mail.body) ? '' : plainTextHeaders(STYLE.charset),
    recipientHeaders(mail, STYLE),
    `\n${mail.body}`,
  ].join('');
}

/** What `git am --scissors` takes from a reply. `patchMail` is the commit's own, with its author as sender. */
export function belowScissors({ author, message }: OutgoingCommit, patchMail: ByteString): ByteString {
  return [
    '-- >8 --\n',
    author ? `From: ${formatPerson(author)}\n${dateHeader(author)}` : '',
    `Subject: [PATCH] ${divideMessage(message).title.join(' ')}\n\n`,
    patchMail.slice(readHeaders(patchMail).bodyStart),
  ].join('');
}
