import { useState, type ReactNode } from 'react';
import type { Draft } from '../../shared/api/compose';
import { AccountDialog } from '../accounts/account-dialog';
import { Button } from '../controls/button';
import { FormDialog, showDialog } from '../controls/dialog';
import { Checkbox, SelectField } from '../controls/fields';
import { Notice } from '../controls/notice';
import { showToast } from '../controls/toasts';
import { count } from '../format/words';
import { call } from '../service/calls';
import { discard } from './edits';
import { AccountField, useAccount, useLastLook } from './last-look';
import { SendDialog } from './send-dialog';
import { FolderField } from './start-dialog';
import { titleOf } from './wording';

function RewrapWarning({ draft, folder }: { draft: Draft; folder: string }): ReactNode {
  return (
    <FormDialog
      title={`Saved in ${folder}`}
      submitLabel="Send from here…"
      onSubmit={() => showDialog(<SendDialog draft={draft} />)}
    >
      <Notice tone="caution" role="alert">
        <strong>Do not send these from Gmail’s own editor.</strong> It rewraps lines and changes tabs, and the
        patches would no longer apply.
      </Notice>
    </FormDialog>
  );
}

export function SaveDialog({ draft }: { draft: Draft }): ReactNode {
  const { preview, passed, acceptAltered, report } = useLastLook(draft);
  const account = useAccount(preview, false);

  async function save(accountId: string): Promise<void> {
    const { folder, rewraps } = await call('saveToDrafts', { draftId: draft.id, accountId, acceptAltered });
    if (rewraps) showDialog(<RewrapWarning draft={draft} folder={folder} />);
    else showToast({ text: `Saved ${count(preview?.mails.length ?? 0, 'draft')} in ${folder}.` });
  }

  return (
    <FormDialog
      title="Save to Drafts"
      submitLabel="Save to Drafts"
      canSubmit={passed && account !== undefined}
      onSubmit={() => account && save(account.id)}
    >
      {report}
      <AccountField label="In the Drafts folder of" account={account} />
      {account ? (
        <p className="faint">
          This replaces what was saved for it before. Send it with a mail client that leaves lines as they
          are.
          {preview?.recipients.some(({ field }) => field === 'bcc') && ' Blind copies are not saved with it.'}
        </p>
      ) : (
        <Notice
          tone="neutral"
          actions={<Button onPress={() => showDialog(<AccountDialog account={null} />)}>Add account…</Button>}
        >
          Drafts are kept on your mail server, and there is no account yet.
        </Notice>
      )}
    </FormDialog>
  );
}

export function ExportDialog({ draft }: { draft: Draft }): ReactNode {
  const { passed, acceptAltered, report } = useLastLook(draft);
  const [folder, setFolder] = useState('');
  const [form, setForm] = useState<'mbox' | 'files'>('files');
  const [replace, setReplace] = useState(false);

  async function write(): Promise<void> {
    const written = await call('exportDraft', {
      draftId: draft.id,
      folder: folder.trim(),
      form,
      replace,
      acceptAltered,
    });
    showToast({ text: `Exported to ${written}.` });
  }

  return (
    <FormDialog title="Export" submitLabel="Export" canSubmit={passed} onSubmit={write}>
      {report}
      <FolderField
        autoFocus
        label="Folder"
        hint="A relative path starts in the repository."
        value={folder}
        onChange={setFolder}
      />
      <SelectField
        label="As"
        value={form}
        options={[
          ['files', 'A file for each mail'],
          ['mbox', 'One mbox'],
        ]}
        onChange={setForm}
      />
      <Checkbox checked={replace} onChange={setReplace}>
        Replace files of the same name
      </Checkbox>
    </FormDialog>
  );
}

export function DiscardDialog({ draft }: { draft: Draft }): ReactNode {
  return (
    <FormDialog
      danger
      title={`Discard ${titleOf(draft)}?`}
      submitLabel="Discard"
      onSubmit={() => discard(draft.id)}
    >
      <p>
        What you wrote here is lost. Your commits, and mail that was sent or saved on a server, stay as they
        are.
      </p>
    </FormDialog>
  );
}
