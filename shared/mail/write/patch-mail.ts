import { splitLines, trimEnd, type ByteString } from '../../bytes';
import { appendTrailer, findTrailerBlock, signOff, type TrailerSettings } from '../trailers';
import { attachDiff, closeParts, openParts } from './attachment';
import { baseLines, comparisonHeading, signatureLines } from './closing';
import {
  dateHeader,
  fromHeader,
  plainTextHeaders,
  recipientHeaders,
  subjectHeader,
  threadHeaders,
} from './header-lines';
import { divideMessage, endLine, prefixLines } from './message-parts';
import { formatPerson } from './person';
import { isPlain } from './q-encoding';
import { committerOf, headerStyle, chosenSender } from './sender';
import type { MailOptions, OutgoingCommit, Position, SeriesContent } from './types';

const MBOX_FROM = /(?<=^|\n)(?:>+From |From [ \t\r]*[^ \t\r\n])/g;
const LIKE_A_HEADER = /^(?:from:|subject:|date:|>From |\[PATCH\])/i;

/** Unlike `git am`, format-patch adds no sign-off that is anywhere among the trailers. */
export function signedOffOnce(text: ByteString, line: ByteString, settings: TrailerSettings): ByteString {
  const block = findTrailerBlock(text, settings);
  const present = block && splitLines(text.slice(block.start, block.end)).includes(`${line}\n`);
  return present ? text : appendTrailer(text, line, settings);
}

/** The sign-off that these options add, if any. */
export function signOffLine(content: SeriesContent, options: MailOptions): ByteString | null {
  return options.signOff ? signOff(committerOf(content).name, committerOf(content).email) : null;
}

/** From the From header to the end of the commit message. */
function headersAndMessage(
  content: SeriesContent,
  { author, message }: OutgoingCommit,
  tag: ByteString,
  options: MailOptions,
): ByteString {
  const style = headerStyle(content.encoding, options);
  const { title, body } = divideMessage(message);
  const sender = chosenSender(content, options);
  // After our own From line and its blank line, git am takes no more of the body for headers.
  const shielded = options.forTransport && LIKE_A_HEADER.test(body);
  const relayed =
    author && sender && (options.forceInBodyFrom || formatPerson(sender) !== formatPerson(author));
  const credit = author && (relayed || shielded) ? `From: ${formatPerson(author)}\n\n` : '';
  const trailer = signOffLine(content, options);
  const plain = isPlain(message + credit + (trailer ?? ''));
  const head = [
    author ? fromHeader(sender ?? author, style) + dateHeader(author) : '',
    subjectHeader(tag, title.join(options.keepSubject ? '\n' : ' '), style),
    plain || options.attachment ? '' : plainTextHeaders(content.encoding),
    recipientHeaders(options, style),
    options.attachment ? openParts(options.attachment) : '',
    `\n${credit}`,
  ].join('');
  const quoted = options.mboxrd ? divideMessage(message.replace(MBOX_FROM, '>$&')).body : body;
  const text = `${trimEnd(head + quoted)}\n${body === '' ? '\n' : ''}`;
  return trailer === null ? text : signedOffOnce(text, trailer, options.trailerSettings);
}

/** What goes below the `---` for reviewers, and stays out of the commit. */
function commentary(content: SeriesContent, commit: OutgoingCommit, options: MailOptions): ByteString[] {
  const { interdiff, rangeDiff } = content.cover ? { interdiff: null, rangeDiff: null } : content;
  return [
    endLine(options.remarks[commit.id] ?? ''),
    commit.notes,
    interdiff === null ? '' : comparisonHeading('Interdiff', options.version) + prefixLines(interdiff, '  '),
    rangeDiff === null ? '' : comparisonHeading('Range-diff', options.version) + rangeDiff,
  ].filter((block) => block !== '');
}

/** `content.base` is printed, so it is null for all but the first mail of a series. */
export function writePatchMail(
  content: SeriesContent,
  commit: OutgoingCommit,
  position: Position,
  options: MailOptions,
): ByteString {
  const { attachment } = options;
  const shown = commit.diff ?? '';
  const divider = shown.slice(0, shown.indexOf('\n') + 1);
  const diff = shown.slice(divider.length);
  const blocks = commentary(content, commit, options);
  const text =
    headersAndMessage(content, commit, position.tag, options) +
    (blocks.length > 0 ? `---\n${blocks.join('\n')}${divider && '\n'}` : divider) +
    (attachment ? attachDiff(diff, attachment, position.fileName) : diff);
  return (
    threadHeaders(position, options.linePrefix) +
    prefixLines(text, options.linePrefix) +
    baseLines(content.base) +
    (attachment ? closeParts(attachment) : signatureLines(options.signature))
  );
}
