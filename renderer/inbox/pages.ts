// The list is fetched a page at a time, and only where someone is looking.
import { useQueries } from '@tanstack/react-query';
import type { InputOf, OutputOf } from '../../shared/api';
import type { SeriesRow } from '../../shared/api/inbox';
import { call, queryOf } from '../service/calls';

export interface Listing {
  listId: string | null;
  query: string;
}

const PAGE_SIZE = 100;
const LARGEST_PAGE = 1000;
const PASSING_MS = 40;

export function pageAround(listing: Listing, index: number): InputOf<'listSeries'> {
  return { ...listing, offset: index - (index % PAGE_SIZE), limit: PAGE_SIZE };
}

/** Dragging the scroll bar passes a page with each frame, and none of those is worth the store's time. */
async function fetchUnlessPassed(
  page: InputOf<'listSeries'>,
  signal: AbortSignal,
): Promise<OutputOf<'listSeries'>> {
  if (page.offset > 0) await new Promise((resolve) => setTimeout(resolve, PASSING_MS));
  signal.throwIfAborted();
  return call('listSeries', page);
}

/** The pages that have come. Just after a change, some may be older than others. */
export interface Rows {
  rowAt: (index: number) => SeriesRow | undefined;
  indexOf: (id: string | null) => number | undefined;
  /** The length of the whole list, by the page that knows of most. */
  length: number;
  isFetching: boolean;
}

/** Fetches the pages that hold these indexes. */
export function useRows(listing: Listing, indexes: number[]): Rows {
  const offsets = [...new Set(indexes.map((index) => pageAround(listing, index).offset))];
  const pages = useQueries({
    queries: offsets.map((offset) => ({
      ...queryOf('listSeries', pageAround(listing, offset)),
      queryFn: ({ signal }: { signal: AbortSignal }) =>
        fetchUnlessPassed(pageAround(listing, offset), signal),
    })),
  });
  const rowsFrom = (offset: number): SeriesRow[] => pages[offsets.indexOf(offset)]?.data?.rows ?? [];
  return {
    rowAt: (index) => rowsFrom(pageAround(listing, index).offset)[index % PAGE_SIZE],
    indexOf(id) {
      for (const offset of offsets) {
        const at = rowsFrom(offset).findIndex((row) => row.id === id);
        if (at >= 0) return offset + at;
      }
      return undefined;
    },
    length: Math.max(...pages.map(({ data }) => data?.total ?? 0)),
    isFetching: pages.some(({ isFetching }) => isFetching),
  };
}

export async function fetchRow(listing: Listing, index: number): Promise<SeriesRow | undefined> {
  return (await call('listSeries', { ...listing, offset: index, limit: 1 })).rows[0];
}

/** The ids from one index up to and including another. */
export async function fetchIds(listing: Listing, first: number, last: number): Promise<string[]> {
  const ids: string[] = [];
  for (let offset = first; offset <= last; offset += LARGEST_PAGE) {
    const { rows } = await call('listSeries', {
      ...listing,
      offset,
      limit: Math.min(LARGEST_PAGE, last + 1 - offset),
    });
    ids.push(...rows.map(({ id }) => id));
  }
  return ids;
}
