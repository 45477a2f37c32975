import type { ReactNode } from 'react';
import { KeysDialog } from '../commands/keys-dialog';
import { Palette } from '../commands/palette';
import { useCommand } from '../commands/registry';
import { AccountDialog } from '../accounts/account-dialog';
import { StartDialog } from '../compose/start-dialog';
import { DialogHost, showDialog } from '../controls/dialog';
import { Pending, ProblemNotice } from '../controls/notice';
import { showToast, ToastHost } from '../controls/toasts';
import { disconnection, useServiceEvents } from '../service/bridge';
import { useCall } from '../service/calls';
import { Intake } from '../sources/intake';
import { useIsReadingMail } from '../sources/use-is-reading-mail';
import './app.css';
import { useDemo } from './demo';
import { Panes } from './panes';
import { openSeries, place } from './place';
import { useStore } from './store';
import { Welcome } from './welcome';

function Content(): ReactNode {
  const overview = useCall('getOverview', { listId: null });
  const accounts = useCall('listAccounts', {});
  const isReading = useIsReadingMail();
  const buildingDemo = useDemo(overview.data);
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
    (buildingDemo || !isReading);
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
