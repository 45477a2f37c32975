// Each function gives whole header lines, with their last newline.
import { lowerAscii, type ByteString } from '../../bytes';
import type { Author } from '../author';
import { formatMailDate } from '../date';
import { fold, FOLD_COLUMN } from './fold';
import { ENCODED_COLUMN, encodeWords, isPlain, needsEncoding } from './q-encoding';
import type { Dated, Position, Recipients } from './types';

export interface HeaderStyle {
  charset: string;
  /** 'strict' also encodes what git leaves raw, and a server would refuse or change. */
  encode: 'never' | 'as-git' | 'strict';
}

/** A control character, or a word too long for the 998 bytes of a line. */
const FRAGILE = /[\0-\x08\x0a-\x1f\x7f]|(?:^| )[^ ]{800}/;

function mustEncode(text: ByteString, { encode }: HeaderStyle): boolean {
  return encode !== 'never' && (needsEncoding(text) || (encode === 'strict' && FRAGILE.test(text)));
}

export function quotedName(name: ByteString): ByteString {
  return /[()<>[\]:;@,."\\]/.test(name) ? `"${name.replace(/["\\]/g, '\\$&')}"` : name;
}

export function fromHeader({ name, email }: Author, style: HeaderStyle): ByteString {
  const label = 'From: ';
  const encoded = mustEncode(name, style);
  const start =
    label +
    (encoded ? encodeWords(name, style.charset, 'name', label.length) : fold(quotedName(name), label.length));
  const address = ` <${email}>`;
  const column = start.length - (start.lastIndexOf('\n') + 1) + address.length;
  return `${start}${column > (encoded ? ENCODED_COLUMN : FOLD_COLUMN) ? '\n' : ''}${address}\n`;
}

export function dateHeader({ seconds, zone }: Dated): ByteString {
  const offset = Math.trunc(zone / 100) * 60 + (zone % 100);
  const spelled = (zone < 0 ? '-' : '+') + String(Math.abs(zone)).padStart(4, '0');
  return `Date: ${formatMailDate({ seconds, offset }, spelled)}\n`;
}

/** `tag` is the `[PATCH 1/2] ` before the title, which git never folds or encodes. */
export function subjectHeader(tag: ByteString, title: ByteString, style: HeaderStyle): ByteString {
  if (tag && style.encode === 'strict' && mustEncode(tag, style))
    return subjectHeader('', tag + title, style);
  const start = `Subject: ${tag}`;
  const used = start.length - (start.lastIndexOf('\n') + 1);
  const text = mustEncode(title, style)
    ? encodeWords(title, style.charset, 'subject', used)
    : fold(title, used);
  return `${start}${text}\n`;
}

/** Git puts a --line-prefix before each of these but References. */
export function threadHeaders(
  { messageId, references }: Pick<Position, 'messageId' | 'references'>,
  linePrefix: ByteString = '',
): ByteString {
  const own = messageId === null ? '' : `${linePrefix}Message-Id: <${messageId}>\n`;
  const ids = references.map((id) => `<${id}>`);
  if (ids.length === 0) return own;
  return `${own}${linePrefix}In-Reply-To: ${ids.at(-1)}\nReferences: ${ids.join('\n\t')}\n`;
}

export function plainTextHeaders(charset: string): ByteString {
  return `MIME-Version: 1.0\nContent-Type: text/plain; charset=${charset}\nContent-Transfer-Encoding: 8bit\n`;
}

/** The name before an address in angle brackets, quoted or bare. */
const DISPLAY_NAME = /(?<=^|,)( *)(?:"((?:[^"\\]|\\.)*)"|([^",<>]*[^",<> ])) *(?=<)/g;

/** Encodes the names in one or more addresses, as a user typed them. */
function encodeNames(addresses: ByteString, charset: string): ByteString {
  if (isPlain(addresses)) return addresses;
  return addresses.replace(DISPLAY_NAME, (whole, blanks: string, quoted?: string, bare?: string) => {
    const name = quoted?.replace(/\\(.)/g, '$1') ?? bare ?? '';
    return isPlain(name) ? whole : `${blanks}${encodeWords(name, charset, 'name', 'Reply-To: '.length)} `;
  });
}

function encodeHeaderLine(line: ByteString, charset: string): ByteString {
  if (isPlain(line)) return line;
  const [, label = '', value = ''] = /^([^:]*:[ \t]*)([^]*)$/.exec(line.replace(/\n(?=[ \t])/g, '')) ?? [];
  const holdsAddresses = /^(?:[a-z-]*-to|bcc|sender):/.test(lowerAscii(label));
  return (
    label +
    (holdsAddresses ? encodeNames(value, charset) : encodeWords(value, charset, 'subject', label.length))
  );
}

export function recipientHeaders(
  { headers, to, cc }: Recipients,
  { charset, encode }: HeaderStyle,
): ByteString {
  const strict = encode === 'strict';
  const list = (label: string, addresses: ByteString[]): ByteString[] =>
    addresses.length === 0
      ? []
      : [`${label}: ${addresses.map((one) => (strict ? encodeNames(one, charset) : one)).join(',\n    ')}`];
  const others = headers.map((line) => (strict ? encodeHeaderLine(line, charset) : line));
  return [...others, ...list('To', to), ...list('Cc', cc)].map((line) => `${line}\n`).join('');
}
