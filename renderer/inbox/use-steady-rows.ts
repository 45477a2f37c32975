import { useLayoutEffect, useRef, useState, type RefObject } from 'react';
import { flushSync } from 'react-dom';
import { attempt } from '../controls/toasts';
import { call } from '../service/calls';
import type { Listing, Rows } from './pages';

export const ROW_HEIGHT = 50;

/** The row at the top of the screen. */
interface Anchor {
  id: string;
  index: number;
}

/**
 * Keeps the rows on screen in place while series come and go above them. At the very top, new ones show.
 * Returns how many rows the list needs room for, since the store may be ahead of the pages.
 */
export function useSteadyRows(scroller: RefObject<HTMLElement | null>, listing: Listing, rows: Rows): number {
  const anchor = useRef<Anchor | 'sought' | null>(null);
  const [awaited, setAwaited] = useState(0);
  if (awaited > 0 && rows.length >= awaited) setAwaited(0);

  function follow(held: Anchor, index: number): void {
    scroller.current?.scrollBy({ top: (index - held.index) * ROW_HEIGHT });
    anchor.current = { id: held.id, index };
  }

  /** The row has left the list, or so many came that it is past the pages at hand. */
  async function seek(held: Anchor): Promise<void> {
    anchor.current = 'sought';
    const index = await call('locateSeries', { ...listing, seriesId: held.id }).finally(
      () => (anchor.current = null),
    );
    if (index === null || !scroller.current) return;
    const { scrollTop, clientHeight } = scroller.current;
    flushSync(() => setAwaited(Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + index - held.index));
    follow(held, index);
  }

  useLayoutEffect(() => {
    const held = anchor.current;
    const offset = scroller.current?.scrollTop ?? 0;
    if (held === 'sought') return;
    const inItsPlace = held && rows.rowAt(held.index);
    if (offset > 0 && inItsPlace && inItsPlace.id !== held.id) {
      const index = rows.indexOf(held.id);
      if (index !== undefined) return follow(held, index);
      return rows.isFetching ? undefined : attempt(seek(held));
    }
    const index = Math.floor(offset / ROW_HEIGHT);
    const top = rows.rowAt(index);
    if (top) anchor.current = { id: top.id, index };
    else if (held?.index !== index) anchor.current = null;
  });
  return Math.max(rows.length, awaited);
}
