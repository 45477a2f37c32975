import { useState, type ReactNode } from 'react';
import { KeysDialog } from '../commands/keys-dialog';
import { Palette } from '../commands/palette';
import { useCommand } from '../commands/registry';
import { AccountDialog } from '../accounts/account-dialog';
import { StartDialog } from '../compose/start-dialog';
import { DialogHost, showDialog } from '../controls/dialog';
import { Pending, ProblemNotice } from '../controls/notice';
import { attempt, showToast, ToastHost } from '../controls/toasts';
import { disconnection, useServiceEvents } from '../service/bridge';
import { call, useCall } from '../service/calls';
import { refresh } from '../service/freshness';
import { Intake } from '../sources/intake';
import './app.css';
import { Panes } from './panes';
import { goTo, openSeries, place } from './place';
import { useStore } from './store';
import { Welcome } from './welcome';

/** Returns whether the demo is being built. */
function useDemo(): boolean {
  const [building, setBuilding] = useState(false);
  async function start(): Promise<void> {
    setBuilding(true);
    try {
      const { listId, seriesId } = await call('startDemo', {});
      goTo({ listId, seriesId, viewName: null, search: '' });
      refresh(['getOverview', 'listSeries', 'listRepositories']);
    } finally {
      setBuilding(false);
    }
  }
  useCommand('try-demo', !building && (() => attempt(start())));
  return building;
}

function Content(): ReactNode {
  const overview = useCall('getOverview', { listId: null });
  const accounts = useCall('listAccounts', {});
  const syncs = useCall('listSyncStates', {}).data ?? [];
  const buildingDemo = useDemo();
  const { inDrafts } = useStore(place);
  const drafts = useCall('listDrafts', {}).data ?? [];
  if (!overview.data || !accounts.data) {
    return (
      <main className="pane grow">
        <Pending query={overview.data ? accounts : overview} doing="Opening your mail" />
      </main>
    );
  }
  const untouched =
    !inDrafts &&
    drafts.length === 0 &&
    overview.data.mailCount + overview.data.setAsideCount + accounts.data.accounts.length === 0 &&
    (buildingDemo || !syncs.some(({ phase }) => phase === 'connecting' || phase === 'fetching'));
  return untouched ? <Welcome buildingDemo={buildingDemo} /> : <Panes />;
}

export function App(): ReactNode {
  const problem = useStore(disconnection);
  useCommand('palette', () => showDialog(<Palette />));
  useCommand('keys', () => showDialog(<KeysDialog />));
  useCommand('compose', () => showDialog(<StartDialog />));
  useCommand('add-account', () => showDialog(<AccountDialog account={null} />));
  useServiceEvents((event) => {
    if (event.type !== 'new-revision') return;
    showToast({
      tone: 'accent',
      text: `v${event.version} has arrived: ${event.subject}`,
      action: { label: 'Open', run: () => openSeries(event.seriesId) },
    });
  });
  return (
    <div className="app">
      {problem && <ProblemNotice problem={problem} tone="caution" />}
      <Content />
      <Intake />
      <DialogHost />
      <ToastHost />
    </div>
  );
}
