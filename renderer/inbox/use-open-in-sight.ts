import { useEffect, useEffectEvent } from 'react';
import { place } from '../app/place';
import { useStore } from '../app/store';
import { call } from '../service/calls';
import type { Listing } from './pages';

/** It outlives a list, so that another view or search starts at its top. */
let lastShown: string | null = null;

/** Scrolls, once, to a series that was opened from elsewhere: by a link, as a revision, or before a restart. */
export function useOpenInSight(
  listing: Listing,
  total: number,
  openIndex: number | undefined,
  scrollTo: (index: number) => void,
): void {
  const { seriesId } = useStore(place);
  const show = useEffectEvent(scrollTo);
  const { listId, query } = listing;
  useEffect(() => {
    if (seriesId === null || seriesId === lastShown) return undefined;
    if (openIndex !== undefined) {
      lastShown = seriesId;
      return show(openIndex);
    }
    let wanted = true;
    // Where this fails, so does the list, which says why.
    call('locateSeries', { listId, query, seriesId }).then(
      (index) => wanted && index !== null && show(index),
      () => null,
    );
    return () => void (wanted = false);
  }, [listId, query, total, seriesId, openIndex]);
}
