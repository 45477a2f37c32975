import {
  CircleAlert,
  CircleCheck,
  CloudOff,
  KeyRound,
  Radio,
  RefreshCw,
  X,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Account, SyncState } from '../../shared/api/accounts';
import type { Problem } from '../../shared/problem';
import { useCommand } from '../commands/registry';
import { Button, IconButton, Spinner } from '../controls/button';
import { FormDialog, showDialog } from '../controls/dialog';
import { ProblemNotice, type Tone } from '../controls/notice';
import { Picker } from '../controls/picker';
import { attempt } from '../controls/toasts';
import { count, formatNumber } from '../format/words';
import { call, useCall } from '../service/calls';
import { AccountDialog } from './account-dialog';
import './accounts.css';
import { PasswordDialog } from './password-dialog';

/** A phase without an icon is work in progress. */
const PHASES: Record<SyncState['phase'], { label: string; icon: LucideIcon | null; tone: Tone }> = {
  connecting: { label: 'Connecting…', icon: null, tone: 'neutral' },
  fetching: { label: 'Reading…', icon: null, tone: 'neutral' },
  live: { label: 'Up to date', icon: Radio, tone: 'good' },
  done: { label: 'Not syncing', icon: CircleCheck, tone: 'neutral' },
  offline: { label: 'Offline', icon: CloudOff, tone: 'caution' },
  'needs-password': { label: 'Needs a password', icon: KeyRound, tone: 'caution' },
  failed: { label: 'Failed', icon: CircleAlert, tone: 'bad' },
};

function editAccount(account: Account): void {
  showDialog(<AccountDialog account={account} />);
}

function describe({ phase, done, total }: SyncState): string {
  if (phase === 'fetching')
    return total === null ? count(done, 'mail') : `${formatNumber(done)} of ${count(total, 'mail')}`;
  return PHASES[phase].label;
}

function TroubleDialog({ account, problem }: { account: Account; problem: Problem }): ReactNode {
  return (
    <FormDialog
      title={`Syncing ${account.name}`}
      submitLabel="Try again"
      onSubmit={() => call('syncNow', {})}
      aside={<Button onPress={() => editAccount(account)}>Account settings…</Button>}
    >
      <ProblemNotice problem={problem} tone="caution" />
      <p>The mail that was synced before can still be read and applied.</p>
    </FormDialog>
  );
}

function Source({ state, account }: { state: SyncState; account?: Account }): ReactNode {
  const { phase, problem } = state;
  const { icon: Icon, tone } = PHASES[phase];
  return (
    <li className="sync" data-tone={tone}>
      {Icon ? <Icon aria-hidden /> : <Spinner />}
      <div className="grow">
        {account ? (
          <button className="sync-name clip" title="Account settings" onClick={() => editAccount(account)}>
            {state.name}
          </button>
        ) : (
          <p className="sync-name clip" title={state.id}>
            {state.name.split(/[/\\]/).findLast(Boolean)}
          </p>
        )}
        <p className="sync-detail">
          {describe(state)}
          {account && problem && phase !== 'needs-password' && (
            <Button
              variant="link"
              onPress={() => showDialog(<TroubleDialog account={account} problem={problem} />)}
            >
              See why
            </Button>
          )}
        </p>
        {phase === 'fetching' && state.total !== null && (
          <progress aria-label={`Reading ${state.name}`} value={state.done} max={state.total} />
        )}
        {phase === 'needs-password' && (
          <Button onPress={() => showDialog(<PasswordDialog state={state} />)}>Enter password</Button>
        )}
      </div>
      {!Icon && (
        <IconButton
          label={`Stop reading ${state.name}`}
          icon={X}
          onPress={() => attempt(call('cancelSync', { id: state.id }))}
        />
      )}
      {Icon && account && phase !== 'needs-password' && (
        <IconButton label="Sync now" icon={RefreshCw} command="sync" />
      )}
    </li>
  );
}

export function SyncStatus(): ReactNode {
  const accounts = useCall('listAccounts', {}).data?.accounts ?? [];
  const states = useCall('listSyncStates', {}).data ?? [];
  const locked = states.find(({ phase }) => phase === 'needs-password');
  const [first, ...others] = accounts;

  function pickAccount(): void {
    const choices = accounts.map((account) => ({
      id: account.id,
      label: account.name,
      choose: () => editAccount(account),
    }));
    showDialog(<Picker title="Account settings" placeholder="Which account?" choices={choices} />);
  }
  useCommand('give-password', locked && (() => showDialog(<PasswordDialog state={locked} />)));
  useCommand('sync', first && (() => attempt(call('syncNow', {}))));
  useCommand('edit-account', first && (others.length > 0 ? pickAccount : () => editAccount(first)));

  const stateOf = ({ id, name }: Account): SyncState =>
    states.find((state) => state.id === id) ?? {
      id,
      name,
      phase: 'done',
      done: 0,
      total: null,
      problem: null,
    };
  const accountOf = (state: SyncState): Account | undefined => accounts.find(({ id }) => id === state.id);
  // How an import ended is told where it was started.
  const imports = states.filter((state) => !accountOf(state) && PHASES[state.phase].icon === null);
  const shown = [...accounts.map(stateOf), ...imports];
  if (shown.length === 0) return null;
  return (
    <ul className="sidebar-panel syncs" aria-label="Sync">
      {shown.map((state) => (
        <Source key={state.id} state={state} account={accountOf(state)} />
      ))}
    </ul>
  );
}
