import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { goTo, marks, openSeries, place } from '../app/place';
import { showLists } from '../app/preferences';
import { useStore } from '../app/store';
import { runCommand, useCommand } from '../commands/registry';
import { showDialog } from '../controls/dialog';
import { attempt } from '../controls/toasts';
import { call, queryClient, queryOf } from '../service/calls';
import { SeriesMenu, toggleMark } from './marking';
import { fetchIds, fetchRow, useRows, type Listing } from './pages';
import { SeriesSummary } from './series-row';
import { useOpenInSight } from './use-open-in-sight';
import { ROW_HEIGHT, useSteadyRows } from './use-steady-rows';

const PAGE_STEP = 10;
const LOOK_AHEAD = 40;
const SETTLE_MS = 120;
const rowHeight = (): number => ROW_HEIGHT;

/** Tells the service which verdicts to work out first, once scrolling has come to rest. */
function useShowing(ids: string[]): void {
  const key = JSON.stringify(ids);
  useEffect(() => {
    // This is only a hint, so its failure is nobody's concern.
    const hint = (): void =>
      void call('showingSeries', { seriesIds: JSON.parse(key) as string[] }).catch(() => null);
    const timer = setTimeout(hint, SETTLE_MS);
    return () => clearTimeout(timer);
  }, [key]);
}

export function SeriesList({ listing, total }: { listing: Listing; total: number }): ReactNode {
  const { seriesId } = useStore(place);
  const marked = useStore(marks);
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: total,
    getScrollElement: () => scroller.current,
    estimateSize: rowHeight,
    overscan: 8,
  });
  const items = virtualizer.getVirtualItems();
  /** Where the open series stands, or last stood. */
  const cursor = useRef<number | null>(null);
  const watched = [
    ...items.map(({ index }) => index),
    cursor.current ?? 0,
    Math.min(total - 1, (items.at(-1)?.index ?? 0) + LOOK_AHEAD),
  ];
  const rows = useRows(listing, watched);
  const { rowAt } = rows;
  const openIndex = rows.indexOf(seriesId);
  const room = useSteadyRows(scroller, listing, rows);
  useOpenInSight(listing, total, openIndex, (index) => virtualizer.scrollToIndex(index));
  useShowing(items.flatMap(({ index }) => rowAt(index)?.id ?? []));
  useEffect(() => {
    if (openIndex !== undefined) cursor.current = openIndex;
  }, [openIndex]);

  // A list that replaces another takes over the focus, which would otherwise be nowhere.
  useEffect(() => {
    if (document.activeElement === document.body) scroller.current?.focus();
  }, []);

  // The next series is most likely the next to be opened.
  const nextId = openIndex === undefined ? undefined : rowAt(openIndex + 1)?.id;
  useEffect(() => {
    if (nextId === undefined) return undefined;
    const timer = setTimeout(
      () => void queryClient.prefetchQuery(queryOf('getSeries', { seriesId: nextId })),
      3 * SETTLE_MS,
    );
    return () => clearTimeout(timer);
  }, [nextId]);

  async function moveTo(wanted: number, extend = false): Promise<void> {
    const index = Math.max(0, Math.min(total - 1, wanted));
    const from = cursor.current ?? index;
    cursor.current = index;
    virtualizer.scrollToIndex(index);
    const row = rowAt(index) ?? (await fetchRow(listing, index));
    if (row && cursor.current === index) openSeries(row.id);
    if (extend) await markRange(Math.min(from, index), Math.max(from, index));
  }

  async function markRange(first: number, last: number): Promise<void> {
    const ids = await fetchIds(listing, first, last);
    marks.set(new Set([...marks.get(), ...ids]));
  }

  function step(distance: number, extend = false): void {
    if (cursor.current === null) return attempt(moveTo(0));
    // Once the open series has left the view, the next one is already in its place.
    const hasLeft = openIndex === undefined && rowAt(cursor.current) !== undefined;
    attempt(moveTo(cursor.current + distance - Number(hasLeft && distance > 0), extend));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const distance = { ArrowDown: 1, ArrowUp: -1, PageDown: PAGE_STEP, PageUp: -PAGE_STEP }[event.key];
    const end = { Home: 0, End: total - 1 }[event.key];
    if (distance) step(distance, event.shiftKey);
    else if (end !== undefined) attempt(moveTo(end, event.shiftKey));
    else if (event.key === 'Enter') runCommand('focus-series');
    else if (event.key === 'a' && (event.ctrlKey || event.metaKey)) runCommand('mark-all');
    else return;
    event.preventDefault();
  }

  function onClick(event: MouseEvent, index: number, id: string): void {
    if (event.ctrlKey || event.metaKey) {
      // The open row looks chosen already, as it would be in any other list.
      if (marked.size === 0 && seriesId !== null && openIndex !== undefined && seriesId !== id)
        toggleMark(seriesId);
      toggleMark(id);
    } else if (!event.shiftKey && (event.target as Element).closest('.series-flag')) toggleMark(id);
    else attempt(moveTo(index, event.shiftKey));
  }

  function onContextMenu(event: MouseEvent, id: string): void {
    event.preventDefault();
    if (!marked.has(id)) goTo({ seriesId: id });
    showDialog(<SeriesMenu x={event.clientX} y={event.clientY} />);
  }

  /** The series that is being left may hold the focus, and is about to go. */
  function stepByKey(distance: number): void {
    scroller.current?.focus();
    step(distance);
  }

  useCommand('next-series', () => stepByKey(1));
  useCommand('previous-series', () => stepByKey(-1));
  useCommand('mark', seriesId !== null && openIndex !== undefined && (() => toggleMark(seriesId)));
  useCommand('mark-all', () => attempt(markRange(0, total - 1)));
  useCommand('focus-list', () => {
    if (document.activeElement === scroller.current) marks.set(new Set());
    showLists();
    scroller.current?.focus();
  });

  return (
    <div
      ref={scroller}
      className="series-list"
      role="listbox"
      tabIndex={0}
      aria-label="Series"
      aria-multiselectable
      aria-activedescendant={
        items.some(({ index }) => index === openIndex) ? `series-${openIndex}` : undefined
      }
      onKeyDown={onKeyDown}
    >
      <div style={{ height: Math.max(total, room) * ROW_HEIGHT, paddingTop: items[0]?.start }}>
        {items.map(({ index }) => {
          const row = rowAt(index);
          const isMarked = row !== undefined && marked.has(row.id);
          return (
            <div
              key={index}
              id={`series-${index}`}
              className="series-row"
              style={{ height: ROW_HEIGHT }}
              role="option"
              aria-label={row ? undefined : 'Loading'}
              aria-selected={isMarked || index === openIndex}
              aria-posinset={index + 1}
              aria-setsize={total}
              data-open={index === openIndex}
              onClick={(event) => row && onClick(event, index, row.id)}
              onContextMenu={(event) => row && onContextMenu(event, row.id)}
            >
              {row && <SeriesSummary row={row} marked={isMarked} />}
            </div>
          );
        })}
      </div>
    </div>
  );
}
