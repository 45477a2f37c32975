import type { Prerequisite } from '../api/inbox';
import type { ByteString } from '../bytes';
import { cleanMessage } from '../mail/commit-message';
import { appendTrailer, signOff } from '../mail/trailers';
import type { Problem } from '../problem';
import { fail, ok, type Result } from '../result';
import { fromText } from '../utf8';
import { isMadeId, titleOf } from './digest';
import { letterText } from './opened-mail';
import { withoutDiffstat } from './patch-text';
import type { PreparedPatch, PreparedSeries, PrepareOptions } from './prepared';
import { openStored, readPatches, withTrailers, type ReadPatch, type StoredSeries } from './reading';

/** `1,3-5`, or `3-` for the third and all after it. */
function parsePick(pick: string, total: number): Result<Set<number>, Problem> {
  const picked = new Set<number>();
  for (const part of pick.split(',')) {
    const [, first, dash, last] = /^\s*(\d+)(?:(-)(\d*))?\s*$/.exec(part) ?? [];
    const from = Number(first);
    const to = dash ? Number(last || total) : from;
    if (!(from >= 1 && from <= to && to <= total)) {
      return fail({
        code: 'bad-pick',
        message: `'${part}' does not name patches of this series, which has ${total}.`,
        next: 'Give numbers and ranges, such as 1,3-5.',
      });
    }
    for (let number = from; number <= to; number++) picked.add(number);
  }
  return ok(picked);
}

/** Archives take the characters that Message-IDs usually have as they are. */
function linkTo(template: string, messageId: string): ByteString {
  const escaped = fromText(messageId).replace(
    /[^\w.~@+=$!*,:;-]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
  const url = fromText(template);
  return url.includes('%s') ? url.split('%s').join(escaped) : url + escaped;
}

function preparePatch(
  { posted, author, date, patch, notes, ...read }: ReadPatch,
  options: PrepareOptions,
): PreparedPatch {
  const messageId = isMadeId(posted.mail.id) ? null : posted.mail.id;
  let { message } = read;
  if (messageId && options.linkTemplate)
    message = withTrailers(message, [`Link: ${linkTo(options.linkTemplate, messageId)}`]);
  if (messageId && options.messageIdTrailer)
    message = withTrailers(message, [`Message-ID: <${fromText(messageId)}>`]);
  if (options.signOff) message = appendTrailer(message, signOff(options.signOff.name, options.signOff.email));
  return {
    id: posted.id,
    messageId,
    number: posted.number,
    subject: titleOf(message),
    author,
    date,
    message,
    patch,
    notes,
  };
}

/** The shortlog, or the line that b4 puts above its own additions. */
const END_OF_LETTER = /^(?:\S.{0,200} \(\d+\):\n {2}\S|---$|base-commit: )/m;

function coverOf(series: StoredSeries): PreparedSeries['cover'] {
  const { cover, subject } = series.posting;
  if (!cover) return null;
  const text = letterText(openStored(series, cover), series.codecs);
  const letter = withoutDiffstat(text.split(END_OF_LETTER, 1)[0] ?? '');
  return { messageId: cover.id, message: cleanMessage(fromText(`${subject}\n\n${letter}`)) };
}

export function prepareSeries(
  series: StoredSeries,
  known: { stamp: string; prerequisites: Prerequisite[] },
  options: PrepareOptions,
): Result<PreparedSeries, Problem> {
  const { id, lists, subject, version, postedAt, total, missing, baseCommit, notes } = series.posting;
  const picked = options.pick === undefined ? null : parsePick(options.pick, total);
  if (picked && !picked.ok) return picked;
  const skipped = new Set(series.choices.skipped);
  const isWanted = ({ posted }: ReadPatch): boolean =>
    picked?.value.has(posted.number) ?? !skipped.has(posted.id);
  const patches = readPatches(series, options);
  return ok({
    id,
    listId: lists[0]?.id ?? '',
    subject,
    version,
    postedAt,
    ...known,
    patches: patches.filter(isWanted).map((patch) => preparePatch(patch, options)),
    skipped: patches.filter((patch) => !isWanted(patch)).map(({ posted }) => posted.id),
    missing: missing.filter((number) => picked?.value.has(number) ?? true),
    baseCommit,
    cover: coverOf(series),
    notes,
  });
}
