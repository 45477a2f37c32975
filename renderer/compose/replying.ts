// One unsent reply to each mail gathers its comments, trailers and words.
import type { Draft, ReplyPurpose, ReviewTrailer } from '../../shared/api/compose';
import type { SeriesDetail } from '../../shared/api/inbox';
import { attempt } from '../controls/toasts';
import { call, queryClient, queryOf } from '../service/calls';
import { discard, started, textOf } from './edits';
import { showReply } from './reply-dialog';
import { setTrailer } from './reply-editor';

export interface ReplyTarget {
  seriesId: string;
  messageId: string;
  purpose: ReplyPurpose;
}

/** The cover letter, or the first patch where there is none. */
export function wholeSeries({ id, cover, patches }: SeriesDetail, purpose: ReplyPurpose): ReplyTarget {
  return { seriesId: id, messageId: (cover ?? patches[0])?.messageId ?? id, purpose };
}

const replyKey = ({ messageId, purpose }: Omit<ReplyTarget, 'seriesId'>): string =>
  `${purpose === 'review' ? 'answer' : purpose} ${messageId}`;

export function findReply(
  drafts: Draft[] | undefined,
  target: Omit<ReplyTarget, 'seriesId'>,
): Draft | undefined {
  return drafts?.find(
    ({ answers, status }) => status === 'editing' && answers && replyKey(answers) === replyKey(target),
  );
}

const starting = new Map<string, Promise<Draft>>();
/** Those made in this window that are still as the service wrote them. */
const pristine = new Map<string, string>();

async function findOrStart(target: ReplyTarget): Promise<Draft> {
  const known = findReply(await queryClient.ensureQueryData(queryOf('listDrafts', {})), target);
  if (known) return known;
  const draft = await started(call('startReply', target));
  pristine.set(draft.id, JSON.stringify(draft.text));
  return draft;
}

export function replyDraft(target: ReplyTarget): Promise<Draft> {
  const name = replyKey(target);
  const draft = starting.get(name) ?? findOrStart(target).finally(() => starting.delete(name));
  starting.set(name, draft);
  return draft;
}

/** A reply that was opened and left as it was is not worth a place in Drafts. */
export function dropIfUntouched(draft: Draft): void {
  async function drop(): Promise<void> {
    const now = (await call('listDrafts', {})).find(({ id }) => id === draft.id);
    const untouched = now && pristine.get(now.id) === JSON.stringify(textOf(now));
    if (untouched && now.status === 'editing' && !now.posted) await discard(now.id);
  }
  attempt(drop());
}

export function reply(target: ReplyTarget): void {
  showReply(replyDraft(target), dropIfUntouched);
}

export function giveTrailer(target: ReplyTarget, trailer: ReviewTrailer): void {
  const given = replyDraft(target).then((draft) => {
    setTrailer(draft, trailer, true);
    return draft;
  });
  showReply(given, dropIfUntouched);
}
