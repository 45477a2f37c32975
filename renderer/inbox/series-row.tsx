import { Layers, Square, SquareCheck } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import type { SeriesRow } from '../../shared/api/inbox';
import { useNow } from '../format/clock';
import { formatAge, formatMoment } from '../format/time';
import { count, nameOf } from '../format/words';
import { Fact, ReplyCount, ReviewCounts } from './facts';
import { STATES } from './states';
import { Status, VERDICTS } from './verdict';

function StateFact({ state }: Pick<SeriesRow, 'state'>): ReactNode {
  const { label, icon: Icon } = STATES[state];
  return (
    <Fact meaning={`State: ${label}`}>
      <Icon aria-hidden />
    </Fact>
  );
}

/** The margin of a row. A click on it marks the series. */
function Flag({ marked, unread }: { marked: boolean; unread: boolean }): ReactNode {
  return (
    <span className="series-flag">
      {marked ? (
        <SquareCheck aria-label="Marked" />
      ) : (
        <>
          {unread && <span className="unread-dot" role="img" aria-label="Unread" />}
          <Square aria-hidden className="unmarked" />
        </>
      )}
    </span>
  );
}

/** The subject has the first line to itself, since it is what one looks for. */
export const SeriesSummary = memo(function SeriesSummary({
  row,
  marked,
}: {
  row: SeriesRow;
  marked: boolean;
}): ReactNode {
  const { patchCount, missing, replyCount, unreadCount, verdict, state, version, tags } = row;
  const now = useNow();
  const unread = row.unopened || unreadCount > 0;
  const arrived = missing.length > 0 ? `${patchCount - missing.length}/` : '';
  const prefix = [tags.some((tag) => tag.toUpperCase() === 'RFC') && 'RFC', version !== 1 && `v${version}`]
    .filter(Boolean)
    .join(' ');
  return (
    <>
      <Flag marked={marked} unread={unread} />
      <div className="row series-title">
        <span
          className="series-subject clip"
          data-unread={unread}
          data-past={verdict === 'superseded'}
          title={row.subject}
        >
          {row.subject || 'No subject'}
        </span>
        {prefix !== '' && <span className="series-prefix">{prefix}</span>}
      </div>
      <div className="row series-facts">
        <span className="clip series-author">{nameOf(row.author)}</span>
        <span className="series-age" title={formatMoment(row.postedAt)}>
          {formatAge(row.postedAt, now)}
        </span>
        {patchCount > 1 && (
          <Fact meaning={arrived + count(patchCount, 'patch', 'patches')}>
            <Layers aria-hidden />
            {arrived}
            {patchCount}
          </Fact>
        )}
        <ReplyCount total={replyCount} unread={unreadCount} />
        <ReviewCounts reviews={row.reviews} />
        <span className="row series-standing">
          {state !== 'new' && state !== verdict && <StateFact state={state} />}
          {verdict && <Status look={VERDICTS[verdict]} />}
        </span>
      </div>
    </>
  );
});
