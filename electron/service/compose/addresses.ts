import { domainToASCII } from 'node:url';
import addressparser from 'nodemailer/lib/addressparser';
import type { Person } from '../../../shared/api/inbox';
import { isAscii, type ByteString } from '../../../shared/bytes';
import { headerText } from '../../../shared/mail/encoded-words';
import { quotedName } from '../../../shared/mail/write/header-lines';
import { oneLine } from '../../../shared/mail/write/prose';
import { fromText } from '../../../shared/utf8';
import { codecs } from '../../platform/codecs';

const LONGEST_LIST = 100_000;
const LONGEST_NAME = 100;

/** Nothing that could end an SMTP command or a header, or name a second mailbox. */
export function isMailbox(email: string): boolean {
  return email.length <= 254 && /^[\w!#$%&'*+/=?^`{|}~.-]+@[A-Za-z\d][A-Za-z\d.-]*$/.test(email);
}

/** Every server takes an international domain in its ASCII form. The part before the `@` has none. */
export function withAsciiDomain(email: string): string {
  const [, local, domain = ''] = /^([^@]*@)([\p{L}\p{M}\p{N}.-]+)$/u.exec(email) ?? [];
  return isAscii(domain) ? email : `${local}${domainToASCII(domain) || domain}`;
}

/** Reads a list as a header or a user gives it. An entry with no address has its text for `email`. */
export function parseAddresses(list: string): Person[] {
  return addressparser(oneLine(list.slice(0, LONGEST_LIST)), { flatten: true })
    .map(({ name, address }) =>
      address
        ? {
            name: oneLine(headerText(fromText(name), codecs))
              .trim()
              .slice(0, LONGEST_NAME),
            email: address,
          }
        : { name: '', email: name },
    )
    .filter(({ email }) => email !== '');
}

/** The one person in a trailer or a line of output, which may end in a remark: `# v6.1`, `(maintainer)`. */
export function addressInLine(line: string): Person | null {
  const [, before = '', bracketed] = /^((?:"[^"]*"|[^<@"])*)<([^<>]*)>/.exec(line.slice(0, 1000)) ?? [];
  const email = bracketed?.trim() ?? /^[^\s,(]*/.exec(line.trim())?.[0] ?? '';
  const name = oneLine(before)
    .trim()
    .replace(/^"(.*)"$/, '$1');
  return /^[^\s@]+@[^\s@]+$/.test(email) ? { name: name.slice(0, LONGEST_NAME), email } : null;
}

export function formatAddress({ name, email }: Person): ByteString {
  if (name === '' || name === email) return email;
  return `${quotedName(fromText(name))} <${email}>`;
}
