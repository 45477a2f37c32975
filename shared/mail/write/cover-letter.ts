import type { ByteString } from '../../bytes';
import { baseLines, comparisonHeading, signatureLines } from './closing';
import {
  dateHeader,
  fromHeader,
  plainTextHeaders,
  recipientHeaders,
  subjectHeader,
  threadHeaders,
} from './header-lines';
import { divideText, prefixLines, tidyLines } from './message-parts';
import { committerOf, headerStyle, chosenSender } from './sender';
import type { CoverContent, CoverMode, MailOptions, Position, SeriesContent } from './types';

export const SUBJECT_PLACEHOLDER = '*** SUBJECT HERE ***';
export const BODY_PLACEHOLDER = '*** BLURB HERE ***';

const LONGEST_AUTOMATIC_SUBJECT = 100;

/** The subject and body that a branch's description gives. */
export function describedCover(
  description: ByteString,
  mode: CoverMode,
): { subject: ByteString; body: ByteString } {
  if (description === '' || mode === 'none') return { subject: SUBJECT_PLACEHOLDER, body: BODY_PLACEHOLDER };
  const { title, body } = divideText(description);
  const subject = title.join(' ');
  const titled = mode === 'subject' || (mode === 'auto' && subject.length <= LONGEST_AUTOMATIC_SUBJECT);
  return titled ? { subject, body } : { subject: SUBJECT_PLACEHOLDER, body: description };
}

function comparisons({ interdiff, rangeDiff }: SeriesContent, { version }: MailOptions): ByteString {
  return (
    (interdiff === null ? '' : comparisonHeading('Interdiff', version) + interdiff) +
    (rangeDiff === null ? '' : comparisonHeading('Range-diff', version) + rangeDiff)
  );
}

export function writeCoverLetter(
  content: SeriesContent,
  cover: CoverContent,
  position: Position,
  options: MailOptions,
): ByteString {
  const { subject, body } = options.coverText ?? describedCover(cover.description, options.coverMode);
  const committer = committerOf(content);
  // Git 2.39 does not apply --from or --encode-email-headers to a cover letter.
  const style = headerStyle('UTF-8', { ...options, encodeHeaders: false });
  const sender = (options.forTransport && chosenSender(content, options)) || committer;
  return [
    threadHeaders(position, options.linePrefix),
    options.linePrefix + fromHeader(sender, style),
    dateHeader(committer),
    subjectHeader(position.tag, subject, style),
    content.commits.every(({ plain }) => plain) ? '' : plainTextHeaders('UTF-8'),
    recipientHeaders(options, style),
    `\n${tidyLines(body)}\n`,
    cover.shortlog,
    cover.diffstat === null ? '' : `${prefixLines(cover.diffstat, options.linePrefix)}\n`,
    comparisons(content, options),
    baseLines(content.base),
    signatureLines(options.signature),
  ].join('');
}
