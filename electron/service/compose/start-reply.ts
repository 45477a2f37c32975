import type { Api, InputOf } from '../../../shared/api';
import type { Recipient, ReplyPurpose } from '../../../shared/api/compose';
import type { Person, SeriesDetail } from '../../../shared/api/inbox';
import type { ByteString } from '../../../shared/bytes';
import { MAX_REFERENCES } from '../../../shared/limits';
import { headerValue, type Header } from '../../../shared/mail/headers';
import { oneLine, paragraphs, prose, quote } from '../../../shared/mail/write/prose';
import { attribution, rebaseRequest, replySubject, thanks } from '../../../shared/mail/write/stock-replies';
import { Refusal } from '../../../shared/problem';
import { bodyText, openMail, withoutFooter } from '../../../shared/series/opened-mail';
import { sameAddress, senderOf } from '../../../shared/series/sender';
import { toText } from '../../../shared/utf8';
import { codecs } from '../../platform/codecs';
import type { Context } from '../context';
import { repositoryFor } from '../repositories/routing';
import { parseAddresses } from './addresses';
import { atDesk } from './composition';
import { foundIn } from './recipients';
import { readSender } from './send-config';
import type { NewDraft } from './start-series';

export type Reading = Pick<Api, 'getSeries' | 'previewLanding'>;

const LONGEST_QUOTE = 500_000;

/** Only ids that can stand in a header as they are. */
function safeIdsIn(headers: Header[], name: string): ByteString[] {
  return (headerValue(headers, name)?.match(/<[!-;=?-~]{1,900}>/g) ?? []).map((id) => id.slice(1, -1));
}

function referencesFor(headers: Header[]): ByteString[] {
  const earlier = safeIdsIn(headers, 'references');
  const chain = earlier.length > 0 ? earlier : safeIdsIn(headers, 'in-reply-to').slice(0, 1);
  const all = [...chain, ...safeIdsIn(headers, 'message-id').slice(0, 1)];
  return all.filter((_, index) => index === 0 || index > all.length - MAX_REFERENCES);
}

/** To the author, with everybody else and the list in Cc. An address that cannot be used stays in sight. */
function replyToAll(headers: Header[], author: Person, self: Person): Recipient[] {
  const named = (name: string): Person[] =>
    headers.filter((header) => header.name === name).flatMap(({ value }) => parseAddresses(toText(value)));
  const post = /<mailto:([^<>?]+)/i.exec(headerValue(headers, 'list-post') ?? '')?.[1];
  const followers = named('mail-followup-to');
  const everybody = [
    ...foundIn('its author', 'to', [{ ...author, name: oneLine(author.name).slice(0, 100) }]),
    ...foundIn('Reply-To', 'cc', named('reply-to')),
    ...foundIn('was in To', sameAddress(author, self) ? 'to' : 'cc', named('to')),
    ...foundIn('was in Cc', 'cc', named('cc')),
    ...foundIn('List-Post', 'cc', post ? [{ name: '', email: post }] : []),
  ];
  return (followers.length > 0 ? foundIn('Mail-Followup-To', 'to', followers) : everybody).filter(
    (one) => one.email.includes('@') && !sameAddress(one, self),
  );
}

/** Of a patch only the message, since its diff is quoted where it is commented on. */
function quotedText(text: string, purpose: ReplyPurpose, isPatch: boolean): string {
  const whole = prose(withoutFooter(text).slice(0, LONGEST_QUOTE), false).replace(/^\n+/, '');
  const end = isPatch ? whole.search(/^(?:---$|diff -)/m) : -1;
  const message = prose(end < 0 ? whole : whole.slice(0, end), false);
  if (purpose === 'review' || message === '') return '';
  const [first = '', more] = message.split('\n\n', 2);
  return purpose === 'answer' || more === undefined ? quote(message) : `${quote(first)}\n[...]`;
}

async function stockWords(reading: Reading, series: SeriesDetail, purpose: ReplyPurpose): Promise<string> {
  if (purpose === 'series-review') return series.cover ? '' : 'For the whole series:';
  if (purpose !== 'thanks' && purpose !== 'rebase') return '';
  const preview = await reading.previewLanding({ seriesId: series.id, options: {} });
  if (purpose === 'thanks' && preview?.landing) return thanks(preview.landing);
  if (purpose === 'rebase' && preview && preview.troubles.length > 0)
    return rebaseRequest(preview, new Map(series.patches.map(({ id, number }) => [id, number])));
  throw new Refusal({
    code: 'nothing-to-report',
    message:
      purpose === 'thanks'
        ? 'This series has not been landed.'
        : 'This series has no conflict with the target branch.',
    next: 'Write a plain reply instead.',
  });
}

export async function newReply(
  context: Context,
  reading: Reading,
  { seriesId, messageId, purpose }: InputOf<'startReply'>,
): Promise<NewDraft> {
  const series = await reading.getSeries({ seriesId });
  const mail = openMail(await context.store.read.rawMail(messageId), codecs);
  const repositoryId = repositoryFor(await context.store.read.repositories(), series.listId)?.id ?? null;
  const self = await atDesk(context, repositoryId, ({ place, config }) => readSender(place, config));
  const author = senderOf(mail.headers, codecs);
  const isPatch = series.patches.some((patch) => patch.messageId === messageId);
  const text = bodyText(mail, codecs) || series.replies.find((one) => one.messageId === messageId)?.text;
  const opening = [
    attribution(author, toText(headerValue(mail.headers, 'date')?.slice(0, 100) ?? '')),
    quotedText(text ?? '', purpose, isPatch),
  ].filter(Boolean);
  const words = await stockWords(reading, series, purpose);
  return {
    text: {
      kind: 'reply',
      subject: replySubject(mail.subjectLine),
      body: paragraphs(opening.join('\n'), words) + (purpose === 'answer' ? '\n\n' : ''),
      comments: [],
      closing: '',
      trailers: [],
      patch: '',
      recipients: [],
      wrap: true,
    },
    repositoryId,
    answers: { seriesId: series.id, messageId, purpose },
    inherited: replyToAll(mail.headers, author, self),
    references: referencesFor(mail.headers),
  };
}
