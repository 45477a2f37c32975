import { BookmarkPlus, Pencil } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { goTo, place } from '../app/place';
import { useStore } from '../app/store';
import { useCommand } from '../commands/registry';
import { Button, IconButton } from '../controls/button';
import { showDialog } from '../controls/dialog';
import { Pending } from '../controls/notice';
import { formatNumber } from '../format/words';
import { useCall } from '../service/calls';
import { EmptyList } from './empty-list';
import './inbox.css';
import { MarkedBar, useMarkingCommands } from './marking';
import { pageAround, type Listing } from './pages';
import { SearchBox } from './search-box';
import { SeriesList } from './series-list';
import { ViewDialog } from './view-dialog';
import { ALL_SERIES, useOverview } from './views';

export function Inbox(): ReactNode {
  const { listId, viewName, search } = useStore(place);
  const overview = useOverview();
  const view = overview?.views.find(({ name }) => name === viewName);
  const listName = overview?.lists.find(({ id }) => id === listId)?.name;
  const query = `${view?.query ?? ''} ${search}`.trim();
  const head = useCall('listSeries', pageAround({ listId, query }, 0), { enabled: overview !== undefined });

  // The last answer stays on screen until the next has come, so that typing does not flicker.
  const [shown, setShown] = useState<{ listing: Listing; total: number } | null>(null);
  const total = head.data?.total;
  useEffect(() => {
    if (total !== undefined) setShown({ listing: { listId, query }, total });
  }, [listId, query, total]);

  const canSave = search.trim() !== '' && !head.error;
  useMarkingCommands();
  useCommand('save-view', canSave && (() => showDialog(<ViewDialog query={query} />)));
  const isSaved = view?.builtIn === false;
  useCommand('edit-view', isSaved && (() => showDialog(<ViewDialog name={view.name} query={view.query} />)));
  return (
    <>
      <div className="pane-bar row">
        <h2 className="clip inbox-title" title={view?.query}>
          {view?.name ?? ALL_SERIES}
        </h2>
        <span className="grow clip faint">{listName}</span>
        {isSaved && <IconButton label="Edit this view" icon={Pencil} command="edit-view" />}
        {canSave && <IconButton label="Save this search as a view" icon={BookmarkPlus} command="save-view" />}
        <span className="inbox-total faint" role="status">
          {shown && !head.error && `${formatNumber(shown.total)} series`}
        </span>
      </div>
      <SearchBox
        listing={{ listId, query }}
        scope={view ? `in ${view.name}` : 'subjects, authors, text and paths'}
      />
      {!shown || head.error ? (
        <Pending
          query={head}
          doing="Finding series"
          actions={
            search !== '' ? <Button onPress={() => goTo({ search: '' })}>Clear the search</Button> : undefined
          }
        />
      ) : shown.total === 0 ? (
        <EmptyList />
      ) : (
        <SeriesList key={JSON.stringify(shown.listing)} {...shown} />
      )}
      <MarkedBar />
    </>
  );
}
