import { useLayoutEffect, useRef, type RefObject } from 'react';
import { attempt } from '../controls/toasts';
import { fetchIds, type Listing, type Rows } from './pages';

export const ROW_HEIGHT = 54;

/** The row at the top of the screen, and the length of the list when it stood there. */
interface Anchor {
  id: string;
  index: number;
  length: number;
}

/** Keeps the rows on screen in place while series come and go above them. At the very top, new ones show. */
export function useSteadyRows(scroller: RefObject<HTMLElement | null>, listing: Listing, rows: Rows): void {
  const anchor = useRef<Anchor | 'sought' | null>(null);

  function follow(held: Anchor, index: number): void {
    scroller.current?.scrollBy({ top: (index - held.index) * ROW_HEIGHT });
    anchor.current = { id: held.id, index, length: rows.length };
  }

  /** So many came that the row is past the pages at hand, though no further than the list has grown. */
  async function seek(held: Anchor): Promise<void> {
    anchor.current = 'sought';
    const ids = await fetchIds(listing, held.index, held.index + rows.length - held.length).finally(
      () => (anchor.current = null),
    );
    if (ids.includes(held.id)) follow(held, held.index + ids.indexOf(held.id));
  }

  useLayoutEffect(() => {
    const held = anchor.current;
    const offset = scroller.current?.scrollTop ?? 0;
    if (held === 'sought') return;
    const inItsPlace = held && rows.rowAt(held.index);
    if (offset > 0 && inItsPlace && inItsPlace.id !== held.id) {
      const index = rows.indexOf(held.id);
      if (index !== undefined) return follow(held, index);
      if (rows.isFetching) return;
      if (rows.length > held.length) return attempt(seek(held));
    }
    const index = Math.floor(offset / ROW_HEIGHT);
    const top = rows.rowAt(index);
    anchor.current = top ? { id: top.id, index, length: rows.length } : null;
  });
}
