import { useSyncExternalStore, type ReactNode } from 'react';
import { useCommand } from '../commands/registry';
import { DraftPanes } from '../compose/draft-panes';
import { Boundary } from '../controls/boundary';
import { Splitter } from '../controls/splitter';
import { Inbox } from '../inbox/inbox';
import { SeriesPane } from '../series/series-pane';
import { Sidebar } from '../sidebar/sidebar';
import { place } from './place';
import { preferences } from './preferences';
import { update, useStore } from './store';

function onResize(listener: () => void): () => void {
  window.addEventListener('resize', listener);
  return () => window.removeEventListener('resize', listener);
}

/** At the least, 80 columns of diff fit beside it in 1280 pixels. At the most, it holds any usual subject. */
function usualListWidth(): number {
  return Math.min(520, Math.max(372, Math.round(window.innerWidth * 0.26)));
}

export function Panes(): ReactNode {
  const {
    sidebarWidth,
    listWidth: chosenWidth,
    readingOnly,
    sideBySide,
    repliesInDiff,
  } = useStore(preferences);
  const listWidth = useSyncExternalStore(onResize, () => chosenWidth ?? usualListWidth());
  const { seriesId, inDrafts } = useStore(place);
  useCommand(
    'reading-only',
    !inDrafts && seriesId !== null && (() => update(preferences, { readingOnly: !readingOnly })),
  );
  useCommand('side-by-side', () => update(preferences, { sideBySide: !sideBySide }));
  useCommand('replies-in-diff', () => update(preferences, { repliesInDiff: !repliesInDiff }));
  return (
    <main className="panes" data-reading-only={readingOnly && !inDrafts && seriesId !== null}>
      <h1 className="unseen">Appliqué</h1>
      <nav className="pane sidebar" aria-label="Views and lists" style={{ width: sidebarWidth }}>
        <Sidebar />
      </nav>
      <Splitter
        label="Width of the sidebar"
        value={sidebarWidth}
        min={160}
        max={400}
        onChange={(width) => update(preferences, { sidebarWidth: width })}
      />
      {inDrafts ? (
        <DraftPanes />
      ) : (
        <>
          <section className="pane inbox" aria-label="Inbox" style={{ width: listWidth }}>
            <Inbox />
          </section>
          <Splitter
            label="Width of the list"
            value={listWidth}
            min={280}
            max={800}
            onChange={(width) => update(preferences, { listWidth: width })}
          />
          <section className="pane series-pane" aria-label="Selected series">
            <Boundary key={seriesId}>
              <SeriesPane seriesId={seriesId} />
            </Boundary>
          </section>
        </>
      )}
    </main>
  );
}
