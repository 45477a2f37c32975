import { Archive, BookmarkPlus, Inbox as InboxIcon, MailOpen, SearchX, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { goTo, marks, place } from '../app/place';
import { useStore } from '../app/store';
import { useCommand } from '../commands/registry';
import { Button, IconButton } from '../controls/button';
import { FormDialog, showDialog } from '../controls/dialog';
import { TextField } from '../controls/fields';
import { Blank, Pending } from '../controls/notice';
import { attempt } from '../controls/toasts';
import { formatNumber } from '../format/words';
import { useCall } from '../service/calls';
import './inbox.css';
import { pageAround, type Listing } from './pages';
import { markRead } from './read-marks';
import { SearchBox } from './search-box';
import { SeriesList } from './series-list';
import { pickState, setState } from './states';
import { ALL_SERIES, saveView, useOverview } from './views';

function SaveViewDialog({ query: initial }: { query: string }): ReactNode {
  const [name, setName] = useState('');
  const [query, setQuery] = useState(initial);
  return (
    <FormDialog title="Save as a view" submitLabel="Save view" onSubmit={() => saveView(name.trim(), query)}>
      <TextField autoFocus required pattern=".*\S.*" label="Name" value={name} onChange={setName} />
      <TextField required label="Search" value={query} onChange={setQuery} />
    </FormDialog>
  );
}

function EmptyList(): ReactNode {
  const { search, viewName, listId } = useStore(place);
  const syncs = useCall('listSyncStates', {}).data ?? [];
  const narrowed = viewName !== null || listId !== null;
  const widen = (label: string): ReactNode => (
    <Button onPress={() => goTo({ viewName: null, listId: null })}>{label}</Button>
  );
  if (search.trim() !== '') {
    return (
      <Blank icon={SearchX} title="No series matches" actions={narrowed && widen('Search all series')}>
        Try fewer words, or a filter such as from:name or path:lib/.
      </Blank>
    );
  }
  if (narrowed) {
    return (
      <Blank icon={InboxIcon} title="Nothing here" actions={widen('Show all series')}>
        Series appear in this view as mail arrives and verdicts come in.
      </Blank>
    );
  }
  if (syncs.some(({ phase }) => phase === 'connecting' || phase === 'fetching')) {
    return (
      <Blank icon={InboxIcon} title="Reading your mail">
        Series appear here as they are found.
      </Blank>
    );
  }
  return (
    <Blank
      icon={InboxIcon}
      title="No patches yet"
      actions={<Button command="open-mailbox">Open mailbox</Button>}
    >
      None of the mail so far holds a patch. Follow another folder, or open a mailbox.
    </Blank>
  );
}

/** Acts on the marked series, or else on the open one. */
function MarkedBar(): ReactNode {
  const marked = useStore(marks);
  const { seriesId } = useStore(place);
  const any = marked.size > 0 || seriesId !== null;
  const targets = (): string[] => (marked.size > 0 || seriesId === null ? [...marked] : [seriesId]);
  useCommand('set-state', any && (() => pickState(targets())));
  useCommand('archive', any && (() => attempt(setState(targets(), 'archived'))));
  useCommand('mark-read', any && (() => markRead(targets(), true)));
  useCommand('mark-unread', any && (() => markRead(targets(), false)));
  if (marked.size === 0) return null;
  return (
    <div className="pane-bar row marked-bar" role="group" aria-label="Marked series">
      <strong className="grow clip" role="status">
        {formatNumber(marked.size)} marked
      </strong>
      <Button command="set-state">Set state…</Button>
      <IconButton label="Archive" icon={Archive} command="archive" />
      <IconButton label="Mark as read" icon={MailOpen} command="mark-read" />
      <IconButton label="Unmark all" icon={X} onPress={() => marks.set(new Set())} />
    </div>
  );
}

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

  useCommand('save-view', search.trim() !== '' && (() => showDialog(<SaveViewDialog query={query} />)));
  return (
    <>
      <div className="pane-bar row">
        <h2 className="clip inbox-title">{view?.name ?? ALL_SERIES}</h2>
        <span className="grow clip faint">{listName}</span>
        {search.trim() !== '' && (
          <IconButton label="Save this search as a view" icon={BookmarkPlus} command="save-view" />
        )}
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
