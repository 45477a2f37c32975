// A posting with its mails opened and the user's choices applied: what is shown, and what lands.
import type { Note, OfferedTrailer, SeriesChoices } from '../api/inbox';
import type { ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { cleanMessage } from '../mail/commit-message';
import { appendTrailer } from '../mail/trailers';
import { fromText, toText } from '../utf8';
import { emptyPatchOf, patchesOf, type MailPatch } from './mail-patches';
import { notes } from './notes';
import { openMail, type OpenedMail } from './opened-mail';
import { hasDiffAboveDiffstat } from './patch-text';
import type { GivenTrailer, MailRef, PostedPatch, Posting } from './posting';
import type { PrepareOptions } from './prepared';
import { trailerIdentity } from './review-trailers';

export interface StoredSeries {
  posting: Posting;
  /** Its earlier revisions, newest first. */
  earlier: Posting[];
  choices: SeriesChoices;
  rawMail: (mail: MailRef) => ByteString;
  htmlText: (mail: MailRef) => string;
  codecs: Pick<Codecs, 'recode'>;
}

export interface ReadPatch extends MailPatch {
  posted: PostedPatch;
  trailers: OfferedTrailer[];
}

export function openStored({ rawMail, htmlText, codecs }: StoredSeries, mail: MailRef): OpenedMail {
  return openMail(rawMail(mail), codecs, () => htmlText(mail));
}

/** Direction marks and overrides, zero-width characters and tags. A byte-order mark may start a file. */
const HIDDEN =
  /\xd8\x9c|\xe2\x80[\x8b-\x8f\xa8-\xae]|\xe2\x81[\xa0-\xa4\xa6-\xa9]|\xe3\x85\xa4|(?<!\n.)\xef\xbb\xbf|\xf3\xa0[\x80\x81][\x80-\xbf]/g;

function warningsAbout(patch: ByteString): Note[] {
  const names = [...new Set(patch.match(HIDDEN))].map(
    (bytes) => `U+${toText(bytes).codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`,
  );
  return [
    ...(names.length > 0 ? [notes.hiddenCharacters(names)] : []),
    ...(hasDiffAboveDiffstat(patch) ? [notes.diffInRemarks()] : []),
  ];
}

/** By essence, the trailers that were given to a patch in earlier revisions. */
function inheritance(earlier: Posting[]): Map<string, GivenTrailer[]> {
  const inherited = new Map<string, GivenTrailer[]>();
  for (const { essence, given } of earlier.flatMap(({ patches }) => patches)) {
    const sound = given.filter(({ doubt }) => doubt === null);
    const offered = sound.map((trailer): GivenTrailer => ({ ...trailer, doubt: 'earlier-revision' }));
    inherited.set(essence, [...(inherited.get(essence) ?? []), ...offered]);
  }
  return inherited;
}

function offer(
  patch: PostedPatch,
  inherited: GivenTrailer[],
  choices: SeriesChoices,
  { reviews, trailerSwitches = [] }: PrepareOptions,
): OfferedTrailer[] {
  const seen = new Set(patch.carried.map(trailerIdentity));
  return [...patch.given, ...inherited].flatMap((trailer) => {
    const identity = trailerIdentity(trailer.line);
    if (seen.has(identity)) return [];
    seen.add(identity);
    const key = `${patch.id} ${identity}`;
    const chosen = choices.trailers[key] ?? (reviews === 'all' || trailer.doubt === null);
    const switched = trailerSwitches
      .filter(({ text }) => trailer.line.toLowerCase().includes(text.toLowerCase()))
      .at(-1);
    return [{ ...trailer, key, included: switched?.included ?? (reviews !== 'none' && chosen) }];
  });
}

/** Adds those that it lacks. The first finds or starts the trailer block, and the others follow it. */
export function withTrailers(message: ByteString, lines: ByteString[]): ByteString {
  const present = new Set(message.split('\n').slice(1));
  const [first, ...others] = lines.filter((line) => !present.has(line));
  if (first === undefined) return message;
  return appendTrailer(message, first) + others.map((line) => `${line}\n`).join('');
}

const DOUBTS = {
  'other-address': 'it does not name the sender of the reply',
  'earlier-revision': 'it was given to an earlier revision',
  suggestion: 'it is a suggestion and not a review',
};

/** An edited message may hold trailers that were on at the time, so the switches still rule over it. */
function finish(patch: MailPatch, trailers: OfferedTrailer[], edited: string | undefined): MailPatch {
  const found = [...patch.notes, ...warningsAbout(patch.patch)];
  const rewritten = edited === undefined ? '' : cleanMessage(fromText(edited));
  let message = rewritten || patch.message;
  if (rewritten) found.push(notes.messageEdited());
  for (const { line, included, doubt } of trailers) {
    if (!included && rewritten) message = cleanMessage(message.replace(`\n${fromText(line)}\n`, '\n'));
    if (included) found.push(notes.trailerAdded(line));
    else if (doubt) found.push(notes.trailerLeftOut(line, DOUBTS[doubt]));
  }
  const added = trailers.filter(({ included }) => included).map(({ line }) => fromText(line));
  return { ...patch, message: withTrailers(message, added), notes: found };
}

export function readPatches(series: StoredSeries, options: PrepareOptions = {}): ReadPatch[] {
  const { posting, choices, codecs } = series;
  const inherited = inheritance(series.earlier);
  const opened = new Map<string, MailPatch[]>();
  return posting.patches.map((posted) => {
    const inMail = opened.get(posted.mail.id) ?? patchesOf(openStored(series, posted.mail), codecs);
    opened.set(posted.mail.id, inMail);
    const patch = inMail[posted.index] ?? emptyPatchOf(openStored(series, posted.mail), codecs);
    const trailers = offer(posted, inherited.get(posted.essence) ?? [], choices, options);
    const edited = Object.hasOwn(choices.messages, posted.id) ? choices.messages[posted.id] : undefined;
    return { ...finish(patch, trailers, edited), posted, trailers };
  });
}
