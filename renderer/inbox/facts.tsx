// What is known of a series or a patch, in a few characters each.
import { MessageSquare } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SeriesRow } from '../../shared/api/inbox';
import type { Tone } from '../controls/notice';
import { count } from '../format/words';

/** A short form for the eye, with its meaning for a pointer that rests on it and for a screen reader. */
export function Fact({
  meaning,
  tone,
  children,
}: {
  meaning: string;
  tone?: Tone;
  children: ReactNode;
}): ReactNode {
  return (
    <span className="fact" role="img" aria-label={meaning} title={meaning} data-tone={tone}>
      {children}
    </span>
  );
}

/** "R2", or where there is room "2 Reviewed". */
export function ReviewCounts({
  reviews,
  spelled,
}: Pick<SeriesRow, 'reviews'> & { spelled?: boolean }): ReactNode {
  const kinds = [
    ['Reviewed', reviews.reviewed],
    ['Acked', reviews.acked],
    ['Tested', reviews.tested],
  ] as const;
  return kinds
    .filter(([, given]) => given > 0)
    .map(([kind, given]) => (
      <Fact key={kind} meaning={`${given} ${kind}-by`} tone="good">
        {spelled ? `${given} ${kind}` : `${kind.charAt(0)}${given}`}
      </Fact>
    ));
}

export function ReplyCount({ total, unread }: { total: number; unread: number }): ReactNode {
  if (total === 0) return null;
  return (
    <Fact
      meaning={`${count(total, 'reply', 'replies')}, ${unread} unread`}
      tone={unread > 0 ? 'accent' : 'neutral'}
    >
      <MessageSquare aria-hidden fill={unread > 0 ? 'var(--accent-line)' : 'none'} />
      {unread > 0 && unread < total ? `${unread}/${total}` : total}
    </Fact>
  );
}
