// The ways from the open series into a reply.
import { PenLine, Reply } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Draft } from '../../shared/api/compose';
import { REVIEW_TRAILERS } from '../../shared/mail/write/review';
import type { SeriesDetail } from '../../shared/api/inbox';
import { useCommand } from '../commands/registry';
import { Button, IconButton } from '../controls/button';
import { Menu, MenuItem, MenuSeparator } from '../controls/menu';
import { count, nameOf } from '../format/words';
import { useOpenSeries } from '../series/open-series';
import type { Item } from '../series/outline';
import { useDrafts } from './edits';
import { focusLineInSight } from './line-comments';
import { showReply } from './reply-dialog';
import { giveTrailer, reply, wholeSeries, type ReplyTarget } from './replying';

/** A lone patch is its own series. */
function reviewOf(series: SeriesDetail, messageId: string | undefined): ReplyTarget {
  if (messageId !== undefined) return { seriesId: series.id, messageId, purpose: 'answer' };
  const [only] = series.patchCount === 1 ? series.patches : [];
  return only ? reviewOf(series, only.messageId) : wholeSeries(series, 'series-review');
}

/** `here` gives the item at the top of the page. */
export function useReplyCommands(here: () => Item | undefined): void {
  const { series, preview } = useOpenSeries();
  const reviewed = (): ReplyTarget => reviewOf(series, here()?.chapter?.patch.messageId);
  useCommand('reply', () => {
    const item = here();
    const mail =
      item?.kind === 'reply'
        ? item.reply
        : item?.kind === 'comment'
          ? item.comment.reply
          : item?.chapter?.patch;
    reply(mail ? reviewOf(series, mail.messageId) : wholeSeries(series, 'answer'));
  });
  useCommand('comment', focusLineInSight);
  useCommand('reviewed-by', () => giveTrailer(reviewed(), 'Reviewed-by'));
  useCommand('acked-by', () => giveTrailer(reviewed(), 'Acked-by'));
  useCommand('tested-by', () => giveTrailer(reviewed(), 'Tested-by'));
  useCommand('thank', Boolean(preview?.landing) && (() => reply(wholeSeries(series, 'thanks'))));
  useCommand('ask-rebase', preview?.verdict === 'conflicts' && (() => reply(wholeSeries(series, 'rebase'))));
}

/** For a patch, or without `messageId` for the series. */
export function ReplyMenu({ label, messageId }: { label: string; messageId?: string }): ReactNode {
  const { series } = useOpenSeries();
  const target = reviewOf(series, messageId);
  return (
    <Menu trigger={<IconButton label={label} icon={Reply} />}>
      <MenuItem
        label="Reply to all"
        onAction={() => reply(messageId ? target : wholeSeries(series, 'answer'))}
      />
      <MenuSeparator />
      {REVIEW_TRAILERS.map((trailer) => (
        <MenuItem key={trailer} label={`Give ${trailer}`} onAction={() => giveTrailer(target, trailer)} />
      ))}
    </Menu>
  );
}

export function ReplyButton({ label, messageId }: { label: string; messageId: string }): ReactNode {
  const { series } = useOpenSeries();
  return <IconButton label={label} icon={Reply} onPress={() => reply(reviewOf(series, messageId))} />;
}

function describe({ answers, text }: Draft, { patches, replies }: SeriesDetail): string {
  const answered = ({ messageId }: { messageId: string }): boolean => messageId === answers?.messageId;
  if (answers?.purpose === 'thanks') return 'Thank-you';
  if (answers?.purpose === 'rebase') return 'Request to rebase';
  const patch = answers?.purpose === 'series-review' ? undefined : patches.find(answered);
  const other = replies.find(answered);
  const whom = patch ? `Patch ${patch.number}` : other ? nameOf(other.from) : 'The series';
  const comments =
    text.kind === 'reply' && text.comments.length > 0 ? [count(text.comments.length, 'comment')] : [];
  const holds = [...comments, ...(text.kind === 'reply' ? text.trailers : [])];
  return holds.length > 0 ? `${whom}: ${holds.join(', ')}` : whom;
}

/** Below the page, so that the first comment does not move the lines being read. */
export function UnsentReplies(): ReactNode {
  const { series } = useOpenSeries();
  const mails = new Set([series.cover, ...series.patches, ...series.replies].map((mail) => mail?.messageId));
  const unsent = useDrafts()?.filter(
    ({ answers, status }) => status !== 'sent' && answers && mails.has(answers.messageId),
  );
  if (!unsent?.length) return null;
  return (
    <div className="unsent-replies row" role="group" aria-label="Your unsent replies">
      <PenLine aria-hidden className="faint" />
      <span className="faint">Not sent yet</span>
      {unsent.toReversed().map((draft) => (
        <Button key={draft.id} onPress={() => showReply(Promise.resolve(draft))}>
          {describe(draft, series)}
        </Button>
      ))}
    </div>
  );
}
