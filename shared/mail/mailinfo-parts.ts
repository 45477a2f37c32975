// A mail's body as git reads it: the text of every part, whatever its type, one after another. It
// departs from MIME in ways that reach the commit, so it cannot share the walk of mime.ts.
import { lowerAscii, splitLines, trimEnd, type ByteString } from '../bytes';
import { Unflowing } from './flowed';
import { nextLine, readHeaders, type Header } from './headers';
import {
  decodeBase64,
  decodeQuotedPrintable,
  transferEncodingOf,
  type TransferEncoding,
} from './transfer-encoding';

/** How the text that follows is written. */
export class PartFormat {
  encoding: TransferEncoding = 'plain';
  charset: ByteString = '';
  flowed = false;
  deleteSpace = false;
  /** The delimiters of the open multiparts, outermost first. */
  readonly delimiters: ByteString[] = [];

  /** False if multiparts are nested deeper than git follows them. */
  setContentType(value: ByteString): boolean {
    this.flowed = lowerAscii(looseParameter(value, 'format') ?? '') === 'flowed';
    this.deleteSpace = lowerAscii(looseParameter(value, 'delsp') ?? '') === 'yes';
    const boundary = looseParameter(value, 'boundary');
    if (boundary !== undefined && this.delimiters.push(`--${boundary}`) > DEEPEST_MULTIPART) return false;
    this.charset = looseParameter(value, 'charset') ?? '';
    return true;
  }

  setEncoding(value: ByteString): void {
    this.encoding = transferEncodingOf(value);
  }
}

const DEEPEST_MULTIPART = 4;

/** Git looks for `name=` anywhere in the header, even inside another parameter. */
function looseParameter(header: ByteString, name: string): ByteString | undefined {
  const found = new RegExp(`${name}=(?:"([^"]*)|([^; \\t]*))`, 'i').exec(header);
  return found?.[1] ?? found?.[2];
}

export type Passage =
  | { kind: 'headers'; headers: Header[]; ofPart: boolean }
  /** Whole lines, or a last line that has no line end. */
  | { kind: 'text'; text: ByteString }
  | { kind: 'part-end' }
  | { kind: 'mail-end' };

function decode(raw: ByteString, encoding: TransferEncoding): ByteString {
  if (encoding === 'plain') return raw;
  const text = raw.includes('\0') ? raw.replace(/=?\0[^\n]*/g, '=') : raw;
  return encoding === 'base64' ? decodeBase64(text, 'line') : decodeQuotedPrintable(text, 'git');
}

/**
 * Under a transfer encoding, git puts held text back in front of the next encoded line and reads it
 * anew, so it loses a leading space each time round.
 */
function* unflowed(raw: ByteString, { encoding, deleteSpace }: PartFormat): Generator<ByteString> {
  const unflowing = new Unflowing(deleteSpace);
  for (const rawLine of splitLines(raw)) {
    const text = decode(rawLine, encoding);
    for (const [index, line] of splitLines(text).entries()) {
      if (encoding === 'plain') yield* unflowing.add(line);
      else if (!line.endsWith('\n')) unflowing.hold(line);
      else yield* index === 0 ? unflowing.addToHeld(line) : unflowing.add(line);
    }
  }
  yield unflowing.release();
}

function* texts(raw: ByteString, format: PartFormat): Generator<Passage> {
  for (const text of format.flowed ? unflowed(raw, format) : [decode(raw, format.encoding)]) {
    if (text) yield { kind: 'text', text };
  }
}

/** Where the next line that starts with the innermost delimiter begins, from the line start `from`. */
function findDelimiter(mail: ByteString, from: number, { delimiters }: PartFormat): number {
  const delimiter = delimiters.at(-1);
  const found = delimiter === undefined ? -1 : mail.indexOf(`\n${delimiter}`, from - 1);
  return found < 0 ? mail.length : found + 1;
}

function isClosing(mail: ByteString, at: number, { delimiters }: PartFormat): boolean {
  return mail.startsWith('--', at + (delimiters.at(-1)?.length ?? 0));
}

/** In a mail of headers alone, git reads the last one again as the body. */
function lastHeader(mail: ByteString): ByteString {
  const lines = splitLines(mail);
  let first = lines.length - 1;
  while (first > 0 && /^[ \t]/.test(lines[first] ?? '')) first--;
  return lines
    .slice(first)
    .map((line) => trimEnd(line).replace(/^\t/, ' '))
    .join('');
}

function* multipart(mail: ByteString, from: number, format: PartFormat): Generator<Passage, void> {
  for (let at = findDelimiter(mail, from, format); at < mail.length;) {
    yield { kind: 'part-end' };
    // However many multiparts end here, they leave one blank line.
    if (isClosing(mail, at, format)) yield { kind: 'text', text: '\n' };
    while (isClosing(mail, at, format)) {
      format.delimiters.pop();
      at = findDelimiter(mail, nextLine(mail, at), format);
    }
    if (at === mail.length) return;
    format.encoding = 'plain';
    format.charset = '';
    const { headers, end } = readHeaders(mail, nextLine(mail, at));
    yield { kind: 'headers', headers, ofPart: true };
    // The line that ends the headers is dropped even if it has text, and the next is never a delimiter.
    const start = nextLine(mail, end);
    if (start === mail.length) return;
    const second = nextLine(mail, start);
    at = findDelimiter(mail, second, format);
    const closing = second === mail.length && !mail.endsWith('\n') ? '\n' : '';
    yield* texts(mail.slice(start, at) + closing, format);
    if (at === mail.length) yield { kind: 'mail-end' };
  }
}

/** The caller brings `format` up to date with each run of headers before it asks for more. */
export function* passages(mail: ByteString, format: PartFormat): Generator<Passage, void> {
  const { headers, end } = readHeaders(mail);
  yield { kind: 'headers', headers, ofPart: false };
  const rest = nextLine(mail, end);
  if (format.delimiters.length > 0) return yield* multipart(mail, rest, format);
  const first = `${trimEnd(mail.slice(end, rest))}\n`;
  if (end === mail.length) yield* texts(lastHeader(mail), format);
  else yield* texts(mail.startsWith(first, end) ? mail.slice(end) : first + mail.slice(rest), format);
  yield { kind: 'mail-end' };
}
