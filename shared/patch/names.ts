import { isSpace, trimStart, type ByteString } from '../bytes';
import { MAX_PATH_LENGTH } from '../limits';
import { unquotePath } from './quoting';

/** How names in a diff become paths: `-p` and `--directory`. */
export interface Naming {
  strip: number;
  /** Empty, or ends with a slash. */
  root: ByteString;
}

/** Searching a longer line for its middle is slow, and could only find a path that is refused. */
const LONGEST_NAME_PAIR = 4 * MAX_PATH_LENGTH;

const TIMESTAMP = /[\t ](?:\d\d)?\d\d-\d\d-\d\d(?: \d\d:\d\d:\d\d(?:\.\d+)?)?(?: [+-]\d\d:?\d\d)?$/;

export function isDevNull(field: ByteString): boolean {
  return field.startsWith('/dev/null') && (field.length === 9 || isSpace(field.charCodeAt(9)));
}

function dropComponents(name: ByteString, count: number): ByteString | null {
  let start = 0;
  for (let dropped = 0; dropped < count; dropped++) {
    start = name.indexOf('/', start) + 1;
    if (start === 0) return null;
  }
  return name.slice(start);
}

function underRoot(name: ByteString, { root }: Naming): ByteString {
  const path = root + name;
  return path.includes('//') ? path.replace(/\/+/g, '/') : path;
}

function nameInQuotes(field: ByteString, naming: Naming): ByteString | null {
  const quoted = unquotePath(field);
  const name = quoted && dropComponents(quoted.path, naming.strip);
  return name === null ? null : underRoot(name, naming);
}

function upTo(field: ByteString, stop: RegExp): ByteString {
  const end = field.search(stop);
  return end < 0 ? field : field.slice(0, end);
}

function nameEndingAt(stop: RegExp, field: ByteString, naming: Naming): ByteString | null {
  const quoted = nameInQuotes(field, naming);
  if (quoted !== null) return quoted;
  const name = dropComponents(upTo(field, stop), naming.strip);
  return name ? underRoot(name, naming) : null;
}

/** The name on a `---` or `+++` line of a git diff. */
export function markerName(field: ByteString, naming: Naming): ByteString | null {
  return nameEndingAt(/[\t\r]/, field, naming);
}

/** The name on a `rename` or `copy` line, which is written without `a/` or `b/`. */
export function movedName(field: ByteString, { strip, root }: Naming): ByteString | null {
  return nameEndingAt(/\r/, field, { strip: Math.max(strip - 1, 0), root });
}

function withoutTimestamp(field: ByteString): ByteString {
  let end = field.search(TIMESTAMP);
  if (end < 0) return upTo(field, /[\t\r]/);
  // A mailer may have turned the tab before the date into spaces.
  if (field[end] === ' ') while (field[end - 1] === ' ') end--;
  return field.slice(0, end);
}

/** The name on a line of a plain diff. `other` wins if this is only its backup: `file.c.orig`. */
export function plainName(
  field: ByteString,
  naming: Naming,
  other: ByteString | null = null,
): ByteString | null {
  const quoted = nameInQuotes(field, naming);
  if (quoted !== null) return quoted;
  const name = dropComponents(withoutTimestamp(field), naming.strip);
  if (!name || (other !== null && name.length > other.length && name.startsWith(other))) return other;
  return underRoot(name, naming);
}

/** As `dropComponents`, but an absolute name has no tree prefix to lose. */
function insideTree(name: ByteString, strip: number): ByteString | null {
  return strip <= 1 && name.startsWith('/') ? null : dropComponents(name, strip);
}

function quotedInsideTree(text: ByteString, strip: number): ByteString | null {
  const quoted = unquotePath(text);
  return quoted && insideTree(quoted.path, strip);
}

function repeatedName(pair: ByteString, strip: number): ByteString | null {
  const first = unquotePath(pair);
  if (pair.startsWith('"')) {
    const name = first && insideTree(first.path, strip);
    return first && name === quotedInsideTree(trimStart(pair.slice(first.end)), strip) ? name : null;
  }
  const rest = insideTree(pair, strip);
  if (rest === null || rest.length > LONGEST_NAME_PAIR) return null;
  const quote = rest.indexOf('"');
  if (quote >= 0) {
    const name = quotedInsideTree(rest.slice(quote), strip);
    const fits = name !== null && name.length < quote && isSpace(rest.charCodeAt(name.length));
    return fits && rest.startsWith(name) ? name : null;
  }
  for (let end = 0; end < rest.length; end++) {
    if (rest[end] !== ' ' && rest[end] !== '\t') continue;
    const second = insideTree(rest.slice(end + 1), strip);
    if (second === null || (second.length === end && rest.startsWith(second))) return second;
  }
  return null;
}

/** The name on a `diff --git` line. Names may hold spaces, so it is known only if both are the same. */
export function diffLineName(pair: ByteString, { strip, root }: Naming): ByteString | null {
  const name = repeatedName(pair, strip);
  return name === null ? null : root + name;
}
