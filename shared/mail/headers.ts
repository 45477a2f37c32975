import { lowerAscii, trimEnd, trimStart, type ByteString } from '../bytes';

export interface Header {
  /** In lower case. */
  name: string;
  /** Unfolded and trimmed; encoded words are left as they came. */
  value: ByteString;
}

export interface HeaderBlock {
  headers: Header[];
  /** Where the line that ended the block begins. It is the blank line, unless the mail lacks one. */
  end: number;
  bodyStart: number;
}

const FIELD_NAME = /[!-9;-~]*:/y;
const ENVELOPE = />?From [ \t\r]*[^ \t\r\n]/y;

/** Where the line after the one at `position` begins. */
export function nextLine(bytes: ByteString, position: number): number {
  return bytes.indexOf('\n', position) + 1 || bytes.length;
}

/** Reads the headers that begin at `start`, passing over mbox `From ` lines. Takes LF or CRLF. */
export function readHeaders(bytes: ByteString, start = 0): HeaderBlock {
  const headers: Header[] = [];
  let position = start;
  for (;;) {
    FIELD_NAME.lastIndex = ENVELOPE.lastIndex = position;
    const isField = FIELD_NAME.test(bytes);
    if (!isField && !ENVELOPE.test(bytes)) break;
    const valueStart = isField ? FIELD_NAME.lastIndex : position;
    let end = nextLine(bytes, position);
    let value = trimEnd(bytes.slice(valueStart, end));
    while (bytes[end] === ' ' || bytes[end] === '\t') {
      const folded = end + 1;
      end = nextLine(bytes, end);
      const more = trimEnd(bytes.slice(folded, end));
      if (more) value += ` ${more}`;
    }
    if (isField) {
      headers.push({ name: lowerAscii(bytes.slice(position, valueStart - 1)), value: trimStart(value) });
    }
    position = end;
  }
  const after = nextLine(bytes, position);
  return { headers, end: position, bodyStart: trimEnd(bytes.slice(position, after)) ? position : after };
}

/** The first header called `name`, which is given in lower case. */
export function headerValue(headers: readonly Header[], name: string): ByteString | undefined {
  return headers.find((header) => header.name === name)?.value;
}
