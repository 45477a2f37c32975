import { createRememberedStore } from './remembered';
import { createStore, update } from './store';

/** What the window is looking at. */
export interface Place {
  /** Null for all lists. */
  listId: string | null;
  /** Null for all series. */
  viewName: string | null;
  search: string;
  seriesId: string | null;
  /** Whether the drafts are shown in place of the series. */
  inDrafts: boolean;
  draftId: string | null;
}

export const place = createRememberedStore<Place>('place', {
  listId: null,
  viewName: null,
  search: '',
  seriesId: null,
  inDrafts: false,
  draftId: null,
});

/** The series marked for an action on many at once. */
export const marks = createStore<ReadonlySet<string>>(new Set());

export function openSeries(seriesId: string | null): void {
  update(place, { seriesId, inDrafts: false });
}

/** Marks are dropped, so that no action reaches a series that is out of sight. */
export function goTo(change: Partial<Place>): void {
  marks.set(new Set());
  update(place, { inDrafts: false, ...change });
}
