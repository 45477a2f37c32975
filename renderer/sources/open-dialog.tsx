import { useState, type ReactNode } from 'react';
import { FileTrigger } from 'react-aria-components';
import { Button } from '../controls/button';
import { FormDialog, useCloseDialog } from '../controls/dialog';
import { TextField } from '../controls/fields';
import { attempt } from '../controls/toasts';
import { isNative } from '../service/bridge';
import { call } from '../service/calls';
import { importFiles, importSources } from './importing';

/** A wrong path fails at once, in the dialog where it can be put right. A long import goes on behind it. */
const PATIENCE_MS = 800;

async function startImport(source: string): Promise<void> {
  const work = importSources([source]);
  await Promise.race([work, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  attempt(work);
}

function Choosers(): ReactNode {
  const close = useCloseDialog();
  async function choose(kind: 'mail-files' | 'folder'): Promise<void> {
    const paths = await call('choosePaths', { kind });
    if (paths.length > 0) close();
    await importSources(paths);
  }
  if (isNative) {
    return (
      <>
        <Button onPress={() => attempt(choose('mail-files'))}>Choose files…</Button>
        <Button onPress={() => attempt(choose('folder'))}>Choose folder…</Button>
      </>
    );
  }
  return (
    <FileTrigger
      allowsMultiple
      onSelect={(files) => {
        attempt(importFiles([...(files ?? [])]));
        close();
      }}
    >
      <Button>Choose files…</Button>
    </FileTrigger>
  );
}

export function OpenMailboxDialog(): ReactNode {
  const [path, setPath] = useState('');
  return (
    <FormDialog
      title="Open mailbox"
      submitLabel="Open"
      onSubmit={() => startImport(path.trim())}
      aside={<Choosers />}
    >
      <TextField
        autoFocus
        required
        label="Path"
        hint="An mbox (gzipped too), a Maildir, a .patch or .eml file, or a folder of them. It is only read."
        value={path}
        onChange={setPath}
      />
    </FormDialog>
  );
}

export function OpenLinkDialog({ pasted = '' }: { pasted?: string }): ReactNode {
  const [link, setLink] = useState(pasted);
  return (
    <FormDialog title="Open a link" submitLabel="Fetch" onSubmit={() => startImport(link.trim())}>
      <TextField
        autoFocus
        required
        label="Link"
        hint="Any message in a public-inbox archive, whose whole thread is fetched. Or imaps://user@host/Folder."
        value={link}
        onChange={setLink}
      />
    </FormDialog>
  );
}
