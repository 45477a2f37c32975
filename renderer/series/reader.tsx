import { useVirtualizer } from '@tanstack/react-virtual';
import { useCallback, useMemo, useRef, useState, type ReactNode } from 'react';
import { preferences } from '../app/preferences';
import { useStore } from '../app/store';
import { useCommand } from '../commands/registry';
import { Shortcut } from '../commands/shortcut';
import { CODE_LINE_HEIGHT } from '../controls/long-text';
import { FindBar } from './find-bar';
import { ItemView } from './item-view';
import { useOpenSeries } from './open-series';
import { outlineOf, type Item } from './outline';
import { OutlineRail } from './outline-rail';
import { ReaderBar } from './reader-bar';
import './reader.css';
import { useKeptPlace, useSamePatch, useWhenLanded } from './scrolling';
import { useChapters } from './use-chapters';
import { useDrawnItems } from './use-drawn-items';
import { useFileViews } from './use-file-views';
import { useReadingCommands } from './use-reading-commands';

/** An item counts as the current one a little before it reaches the top. */
const TOP_SLACK = 8;
const PAGE_OVERLAP = 3 * CODE_LINE_HEIGHT;

const USUAL_HEIGHTS = {
  summary: 300,
  patch: 320,
  damage: 400,
  file: 46,
  'file-end': 5,
  contents: 28,
  missing: 28,
  gap: 24,
  comment: 100,
  heading: 42,
  reply: 220,
};

function guessHeight(item: Item | undefined): number {
  return item?.kind === 'rows' ? item.rows.length * CODE_LINE_HEIGHT : USUAL_HEIGHTS[item?.kind ?? 'gap'];
}

export function Reader(): ReactNode {
  const { series, preview } = useOpenSeries();
  const { patchCount, cover, missing } = series;
  const { sideBySide } = useStore(preferences);
  const { chapters, coverReplies } = useChapters();
  const views = useFileViews(series.id);
  const hasRepository = preview !== null;
  const items = useMemo(
    () =>
      outlineOf({ patchCount, cover, missing }, chapters, coverReplies, {
        sideBySide,
        files: views.files,
        hasRepository,
      }),
    [patchCount, cover, missing, chapters, coverReplies, sideBySide, views.files, hasRepository],
  );

  const scroller = useRef<HTMLDivElement>(null);
  // One item is drawn even out of sight: the one with the focus, which would be lost with it, or with the match.
  const [pinned, setPinned] = useState(0);
  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    getItemKey: useCallback((index: number) => items[index]?.key ?? index, [items]),
    estimateSize: (index) => guessHeight(items[index]),
    overscan: 2,
    rangeExtractor: useDrawnItems(pinned),
  });
  const shown = virtualizer.getVirtualItems();
  const topIndex = (offset: number): number =>
    virtualizer.getVirtualItemForOffset(offset + TOP_SLACK)?.index ?? 0;
  const [current, setCurrent] = useState(0);
  const [finding, setFinding] = useState(false);
  useCommand('find', !finding && (() => setFinding(true)));

  const jump = useCallback(
    (wanted: (item: Item) => boolean) => {
      const index = items.findIndex(wanted);
      if (index < 0) return;
      scroller.current?.focus({ preventScroll: true });
      virtualizer.scrollToIndex(index, { align: 'start' });
    },
    [items, virtualizer],
  );

  useKeptPlace(items, current, (index) => virtualizer.scrollToIndex(index, { align: 'start' }));
  useSamePatch(series, items, current, (index) => {
    // The page that this one replaces may have had the focus.
    if (document.activeElement === document.body) scroller.current?.focus();
    if (index >= 0) virtualizer.scrollToIndex(index, { align: 'start' });
  });
  useWhenLanded(preview, () => scroller.current?.scrollTo({ top: 0 }));

  const page = (direction: number) => () =>
    scroller.current?.scrollBy({ top: direction * (scroller.current.clientHeight - PAGE_OVERLAP) });
  useCommand('page-down', page(1));
  useCommand('page-up', page(-1));
  useCommand('focus-series', () => scroller.current?.focus());
  useReadingCommands({
    items,
    chapters,
    views,
    jump,
    position: () => topIndex(scroller.current?.scrollTop ?? 0),
  });

  return (
    <div className="reader">
      <OutlineRail chapters={chapters} coverReplies={coverReplies} here={items[current]} jump={jump} />
      <div className="pane grow">
        <ReaderBar here={items[current]} />
        {finding && (
          <FindBar
            items={items}
            scroller={scroller}
            onNeed={(key) => setPinned(items.findIndex((item) => item.key === key))}
            onClose={() => {
              setFinding(false);
              scroller.current?.focus();
            }}
          />
        )}
        <div
          ref={scroller}
          className="reader-scroll"
          role="document"
          aria-label="Cover letter, patches and replies"
          tabIndex={0}
          onScroll={({ currentTarget }) => setCurrent(topIndex(currentTarget.scrollTop))}
        >
          <div className="reader-items" style={{ height: virtualizer.getTotalSize() }}>
            {shown.map(({ key, index, start }) => {
              const item = items[index];
              return (
                <div
                  key={key}
                  className="reader-item"
                  style={{ top: start }}
                  data-index={index}
                  data-key={key}
                  ref={virtualizer.measureElement}
                  onFocus={() => setPinned(index)}
                >
                  {item && <ItemView item={item} views={views} jump={jump} />}
                </div>
              );
            })}
          </div>
          <div className="reader-end faint">
            <p className="row">
              End of the series. <Shortcut command="next-series" /> opens the next.
            </p>
          </div>
        </div>
      </div>
    </div>
  );
}
