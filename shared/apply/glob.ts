import type { ByteString } from '../bytes';

const CLASSES = new Map(
  Object.entries({
    alnum: /[0-9A-Za-z]/,
    alpha: /[A-Za-z]/,
    blank: /[ \t]/,
    cntrl: /[\x00-\x1f\x7f]/,
    digit: /[0-9]/,
    graph: /[!-~]/,
    lower: /[a-z]/,
    print: /[ -~]/,
    punct: /[!-/:-@[-`{-~]/,
    space: /[ \t\r\n]/,
    upper: /[A-Z]/,
    xdigit: /[0-9A-Fa-f]/,
  }),
);

/** A named class, or one byte with perhaps the end of a range. */
const MEMBER = /\[:([^\]]*):\]|(?:\\(.)|(.))(?:-(?:\\(.)|([^\]])))?/sy;

/** Just past the bracket expression at `start` if it holds the byte; null if not, or if it is malformed. */
function pastBracket(pattern: ByteString, start: number, byte: ByteString): number | null {
  const negated = pattern[start + 1] === '!' || pattern[start + 1] === '^';
  let holds = false;
  MEMBER.lastIndex = start + (negated ? 2 : 1);
  do {
    const member = MEMBER.exec(pattern);
    if (!member) return null;
    const low = member[2] ?? member[3] ?? '';
    const named = member[1] === undefined ? null : CLASSES.get(member[1]);
    if (named === undefined) return null;
    holds ||= named
      ? named.test(byte)
      : byte === low || (byte >= low && byte <= (member[4] ?? member[5] ?? low));
  } while (pattern[MEMBER.lastIndex] !== ']');
  return holds === negated ? null : MEMBER.lastIndex + 1;
}

function pastElement(pattern: ByteString, at: number, byte: ByteString): number | null {
  if (pattern[at] === '[') return pastBracket(pattern, at, byte);
  if (pattern[at] === '\\') return pattern[at + 1] === byte ? at + 2 : null;
  return pattern[at] === '?' || pattern[at] === byte ? at + 1 : null;
}

/** A shell pattern against a whole path, where `*` and `?` match slashes too. */
export function matchesGlob(pattern: ByteString, path: ByteString): boolean {
  let at = 0;
  let star: { at: number; index: number } | null = null;
  for (let index = 0; index < path.length;) {
    if (pattern[at] === '*') {
      star = { at: ++at, index };
      continue;
    }
    const next = pastElement(pattern, at, path.charAt(index));
    if (next !== null) [at, index] = [next, index + 1];
    else if (star) [at, index] = [star.at, ++star.index];
    else return false;
  }
  return /^\**$/.test(pattern.slice(at));
}
