import { useState, type ReactNode } from 'react';
import type { Account, AccountProbe, AccountSettings, ServerSettings } from '../../shared/api/accounts';
import { Button } from '../controls/button';
import { FormDialog, showDialog, useCloseDialog } from '../controls/dialog';
import { FieldRow, TextField } from '../controls/fields';
import { Notice } from '../controls/notice';
import { call } from '../service/calls';
import { refresh } from '../service/freshness';
import { CertificateNotice } from './certificate-notice';
import { FolderChoice } from './folder-choice';
import { ServerFields } from './server-fields';
import { usePasswordHint } from './use-password-hint';

const IMAP_PORTS = { tls: 993, starttls: 143, none: 143 };

const BLANK: AccountSettings = {
  name: '',
  server: {
    host: '',
    port: IMAP_PORTS.tls,
    security: 'tls',
    user: '',
    login: 'password',
    command: '',
    fingerprint: null,
  },
  folders: ['INBOX'],
  since: null,
};

function RemoveAccountDialog({ account, onRemoved }: { account: Account; onRemoved: () => void }): ReactNode {
  return (
    <FormDialog
      danger
      title={`Remove ${account.name}?`}
      submitLabel="Remove account"
      onSubmit={() => call('removeAccount', { accountId: account.id }).then(onRemoved)}
    >
      <p>Nothing changes on the server, and the mail already synced stays here.</p>
    </FormDialog>
  );
}

/** First the server, then, once it has let us in, its folders. */
export function AccountDialog({ account }: { account: Account | null }): ReactNode {
  const [settings, setSettings] = useState<AccountSettings>(account ?? BLANK);
  const [password, setPassword] = useState('');
  const [probe, setProbe] = useState<AccountProbe | null>(null);
  const passwordHint = usePasswordHint();
  const close = useCloseDialog();
  const { name, server, folders, since } = settings;
  const change = (part: Partial<AccountSettings>): void => setSettings((before) => ({ ...before, ...part }));
  const login = {
    accountId: account?.id ?? null,
    password: (server.login === 'password' && password) || null,
  };
  const title = account ? 'Account settings' : 'Add account';

  async function connect(tried: ServerSettings): Promise<'stay'> {
    // Trust once given stands, even if the password then turns out wrong.
    change({ server: tried });
    setProbe(null);
    const found = await call('probeAccount', { ...login, server: tried });
    const there =
      found.outcome === 'connected'
        ? folders.filter((path) => found.folders.some((folder) => folder.path === path))
        : folders;
    change({ server: tried, folders: there });
    setProbe(found);
    return 'stay';
  }

  const usualName = server.user.includes('@') ? server.user : `${server.user}@${server.host}`;

  async function save(): Promise<void> {
    await call('saveAccount', {
      ...login,
      settings: { name: name.trim() || usualName, server, folders, since },
    });
    refresh(['listAccounts', 'listSyncStates']);
  }

  if (probe?.outcome === 'connected') {
    return (
      <FormDialog
        title={title}
        submitLabel="Save and sync"
        canSubmit={folders.length > 0}
        onSubmit={save}
        aside={<Button onPress={() => setProbe(null)}>Back</Button>}
      >
        <Notice tone="good">
          Connected to {server.host} as {server.user}.
        </Notice>
        <FolderChoice
          folders={probe.folders}
          chosen={folders}
          onChange={(chosen) => change({ folders: chosen })}
        />
        <FieldRow>
          <TextField
            label="Account name"
            placeholder={usualName}
            value={name}
            onChange={(text) => change({ name: text })}
          />
          <TextField
            label="Starting date"
            type="date"
            hint="Leave it empty for all mail."
            value={since ?? ''}
            onChange={(day) => change({ since: day || null })}
          />
        </FieldRow>
      </FormDialog>
    );
  }
  return (
    <FormDialog
      title={title}
      submitLabel={probe ? 'Trust and connect' : 'Connect'}
      deliberate={probe !== null}
      onSubmit={() => connect(probe ? { ...server, fingerprint: probe.fingerprint } : server)}
      aside={
        account && (
          <Button
            variant="danger"
            onPress={() => showDialog(<RemoveAccountDialog account={account} onRemoved={close} />)}
          >
            Remove…
          </Button>
        )
      }
    >
      <ServerFields
        server={server}
        onChange={(changed) => {
          change({ server: changed });
          setProbe(null);
        }}
        usualPorts={IMAP_PORTS}
        password={password}
        onPasswordChange={setPassword}
        passwordHint={account ? `Leave it empty to use the one given before. ${passwordHint}` : passwordHint}
      />
      {probe && <CertificateNotice probe={probe} />}
    </FormDialog>
  );
}
