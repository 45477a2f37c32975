// The parts of a mail as the MIME standard has them. For git's own reading, see mailinfo-parts.ts.
import { lowerAscii, trim, type ByteString } from '../bytes';
import { MAX_MIME_DEPTH } from '../limits';
import { unflow } from './flowed';
import { headerValue, nextLine, readHeaders, type Header, type HeaderBlock } from './headers';
import { decodeBase64, decodeQuotedPrintable, transferEncodingOf } from './transfer-encoding';

export interface MimePart {
  headers: Header[];
  /** In lower case, such as `text/plain`, which is also the default. */
  type: string;
  /** Of the Content-Type header, by name in lower case. */
  parameters: Map<string, ByteString>;
  /** Still in its transfer encoding; see {@link partContent}. */
  body: ByteString;
  /** A multipart that was left whole, since it is nested past the limit. */
  tooDeep?: true;
}

const PARAMETER = /;[ \t]*([^=; \t]+)[ \t]*=[ \t]*(?:"([^"\\]*(?:\\[^][^"\\]*)*)"?|([^; \t]*))/g;

function parametersOf(header: ByteString): Map<string, ByteString> {
  const parameters = new Map<string, ByteString>();
  for (const [, name = '', quoted, bare = ''] of header.matchAll(PARAMETER)) {
    parameters.set(lowerAscii(name), quoted?.replace(/\\([^])/g, '$1') ?? bare);
  }
  return parameters;
}

function partOf(bytes: ByteString, { headers, bodyStart }: HeaderBlock): MimePart {
  const contentType = headerValue(headers, 'content-type') ?? '';
  const type = lowerAscii(trim(contentType.split(';', 1)[0] ?? '')) || 'text/plain';
  return { headers, type, parameters: parametersOf(contentType), body: bytes.slice(bodyStart) };
}

/** The line end before a delimiter belongs to the delimiter. A missing last delimiter is forgiven. */
function* sections(body: ByteString, boundary: ByteString): Generator<ByteString> {
  const delimiter = `--${boundary}`;
  let start = -1;
  for (let at = body.indexOf(delimiter); at >= 0; at = body.indexOf(delimiter, nextLine(body, at))) {
    if (at > 0 && body[at - 1] !== '\n') continue;
    const rest = trim(body.slice(at + delimiter.length, nextLine(body, at)));
    if (rest !== '' && rest !== '--') continue;
    if (start >= 0) yield body.slice(start, at - (body[at - 2] === '\r' ? 2 : 1));
    if (rest === '--') return;
    start = nextLine(body, at);
  }
  if (start >= 0) yield body.slice(start);
}

function* leaves(part: MimePart, depth: number): Generator<MimePart> {
  const boundary = part.type.startsWith('multipart/') && part.parameters.get('boundary');
  let divided = false;
  if (boundary && depth < MAX_MIME_DEPTH) {
    for (const section of sections(part.body, boundary)) {
      divided = true;
      yield* leaves(partOf(section, readHeaders(section)), depth + 1);
    }
  }
  if (!divided) yield boundary && depth === MAX_MIME_DEPTH ? { ...part, tooDeep: true } : part;
}

/**
 * The leaf parts in order, found as they are asked for, with nothing decoded. An attached mail is a
 * leaf, as is a multipart that is nested too deep or never uses its boundary.
 */
export function mimeParts(mail: ByteString, block: HeaderBlock = readHeaders(mail)): Generator<MimePart> {
  return leaves(partOf(mail, block), 0);
}

export function isFlowed(part: MimePart): boolean {
  return lowerAscii(part.parameters.get('format') ?? '') === 'flowed';
}

/** The part's bytes, decoded and unflowed, in its own charset and with its own line ends. */
export function partContent(part: MimePart): ByteString {
  const encoding = transferEncodingOf(headerValue(part.headers, 'content-transfer-encoding') ?? '');
  let content = part.body;
  if (encoding === 'base64') content = decodeBase64(content);
  if (encoding === 'quoted-printable') content = decodeQuotedPrintable(content);
  return isFlowed(part) ? unflow(content, lowerAscii(part.parameters.get('delsp') ?? '') === 'yes') : content;
}

/** The name of an attachment, which may hold encoded words. Of an RFC 2231 name, only the first piece. */
export function partFileName(part: MimePart): ByteString | undefined {
  const disposition = parametersOf(headerValue(part.headers, 'content-disposition') ?? '');
  const escaped = disposition.get('filename*') ?? disposition.get('filename*0*');
  if (escaped) return decodeQuotedPrintable(escaped.replace(/^[^']*'[^']*'/, '').replaceAll('%', '='));
  return disposition.get('filename') ?? disposition.get('filename*0') ?? part.parameters.get('name');
}

export function isAttachment(part: MimePart): boolean {
  return /^attachment/i.test(headerValue(part.headers, 'content-disposition') ?? '');
}
