// Numbers, names and threads the mails of a series, byte for byte as `git format-patch` 2.39 does.
import type { ByteString } from '../../bytes';
import { DEFAULT_TRAILER_SETTINGS } from '../trailers';
import { writeCoverLetter } from './cover-letter';
import { patchFileName } from './file-name';
import { writePatchMail } from './patch-mail';
import { committerOf } from './sender';
import type {
  MailFile,
  MailOptions,
  OutgoingCommit,
  PendingMail,
  Position,
  SeriesContent,
  WrittenMail,
} from './types';

export function defaultMailOptions(signature: ByteString): MailOptions {
  return {
    to: [],
    cc: [],
    headers: [],
    subjectPrefix: 'PATCH',
    version: null,
    numbered: 'auto',
    startNumber: 1,
    keepSubject: false,
    thread: null,
    inReplyTo: null,
    from: null,
    forceInBodyFrom: false,
    encodeHeaders: true,
    signOff: false,
    trailerSettings: DEFAULT_TRAILER_SETTINGS,
    signature,
    attachment: null,
    zeroCommit: false,
    mboxrd: false,
    linePrefix: '',
    coverMode: 'message',
    coverText: null,
    remarks: {},
    suffix: '.patch',
    numberedFiles: false,
    maxFileName: 64,
    forTransport: false,
  };
}

function subjectTag(number: number, { commits, cover }: SeriesContent, options: MailOptions): ByteString {
  if (options.keepSubject) return '';
  const words = options.subjectPrefix + (options.version === null ? '' : ` v${options.version}`);
  const numbered = options.numbered === 'auto' ? commits.length > 1 || cover !== null : options.numbered;
  const last = commits.length + options.startNumber - 1;
  if (!numbered || last === 0) return words && `[${words}] `;
  return `[${words && `${words} `}${String(number).padStart(String(last).length, '0')}/${last}] `;
}

/** Whether the mail before this one joins the chain of references. */
function extendsThread(
  number: number,
  previous: Position,
  { cover }: SeriesContent,
  options: MailOptions,
): boolean {
  if (options.thread === null) return false;
  if (options.thread === 'deep' || previous.references.length === 0) return true;
  // Git takes the patch after the cover letter to be number 1, whatever --start-number says.
  return cover !== null && (options.forTransport ? previous.number === 0 : number <= 1);
}

function positionAfter(
  previous: Position | undefined,
  number: number,
  commit: OutgoingCommit | null,
  content: SeriesContent,
  options: MailOptions,
): Position {
  const inherited = previous?.references ?? (options.inReplyTo === null ? [] : [options.inReplyTo]);
  const parent =
    previous?.messageId && extendsThread(number, previous, content, options) && previous.messageId;
  return {
    number,
    tag: subjectTag(number, content, options),
    fileName: patchFileName(number, commit?.firstLine ?? 'cover-letter', options),
    messageId:
      options.thread || options.forTransport
        ? `${commit?.id ?? 'cover'}.${content.stamp}.git.${committerOf(content).email}`
        : null,
    references: parent ? [...inherited, parent] : inherited,
  };
}

function envelopeOf(id: string, { zeroCommit }: MailOptions): ByteString {
  return `From ${zeroCommit ? '0'.repeat(id.length) : id} Mon Sep 17 00:00:00 2001\n`;
}

/** The cover letter, if there is one, then a mail for each commit. */
export function layOutSeries(content: SeriesContent, options: MailOptions): PendingMail[] {
  const { commits, cover } = content;
  const tip = commits.at(-1);
  const mails: PendingMail[] = [];
  if (tip && cover) {
    const position = positionAfter(undefined, 0, null, content, options);
    const write = (): ByteString => writeCoverLetter(content, cover, position, options);
    mails.push({ ...position, commit: null, envelope: envelopeOf(tip.id, options), write });
  }
  const namesBase = cover ? null : commits.find(({ diff }) => diff !== null);
  for (const [index, commit] of commits.entries()) {
    const position = positionAfter(mails.at(-1), options.startNumber + index, commit, content, options);
    const base = commit === namesBase ? content.base : null;
    const shown = commit.diff !== null;
    mails.push({
      ...position,
      commit,
      envelope: shown ? options.linePrefix + envelopeOf(commit.id, options) : '',
      write: () => (shown ? writePatchMail({ ...content, base }, commit, position, options) : ''),
    });
  }
  return mails;
}

export function writeSeries(content: SeriesContent, options: MailOptions): WrittenMail[] {
  return layOutSeries(content, options).map(({ write, ...mail }) => ({ ...mail, raw: write() }));
}

/** The mails as `git format-patch --stdout` prints them, one piece for each. */
export function mboxPieces(mails: readonly MailFile[], separator = '\n'): ByteString[] {
  return mails
    .filter(({ raw }) => raw !== '')
    .map(({ envelope, raw }, index, shown) => (shown[index - 1]?.commit ? separator : '') + envelope + raw);
}
