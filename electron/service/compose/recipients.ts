// Who gets a draft, and why. Every mail of a series goes to all of them, so nobody sees only a part.
import type { Recipient, RecipientChoice } from '../../../shared/api/compose';
import type { Person } from '../../../shared/api/inbox';
import { isAscii } from '../../../shared/bytes';
import { listTrailers } from '../../../shared/mail/trailers';
import { formatPerson } from '../../../shared/mail/write/person';
import type { OutgoingCommit, Recipients } from '../../../shared/mail/write/types';
import type { Problem } from '../../../shared/problem';
import { toText } from '../../../shared/utf8';
import { asFlag, type GitConfig } from '../../git/config';
import { addressInLine, formatAddress, isMailbox, parseAddresses, withAsciiDomain } from './addresses';
import { sendValues } from './send-config';

type Field = Recipient['field'];

const FIELDS = ['to', 'cc', 'bcc'] as const;

export function foundIn(source: string, field: Field, people: readonly Person[]): Recipient[] {
  return people.map(({ name, email }) => ({
    name: name === email ? '' : name,
    email: withAsciiDomain(email),
    field,
    sources: [source],
  }));
}

export function configuredRecipients(config: GitConfig, format: Recipients | null): Recipient[] {
  const listed = (source: string, field: Field, lists: string[]): Recipient[] =>
    foundIn(source, field, lists.flatMap(parseAddresses));
  // A reply has its own recipients, but a blind copy to oneself is wanted of every mail.
  if (!format) return listed('sendemail.bcc', 'bcc', sendValues(config, 'bcc'));
  return [
    ...listed('format.to', 'to', format.to.map(toText)),
    ...listed('format.cc', 'cc', format.cc.map(toText)),
    ...FIELDS.flatMap((field) => listed(`sendemail.${field}`, field, sendValues(config, field))),
  ];
}

/** Whether sendemail.suppressCc leaves this kind of recipient in. */
export function isWanted(
  config: GitConfig,
  kind: 'author' | 'sob' | 'bodycc' | 'misc-by' | 'cccmd',
): boolean {
  const suppressed = sendValues(config, 'suppressCc');
  const inBody = kind !== 'author' && kind !== 'cccmd';
  const bodyOff =
    suppressed.includes('body') || asFlag(sendValues(config, 'signedOffByCc').at(-1) ?? null) === false;
  return !suppressed.includes('all') && !suppressed.includes(kind) && !(inBody && bodyOff);
}

function trailerKind(key: string): 'sob' | 'bodycc' | 'misc-by' | null {
  if (/^signed-off-by$/i.test(key)) return 'sob';
  return /^cc$/i.test(key) ? 'bodycc' : /-by$/i.test(key) ? 'misc-by' : null;
}

/** The author, and those named in trailers. */
export function commitRecipients(config: GitConfig, { author, message }: OutgoingCommit): Recipient[] {
  const named = (source: string, line: string): Recipient[] => {
    const person = addressInLine(line);
    return person ? foundIn(source, 'cc', [person]) : [];
  };
  return [
    ...(author && isWanted(config, 'author') ? named('author', toText(formatPerson(author))) : []),
    ...listTrailers(message).flatMap((trailer) => {
      const [, key = '', value = ''] = /^([\w-]+) *:(.*)/.exec(toText(trailer)) ?? [];
      const kind = trailerKind(key);
      return kind && isWanted(config, kind) ? named(`${key} trailer`, value) : [];
    }),
  ];
}

const keyOf = ({ email }: Person): string => withAsciiDomain(email).toLowerCase();

/** Each address once, in the strongest field that it was given. The user's choices rule, the later first. */
export function settleRecipients(found: Recipient[], choices: readonly RecipientChoice[]): Recipient[] {
  const all = new Map<string, Recipient>();
  for (const one of found) {
    const known = all.get(keyOf(one)) ?? one;
    all.set(keyOf(one), {
      name: known.name || one.name,
      email: known.email,
      field: FIELDS.find((field) => field === known.field || field === one.field) ?? one.field,
      sources: [...new Set([...known.sources, ...one.sources])],
    });
  }
  for (const { address, field } of choices) {
    // What is no proper address may read otherwise a second time, and must still come off.
    const listed = all.get(keyOf({ name: '', email: address }));
    for (const person of listed ? [listed] : foundIn('added by you', 'to', parseAddresses(address))) {
      if (field === 'none') all.delete(keyOf(person));
      else all.set(keyOf(person), { ...(all.get(keyOf(person)) ?? person), field });
    }
  }
  return FIELDS.flatMap((field) => [...all.values()].filter((one) => one.field === field));
}

/** Blind copies are in no header, and neither is what is no address. */
export function headerRecipients(recipients: Recipient[]): Pick<Recipients, 'to' | 'cc'> {
  const listed = (field: Field): string[] =>
    recipients.filter((one) => one.field === field && isMailbox(one.email)).map(formatAddress);
  return { to: listed('to'), cc: listed('cc') };
}

export function addressObstacles(recipients: Recipient[]): Problem[] {
  return recipients
    .filter(({ email }) => !isMailbox(email))
    .map(({ email, sources }) => ({
      code: 'bad-recipient',
      message: `'${email.slice(0, 80)}' (${sources.join(', ')}) ${
        isAscii(email) ? 'is not a mail address' : 'has characters outside ASCII, which many lists refuse'
      }.`,
      next: `Press it to take it off, and add ${isAscii(email) ? 'the full' : 'another'} address.`,
    }));
}
