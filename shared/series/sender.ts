// Lists that must pass DMARC put their own address in From. This finds the person behind it.
import type { Person } from '../api/inbox';
import type { ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { parseAuthor, type Author } from '../mail/author';
import { headerText } from '../mail/encoded-words';
import { headerValue, type Header } from '../mail/headers';
import { fromText, toText } from '../utf8';

type Recoding = Pick<Codecs, 'recode'>;

export interface RealAuthor {
  author: Author;
  /** Where it was found; null if the mail names nobody but the list. */
  source: string | null;
}

const LONGEST_HEADER = 20_000;
const ADDRESS = /(?:"[^"]*"?|[^,"])+/g;
const VIA = /^'?(.+?)'? (?:\(?via|\(Redacted sender) [^ ]/;
/** What lists put in From when it is not their own address. */
const STAND_IN = /^(?:dmarc-noreply|[^@]+-(?:dmarc-request|bounces))@|@[^.@]+\.[^@]+\.invalid$/;
/** Mailman's archives write `ada at example.org (Ada Author)`. */
const ARCHIVED = /^([^ @]+) at ([^ @]+\.[^ @]+)(?= \(|$)/;
const LIST_HEADERS = new Set(['list-post', 'x-beenthere', 'x-mailing-list', 'mailing-list']);

export function personOf({ name, email }: Author): Person {
  return { name: toText(name).replaceAll('\0', ''), email: toText(email).replaceAll('\0', '') };
}

export function sameAddress(one: { email: string }, other: { email: string }): boolean {
  return one.email.toLowerCase() === other.email.toLowerCase();
}

function authorIn(value: ByteString, codecs: Recoding): Author {
  const text = headerText(value.slice(0, LONGEST_HEADER), codecs);
  return parseAuthor(fromText(text.replace(ARCHIVED, '$1@$2')));
}

/** The sender of a mail from one of Mailman's archives, in which git finds no address. */
export function archivedAuthor(headers: Header[], codecs: Recoding): Author | null {
  const from = headerValue(headers, 'from') ?? '';
  return ARCHIVED.test(from) ? authorIn(from, codecs) : null;
}

function addressesIn(headers: Header[], name: string, codecs: Recoding): Author[] {
  const entries = headerValue(headers, name)?.slice(0, LONGEST_HEADER).match(ADDRESS) ?? [];
  return entries.map((entry) => authorIn(entry, codecs)).filter(({ email }) => email.includes('@'));
}

export function listOf(headers: Header[], codecs: Recoding): { id: string; name: string } | null {
  const value = headerText(headerValue(headers, 'list-id')?.slice(0, 500) ?? '', codecs).replaceAll('\0', '');
  const id = (/<([^<>]+)>/.exec(value)?.[1] ?? value).trim().toLowerCase();
  return id ? { id, name: id.split(/[.@]/)[0] || id } : null;
}

function isListAddress(email: ByteString, headers: Header[]): boolean {
  const address = email.toLowerCase();
  return headers.some(({ name, value }) => {
    if (name !== 'list-id' && !LIST_HEADERS.has(name)) return false;
    if (STAND_IN.test(address)) return true;
    const words = value.toLowerCase().split(/[<> ,;?]|mailto:/);
    return address !== '' && words.includes(name === 'list-id' ? address.replace('@', '.') : address);
  });
}

/** Of `Name via list`, the name. Git gives the address as the name where that is long or odd. */
function nameBeforeVia(author: Author): ByteString | undefined {
  return VIA.exec(author.name)?.[1];
}

/**
 * Whether the address is that of a list or relay, and not of a person. A relay such as GitGitGadget has
 * none of a list's headers, and is known by `via` and by another address for the same name.
 */
export function isRewritten(author: Author, headers: Header[], signers: Author[], codecs: Recoding): boolean {
  if (isListAddress(author.email, headers)) return true;
  if (nameBeforeVia(author) === undefined) return false;
  if (addressesIn(headers, 'to', codecs).some((one) => sameAddress(one, author))) return true;
  const { source, author: found } = authorBehind(author, headers, signers, codecs);
  return source === 'Signed-off-by' ? found.name === nameBeforeVia(author) : source !== null;
}

/** Groups.io writes `ada@example.org` as `ada=example.org@` and its own host; others add `.invalid`. */
function spelledIn(list: Author): Author | undefined {
  if (/\.invalid$/i.test(list.email)) return { ...list, email: list.email.replace(/\.invalid$/i, '') };
  const [, user, host] = /^([^@=]+)=([\w.-]+\.[a-z]+)@/i.exec(list.email) ?? [];
  const name = nameBeforeVia(list);
  return user && name ? { name, email: `${user}@${host}` } : undefined;
}

/** The person for whom `list` stands. `signers` are those of the commit message, as a last resort. */
export function authorBehind(
  list: Author,
  headers: Header[],
  signers: Author[],
  codecs: Recoding,
): RealAuthor {
  const name = nameBeforeVia(list) ?? list.name;
  const isPerson = (one: Author): boolean => !sameAddress(one, list) && !isListAddress(one.email, headers);
  const isNamesake = (one: Author): boolean => one.name === name;
  const people = (header: string): Author[] => addressesIn(headers, header, codecs).filter(isPerson);
  const replyTo = people('reply-to');
  const candidates: [string, Author | undefined][] = [
    ['X-Original-From', people('x-original-from')[0]],
    ['Reply-To', replyTo.find(isNamesake) ?? replyTo[0]],
    ['X-Original-Sender', people('x-original-sender')[0]],
    ['From', spelledIn(list)],
    ['Cc', people('cc').find(isNamesake)],
    ['Signed-off-by', signers.filter(isPerson).find(isNamesake) ?? signers.find(isPerson)],
  ];
  for (const [source, found] of candidates) {
    if (!found) continue;
    const nameless = found.name === found.email && nameBeforeVia(list) !== undefined;
    return { author: nameless ? { name, email: found.email } : found, source };
  }
  return { author: { name: name.includes('@') ? 'Unknown' : name, email: '' }, source: null };
}

export function senderOf(headers: Header[], codecs: Recoding): Person {
  const from = authorIn(headerValue(headers, 'from') ?? '', codecs);
  return personOf(
    isRewritten(from, headers, [], codecs) ? authorBehind(from, headers, [], codecs).author : from,
  );
}
