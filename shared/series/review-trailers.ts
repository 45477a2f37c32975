import type { Person, SeriesRow } from '../api/inbox';
import { isScissors } from '../mail/body-marks';
import type { PostedPatch } from './posting';

const KINDS =
  '(?:reviewed|acked|tested|reported|suggested|nacked|naked|bisected|debugged|co-developed|approved|verified|helped)';
const BY_PERSON = new RegExp(
  String.raw`^(${KINDS}(?:-and-${KINDS})?-by|signed-off-by) ?: ?` +
    String.raw`((?:[^<>@:]{1,100} ?<([^<>\s]+@[^<>\s]+)>|<?([^<>\s]+@[^<>\s]*\w)>?)(?: ?(?:#.*|\[.*\]|\(.*\)))?)\.?$`,
  'i',
);
const FIXES = /^Fixes: [0-9a-f]{8,64} \(".+"\)$/;
const MAY_BE_TRAILER = /^[ \t\u00a0]{0,8}(?:[a-z-]{1,40}-by ?:|Fixes:)/i;
const SIGNATURE = /^(?:-- ?$|(?:-=){8})/;
/** Heads a mail that is cited. Unless that has quote marks, nothing below is the sender's own word. */
const CITATION =
  /^(?:_{20}|-{2,20} ?(?:Original|Forwarded|Replied) Message|Begin forwarded message|From: .*@|>?From [0-9a-f]{40} |Subject: \[)/i;
const CITED_HEADER = /^(?:From|Sent|Date|To|Cc|Subject|Message-ID):/i;
const LONGEST_CITED_HEADERS = 30;
const LONGEST_TRAILER = 400;
const MOST_TRAILERS = 50;

function trailerIn(written: string): string | null {
  if (written.length > LONGEST_TRAILER) return null;
  const line = written
    .replace(/ ?<mailto:[^<>]*>/g, '')
    // The target of a link, in text that was made from HTML.
    .replace(/(@[\w.-]+) \[[^[\]\s]+@[\w.-]+\]/g, '$1')
    .replace(/\s+/g, ' ')
    // Some mailers take the brackets off an address. Capitals tell the name from a sentence.
    .replace(/(-[Bb]y ?:(?: \p{Lu}[\p{L}.'-]*){1,4}) ([^<>@ ]+@[\w.-]*\w) ?$/u, '$1 <$2>')
    .trim();
  if (/[\p{Cc}\p{Cf}]/u.test(line)) return null;
  if (FIXES.test(line)) return line;
  const [, key, value] = BY_PERSON.exec(line) ?? [];
  return key ? `${key.charAt(0).toUpperCase()}${key.slice(1).toLowerCase()}: ${value}` : null;
}

/** Mew and Outlook put headers where others write "Ada wrote:", and may then quote as usual. */
function isQuotedBelow(lines: string[], start: number): boolean {
  const below = lines.slice(start + 1, start + LONGEST_CITED_HEADERS);
  const blank = below.findIndex((line) => line.trim() === '' || line.startsWith('>'));
  // A long header is wrapped, so within their paragraph anything goes.
  const hasHeaders = [lines[start] ?? '', below[0] ?? ''].some((line) => CITED_HEADER.test(line));
  const first = blank >= 0 && hasHeaders && below.slice(blank).find((line) => line.trim() !== '');
  return Boolean(first && first.startsWith('>'));
}

/** The trailers that a reply gives, each on one line and spelled the usual way. */
export function givenTrailers(text: string): string[] {
  if (!/\n[^>\n]{0,48}(?:-by ?|Fixes):/i.test(`\n${text}`)) return [];
  const lines = text.split('\n');
  const given = new Set<string>();
  let inHunk = false;
  for (const [index, line] of lines.entries()) {
    if (line.startsWith('>') && !line.startsWith('>From ')) continue;
    if (SIGNATURE.test(line) || given.size === MOST_TRAILERS) break;
    if (CITATION.test(line) && !isQuotedBelow(lines, index)) break;
    if (isScissors(line) && /^(?:From|Subject): /.test(lines[index + 1] || (lines[index + 2] ?? ''))) break;
    inHunk = line.startsWith('@@ -') || (inHunk && /^[ +\\-]/.test(line));
    if (inHunk || !MAY_BE_TRAILER.test(line)) continue;
    // Mailers wrap a long trailer.
    const trailer = trailerIn(line) ?? trailerIn(`${line} ${lines[index + 1] ?? ''}`);
    if (trailer) given.add(trailer);
  }
  return [...given];
}

/** The address that a trailer names, in lower case; null for one such as Fixes. */
export function trailerAddress(line: string): string | null {
  const [, , , bracketed, bare] = BY_PERSON.exec(line.slice(0, LONGEST_TRAILER)) ?? [];
  return (bracketed ?? bare)?.toLowerCase() ?? null;
}

/** The same for two spellings of one trailer. */
export function trailerIdentity(line: string): string {
  const [key = '', value = ''] = line.toLowerCase().split(/: ?/);
  return `${key} ${trailerAddress(line) ?? value.slice(0, 8)}`;
}

export function doubtAbout(line: string, sender: Person): 'other-address' | 'suggestion' | null {
  const address = trailerAddress(line);
  if (address === null) return 'suggestion';
  return address === sender.email.toLowerCase() ? null : 'other-address';
}

/** How many people these trailers name for each kind of review. */
export function countReviews(lines: string[]): SeriesRow['reviews'] {
  const identities = [...new Set(lines)].map(trailerIdentity);
  const count = (kind: RegExp): number =>
    new Set(identities.filter((identity) => kind.test(identity)).map((identity) => identity.split(' ')[1]))
      .size;
  return { reviewed: count(/^reviewed-/), acked: count(/^acked-/), tested: count(/^(?:\w+-and-)?tested-/) };
}

/** How many people have given each kind to any of the patches, leaving out trailers in doubt. */
export function reviewCounts(patches: PostedPatch[]): SeriesRow['reviews'] {
  const lines = patches.flatMap(({ carried, given }) => [
    ...carried,
    ...given.filter(({ doubt }) => doubt === null).map(({ line }) => line),
  ]);
  return countReviews(lines);
}
