import { Layers, MessageSquare, SquareCheck } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import type { SeriesRow } from '../../shared/api/inbox';
import { Tag } from '../controls/notice';
import { useNow } from '../format/clock';
import { formatAge, formatMoment } from '../format/time';
import { count, nameOf } from '../format/words';
import { STATES } from './states';
import { Status, VERDICTS } from './verdict';

/** A short form for the eye, with its meaning for a pointer that rests on it and for a screen reader. */
function Fact({
  meaning,
  tone,
  children,
}: {
  meaning: string;
  tone?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <span className="fact" role="img" aria-label={meaning} title={meaning} data-tone={tone}>
      {children}
    </span>
  );
}

export function ReviewCounts({ reviews }: Pick<SeriesRow, 'reviews'>): ReactNode {
  const kinds = [
    ['Reviewed-by', reviews.reviewed],
    ['Acked-by', reviews.acked],
    ['Tested-by', reviews.tested],
  ] as const;
  return kinds
    .filter(([, given]) => given > 0)
    .map(([trailer, given]) => (
      <Fact key={trailer} meaning={`${given} ${trailer}`} tone="good">
        {trailer[0]}
        {given}
      </Fact>
    ));
}

function StateFact({ state }: Pick<SeriesRow, 'state'>): ReactNode {
  const { label, icon: Icon } = STATES[state];
  return (
    <Fact meaning={`State: ${label}`}>
      <Icon aria-hidden />
    </Fact>
  );
}

export const SeriesSummary = memo(function SeriesSummary({
  row,
  marked,
}: {
  row: SeriesRow;
  marked: boolean;
}): ReactNode {
  const { patchCount, missing, replyCount, unreadCount, verdict, state } = row;
  const now = useNow();
  const arrived = missing.length > 0 ? `${patchCount - missing.length}/` : '';
  return (
    <>
      <span className="series-flag">
        {marked ? (
          <SquareCheck aria-label="Marked" />
        ) : (
          unreadCount > 0 && <span className="unread-dot" role="img" aria-label="Unread" />
        )}
      </span>
      <div className="row">
        <span
          className="series-subject grow clip"
          data-unread={unreadCount > 0}
          data-past={verdict === 'superseded'}
          title={row.subject}
        >
          {row.subject || 'No subject'}
        </span>
        <span className="series-age" title={formatMoment(row.postedAt)}>
          {formatAge(row.postedAt, now)}
        </span>
      </div>
      <div className="row series-facts">
        <span className="clip series-author">{nameOf(row.author)}</span>
        {row.version !== 1 && <Tag>v{row.version}</Tag>}
        {row.tags.some((tag) => tag.toUpperCase() === 'RFC') && <Tag>RFC</Tag>}
        {patchCount > 1 && (
          <Fact meaning={arrived + count(patchCount, 'patch', 'patches')}>
            <Layers aria-hidden />
            {arrived}
            {patchCount}
          </Fact>
        )}
        {replyCount > 0 && (
          <Fact
            meaning={`${count(replyCount, 'reply', 'replies')}, ${unreadCount} unread`}
            tone={unreadCount > 0 ? 'accent' : undefined}
          >
            <MessageSquare aria-hidden />
            {unreadCount > 0 ? `${unreadCount} new` : replyCount}
          </Fact>
        )}
        <ReviewCounts reviews={row.reviews} />
        <span className="grow" />
        {state !== 'new' && state !== verdict && <StateFact state={state} />}
        {verdict && <Status look={VERDICTS[verdict]} />}
      </div>
    </>
  );
});
