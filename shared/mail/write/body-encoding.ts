// Chooses the transfer encoding with which a body passes mail servers and mailboxes unchanged.
import { splitLines, type ByteString } from '../../bytes';
import { isUtf8 } from '../../utf8';
import { hexEscape, isPlain } from './q-encoding';

/** RFC 5322 allows no more in a line. */
const LONGEST_LINE = 998;
/** With the `=` of a soft break, the 76 of RFC 2045. */
const ENCODED_WIDTH = 75;

/** Servers change or refuse a CR, a NUL and an overlong line. */
export function isFragile(text: ByteString): boolean {
  return /[\r\0]/.test(text) || text.split('\n').some((line) => line.length > LONGEST_LINE);
}

/** Also, a mailbox may quote or split at a `From ` line, and a list may "repair" bytes that are not UTF-8. */
function needsProtection(body: ByteString): boolean {
  return isFragile(body) || /(?:^|\n)>*From /.test(body) || !isUtf8(body);
}

function encodeLine(line: ByteString): ByteString {
  const text = line.endsWith('\n') ? line.slice(0, -1) : line;
  const escaped = text.replace(/[^\t -<>-~]|[\t ]$|F(?=rom )/g, hexEscape);
  let wrapped = '';
  let start = 0;
  while (escaped.length - start > ENCODED_WIDTH) {
    const limit = start + ENCODED_WIDTH;
    const end = limit - (escaped[limit - 1] === '=' ? 1 : escaped[limit - 2] === '=' ? 2 : 0);
    wrapped += `${escaped.slice(start, end)}=\n`;
    start = end;
  }
  return wrapped + escaped.slice(start) + line.slice(text.length);
}

export function encodeQuotedPrintable(body: ByteString): ByteString {
  return splitLines(body).map(encodeLine).join('');
}

/** Our own mail has no folded MIME header, and a blank line after its headers. */
export function divideMail(mail: ByteString): { head: ByteString; body: ByteString } {
  const end = mail.indexOf('\n\n') + 1 || mail.length;
  return { head: mail.slice(0, end), body: mail.slice(end + 1) };
}

function encodePart(part: ByteString): ByteString {
  const { head, body } = divideMail(part);
  const protect = needsProtection(body);
  if (!protect && isPlain(body)) return part;
  const type = /(?:^|\n)Content-Type:/i.test(head)
    ? ''
    : 'MIME-Version: 1.0\nContent-Type: text/plain; charset=UTF-8\n';
  const others = head.replace(/(?<=^|\n)Content-Transfer-Encoding:[^\n]*\n/gi, '');
  const encoding = `Content-Transfer-Encoding: ${protect ? 'quoted-printable' : '8bit'}\n`;
  return `${others}${type}${encoding}\n${protect ? encodeQuotedPrintable(body) : body}`;
}

/** Takes a mail that we wrote, with LF line ends and no encoding yet. One that needs none stays as it is. */
export function encodeForTransport(mail: ByteString): ByteString {
  const { head, body } = divideMail(mail);
  const boundary = /\nContent-Type: multipart\/mixed; boundary="([^\n]*)"\n/.exec(head)?.[1];
  if (boundary === undefined) return encodePart(mail);
  const delimiter = `\n--${boundary}\n`;
  const end = body.lastIndexOf(`\n--${boundary}--\n`);
  const [preamble, ...parts] = body.slice(0, end).split(delimiter);
  return `${head}\n${[preamble, ...parts.map(encodePart)].join(delimiter)}${body.slice(end)}`;
}
