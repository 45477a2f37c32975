import { useState, type ReactNode } from 'react';
import { goTo } from '../app/place';
import { Button } from '../controls/button';
import { FormDialog } from '../controls/dialog';
import { SelectField, TextField } from '../controls/fields';
import { attempt } from '../controls/toasts';
import { isNative } from '../service/bridge';
import { call, useCall } from '../service/calls';
import { started } from './edits';
import { RevisionField } from './revision-field';

const ANOTHER = '';

export function FolderField(props: {
  label: string;
  hint?: string;
  autoFocus?: boolean;
  value: string;
  onChange: (path: string) => void;
}): ReactNode {
  const browse = async (): Promise<void> =>
    props.onChange((await call('choosePaths', { kind: 'folder' }))[0] ?? props.value);
  return (
    <TextField required {...props}>
      {isNative && <Button onPress={() => attempt(browse())}>Browse…</Button>}
    </TextField>
  );
}

export function StartDialog(): ReactNode {
  const repositories = useCall('listRepositories', {}, { staleTime: 0 }).data;
  const [chosen, setChosen] = useState<string | null>(null);
  const [path, setPath] = useState('');
  const [range, setRange] = useState('');
  if (!repositories) return null;
  const id = chosen ?? repositories[0]?.id ?? ANOTHER;

  async function start(): Promise<void> {
    const repositoryId = id || (await call('addRepository', { path: path.trim(), listId: null })).id;
    const draft = await started(call('startSeries', { repositoryId, range: range.trim() }));
    goTo({ inDrafts: true, draftId: draft.id });
  }

  return (
    <FormDialog title="Compose a series" submitLabel="Compose" onSubmit={start}>
      {repositories.length > 0 && (
        <SelectField
          label="Repository"
          value={id}
          options={[
            ...repositories.map((one): [string, string] => [one.id, one.name]),
            [ANOTHER, 'Another…'],
          ]}
          onChange={setChosen}
        />
      )}
      {id === ANOTHER && (
        <FolderField
          label="Path of the repository"
          autoFocus={repositories.length === 0}
          value={path}
          onChange={setPath}
        />
      )}
      <RevisionField
        required
        autoFocus={repositories.length > 0}
        label="Branch or range"
        placeholder="topic, main..topic or --root topic"
        hint="Nothing is sent until you say so."
        repositoryId={id}
        value={range}
        onChange={setRange}
      />
    </FormDialog>
  );
}
