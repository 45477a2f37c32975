import { trimEnd, type ByteString } from '../../bytes';

export interface MessageParts {
  /** The lines of the first paragraph. */
  title: ByteString[];
  /** The rest, with no blank line before it. Each line ends in a newline and in no other blank. */
  body: ByteString;
}

/** From the first line that is not blank, with no blanks at line ends. */
export function tidyLines(text: ByteString): ByteString {
  const lines = text.split('\n').map(trimEnd);
  if (text.endsWith('\n')) lines.pop();
  const first = lines.findIndex((line) => line !== '');
  return first < 0 ? '' : `${lines.slice(first).join('\n')}\n`;
}

/** Text that begins with a blank line has no title. */
export function divideText(text: ByteString): MessageParts {
  const lines = text.split('\n');
  const blank = lines.findIndex((line) => trimEnd(line) === '');
  const end = blank < 0 ? lines.length : blank;
  return { title: lines.slice(0, end).map(trimEnd), body: tidyLines(lines.slice(end).join('\n')) };
}

export function divideMessage(message: ByteString): MessageParts {
  return divideText(tidyLines(message));
}

export function endLine(text: ByteString): ByteString {
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}

export function prefixLines(text: ByteString, prefix: ByteString): ByteString {
  return prefix === '' ? text : text.replace(/[^\n]*\n|[^\n]+/g, (line) => prefix + line);
}
