import { useState, type ReactNode } from 'react';
import type { SyncState } from '../../shared/api/accounts';
import { FormDialog } from '../controls/dialog';
import { TextField } from '../controls/fields';
import { call } from '../service/calls';
import { usePasswordHint } from './use-password-hint';

export function PasswordDialog({ state }: { state: SyncState }): ReactNode {
  const [password, setPassword] = useState('');
  return (
    <FormDialog
      title={`Log in to ${state.name}`}
      submitLabel="Log in"
      onSubmit={() => call('givePassword', { accountId: state.id, password })}
    >
      {state.problem && <p>{state.problem.message}</p>}
      <TextField
        autoFocus
        required
        label="Password"
        type="password"
        hint={usePasswordHint()}
        value={password}
        onChange={setPassword}
      />
    </FormDialog>
  );
}
