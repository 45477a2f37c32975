import { trim, type ByteString } from '../bytes';
import { collapseSpace } from './subject';

export interface Author {
  name: ByteString;
  email: ByteString;
}

const LONGEST_NAME = 60;

/** Drops the quotes of quoted strings, and the backslashes in those and in comments. */
function unquote(header: ByteString): ByteString {
  if (!/["\\]/.test(header)) return header;
  let plain = '';
  let quoted = false;
  let comments = 0;
  for (let index = 0; index < header.length; index++) {
    const character = header.charAt(index);
    if (character === '\\' && (quoted || comments > 0)) plain += header.charAt(++index);
    else if (character === '"' && comments === 0) quoted = !quoted;
    else {
      if (character === '(' && !quoted) comments++;
      if (character === ')' && comments > 0) comments--;
      plain += character;
    }
  }
  return plain;
}

function withName(name: ByteString, email: ByteString): Author {
  const believable = name !== '' && name.length <= LONGEST_NAME && !/[@<>]/.test(name);
  return { name: believable ? name : email, email };
}

function withLocalAddress(header: ByteString): Author {
  const open = header.indexOf('<');
  const close = header.indexOf('>', open);
  if (open < 0 || close < 0) return { name: '', email: '' };
  return withName(trim(header.slice(0, open)), header.slice(open + 1, close));
}

/** The author that git finds in a decoded From header: the word around the first `@`, and the rest as name. */
export function parseAuthor(header: ByteString): Author {
  const spaced = collapseSpace(header);
  const plain = unquote(spaced);
  const at = plain.indexOf('@');
  if (at < 0) return withLocalAddress(spaced);
  const start = Math.max(plain.lastIndexOf(' ', at), plain.lastIndexOf('<', at)) + 1;
  const length = plain.slice(start).search(/[ \v\f>]|$/);
  const before = plain.slice(0, start).replace(/<$/, ' ');
  const name = trim(collapseSpace(before + plain.slice(start + length + 1)));
  const inParentheses = name.startsWith('(') && name.endsWith(')');
  return withName(inParentheses ? name.slice(1, -1) : name, plain.slice(start, start + length));
}
