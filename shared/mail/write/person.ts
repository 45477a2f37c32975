import { trimEnd, type ByteString } from '../../bytes';
import type { Author } from '../author';
import type { Dated } from './types';

/** Reads `Name <address> 1767603600 +0100`. A date that is missing or absurd reads as 1970. */
export function parsePerson(line: ByteString): (Author & Dated) | null {
  const open = line.indexOf('<');
  const close = line.indexOf('>', open);
  if (open < 0 || close < 0) return null;
  const [, seconds, zone] = /^[ \t]*(\d+)[ \t]*([-+]\d+)/.exec(line.slice(line.lastIndexOf('>') + 1)) ?? [];
  const dated = Number(seconds) < 8e12;
  return {
    name: trimEnd(line.slice(0, open)),
    email: line.slice(open + 1, close),
    seconds: dated ? Number(seconds) : 0,
    zone: dated && Math.abs(Number(zone)) < 2 ** 31 - 1 ? Number(zone) : 0,
  };
}

export function formatPerson({ name, email }: Author): ByteString {
  return `${name} <${email}>`;
}
