// The names in a diff that a search should find. Most of a list's bytes are diffs, so not every line can be indexed.
import type { ByteString } from '../bytes';

/** A hunk's heading, and a changed line that is not indented, which is where most languages define things. */
const DEFINING_LINE = /\n(?:@@ -[^@\n]{0,60}@@ |[+-](?=[A-Za-z_#]))[^\n]{1,200}/g;
const INDENTED_LINE = /\n[+-][ \t][^\n]{1,200}/g;
const MOST_DEFINING_LINES = 500;
const MOST_INDENTED_LINES = 30;
/** A word that is called, or is written as no word of prose is: `foo_bar`, `fooBar`. */
const NAME = /\b(?:[A-Za-z_]\w{2,80}(?= ?\()|\w{0,80}?(?:_|[a-z][A-Z])\w{1,80})/g;

function firstLines(diff: ByteString, kind: RegExp, most: number): ByteString {
  let lines = '';
  kind.lastIndex = 0;
  for (let count = 0, line; count < most && (line = kind.exec(diff)); count++) lines += line[0];
  return lines;
}

/** Each once, with spaces between them. */
export function codeNames(diff: ByteString): string {
  const lines =
    firstLines(diff, DEFINING_LINE, MOST_DEFINING_LINES) +
    firstLines(diff, INDENTED_LINE, MOST_INDENTED_LINES);
  return [...new Set(lines.match(NAME))].join(' ');
}
