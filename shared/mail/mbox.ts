import { trimStart, type ByteString } from '../bytes';
import { MAX_MAIL_SIZE } from '../limits';
import { nextLine } from './headers';

export interface MboxOptions {
  /** Leave CRLF line ends as they are. */
  keepCr?: boolean;
  /** Take one `>` off each line that matches `>+From `. */
  mboxrd?: boolean;
}

/** A mail with its `From ` line, or null in place of one that is larger than MAX_MAIL_SIZE. */
export type SplitMail = ByteString | null;

const SHORTEST_SEPARATOR = 20;
const TIME_AND_YEAR = /^\d.\d\d:\d\d[ \t-\r]*\+?(\d+)/s;

/** Git takes a line (with its line end) for a separator if it starts `From ` and ends in a time and a year. */
export function isSeparator(line: ByteString): boolean {
  if (line.length < SHORTEST_SEPARATOR || !line.startsWith('From ')) return false;
  const colon = line.lastIndexOf(':', line.length - 3);
  return colon >= 5 && Number(TIME_AND_YEAR.exec(line.slice(colon - 4))?.[1]) > 90;
}

export function startsWithSeparator(bytes: ByteString): boolean {
  return isSeparator(bytes.slice(0, nextLine(bytes, 0)));
}

/** The start of the first separator line at or after the line start `from`, or -1. */
function findSeparator(bytes: ByteString, from: number): number {
  for (let at = from; ;) {
    if (isSeparator(bytes.slice(at, nextLine(bytes, at)))) return at;
    at = bytes.indexOf('\nFrom ', at) + 1;
    if (at === 0) return -1;
  }
}

/** Undoes what the mailbox did to a mail's lines. */
export function unpackMail(mail: ByteString, { keepCr, mboxrd }: MboxOptions): ByteString {
  const lines = keepCr || !mail.includes('\r\n') ? mail : mail.replaceAll('\r\n', '\n');
  return mboxrd && lines.includes('>From ') ? lines.replace(/(^|\n)>(?=>*From )/g, '$1') : lines;
}

/**
 * Splits an mbox that arrives in chunks of any size, where `git mailsplit -b` would. Input that does not
 * begin with a separator is one mail. Mails are slices of the chunks, and keep them in memory.
 */
export class MboxSplitter {
  private form: 'unknown' | 'mbox' | 'single' = 'unknown';
  private mail: SplitMail = '';
  private unfinishedLine: ByteString = '';

  constructor(private readonly options: MboxOptions = {}) {}

  /** The mails that this chunk completes. */
  push(chunk: ByteString): SplitMail[] {
    const end = chunk.lastIndexOf('\n') + 1;
    const mails = end === 0 ? [] : this.takeLines(this.unfinishedLine + chunk.slice(0, end));
    if (end > 0) this.unfinishedLine = chunk.slice(end);
    else if (this.unfinishedLine.length <= MAX_MAIL_SIZE) this.unfinishedLine += chunk;
    return mails;
  }

  end(): SplitMail[] {
    const mails = this.takeLines(this.unfinishedLine);
    return this.mail === '' ? mails : [...mails, this.release()];
  }

  private takeLines(text: ByteString): SplitMail[] {
    const lines = this.form === 'unknown' ? trimStart(text) : text;
    if (lines === '') return [];
    if (this.form === 'unknown') this.form = startsWithSeparator(lines) ? 'mbox' : 'single';
    const mails: SplitMail[] = [];
    let start = 0;
    let at = this.form === 'mbox' ? findSeparator(lines, 0) : -1;
    for (; at >= 0; at = findSeparator(lines, nextLine(lines, at))) {
      this.append(lines.slice(start, at));
      if (this.mail !== '') mails.push(this.release());
      start = at;
    }
    this.append(lines.slice(start));
    return mails;
  }

  private append(lines: ByteString): void {
    if (this.mail === null) return;
    this.mail = this.mail.length + lines.length > MAX_MAIL_SIZE ? null : this.mail + lines;
  }

  private release(): SplitMail {
    const { mail } = this;
    this.mail = '';
    return mail && unpackMail(mail, this.options);
  }
}

export function splitMbox(bytes: ByteString, options: MboxOptions = {}): SplitMail[] {
  const splitter = new MboxSplitter(options);
  return [...splitter.push(bytes), ...splitter.end()];
}

/** The mail in a Maildir file. If the file is an mbox, git reads only its first mail. */
export function maildirMail(bytes: ByteString, options: MboxOptions): ByteString {
  const next = startsWithSeparator(bytes) ? findSeparator(bytes, nextLine(bytes, 0)) : -1;
  return unpackMail(next < 0 ? bytes : bytes.slice(0, next), options);
}

/** Orders file names as git orders a Maildir: runs of digits count as numbers. */
export function compareMaildirNames(one: ByteString, other: ByteString): number {
  const [left = [], right = []] = [one, other].map((name) => name.match(/\d+|\D/g) ?? []);
  for (const [index, mine] of left.entries()) {
    const theirs = right[index];
    if (theirs === undefined) return 1;
    const numeric = /^\d/.test(mine) && /^\d/.test(theirs);
    const difference = numeric
      ? Number(BigInt(mine) - BigInt(theirs))
      : mine.charCodeAt(0) - theirs.charCodeAt(0);
    if (difference !== 0) return difference;
  }
  return left.length - right.length;
}
