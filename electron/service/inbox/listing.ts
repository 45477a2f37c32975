import type { SeriesRow } from '../../../shared/api/inbox';
import type { ListedSeries } from '../../../shared/series/listing';
import type { Context } from '../context';

const PAGE = 200;

/** Oldest first, as a mailbox has them. */
export async function matchingSeries({ store }: Context, query: string): Promise<SeriesRow[]> {
  const { rows } = await store.read.listSeries({ listId: null, query, offset: 0, limit: Infinity });
  return rows.reverse();
}

/** A page at a time, since this opens every patch. */
export async function* describeSeries({ store }: Context, rows: SeriesRow[]): AsyncIterable<ListedSeries> {
  for (let start = 0; start < rows.length; start += PAGE)
    yield* await store.read.describeSeries(rows.slice(start, start + PAGE).map(({ id }) => id));
}
