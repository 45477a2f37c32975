import { useMutation } from '@tanstack/react-query';
import { History, Undo2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Landing } from '../../shared/api/landing';
import { problemOf } from '../../shared/problem';
import { openSeries } from '../app/place';
import { Button } from '../controls/button';
import { Dialog, useCloseDialog } from '../controls/dialog';
import { Blank, Pending, ProblemNotice, Tag } from '../controls/notice';
import { formatMoment } from '../format/time';
import { useCall } from '../service/calls';
import { Commits } from './commits';
import { undoLanding } from './use-landing';

const PAGE_SIZE = 30;

function Entry({ landing }: { landing: Landing }): ReactNode {
  const repository = useCall('listRepositories', {}).data?.find(({ id }) => id === landing.repositoryId);
  const undoing = useMutation({ mutationFn: () => undoLanding(landing) });
  const close = useCloseDialog();
  function open(): void {
    close();
    openSeries(landing.seriesId);
  }
  return (
    <li className="card history-entry">
      <div className="card-head row">
        <h3 className="clip">{landing.subject}</h3>
        <span className="grow clip faint">
          {repository?.name} · {landing.branch} · {formatMoment(landing.landedAt)}
        </span>
        {landing.undone && <Tag>undone</Tag>}
        <Button variant="quiet" onPress={open}>
          Open series
        </Button>
        {!landing.undone && (
          <Button variant="quiet" icon={Undo2} isPending={undoing.isPending} onPress={() => undoing.mutate()}>
            Undo
          </Button>
        )}
      </div>
      {undoing.error && <ProblemNotice problem={problemOf(undoing.error)} />}
      <Commits commits={landing.commits} />
    </li>
  );
}

export function HistoryDialog(): ReactNode {
  const query = useCall('listLandings', {}, { staleTime: 0 });
  const [shown, setShown] = useState(PAGE_SIZE);
  return (
    <Dialog title="History of landings" size="wide">
      {!query.data ? (
        <Pending query={query} doing="Reading the history" />
      ) : query.data.length === 0 ? (
        <Blank icon={History} title="Nothing has landed yet">
          Apply a series, and it is listed here with its mail and its commits.
        </Blank>
      ) : (
        <ol className="stack">
          {query.data.slice(0, shown).map((landing) => (
            <Entry key={`${landing.repositoryId} ${landing.id}`} landing={landing} />
          ))}
        </ol>
      )}
      {query.data && query.data.length > shown && (
        <Button onPress={() => setShown(shown + PAGE_SIZE)}>Show older landings</Button>
      )}
    </Dialog>
  );
}
