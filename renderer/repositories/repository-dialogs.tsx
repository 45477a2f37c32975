import { useState, type ReactNode } from 'react';
import type { RepositoryEntry, RepositorySettings } from '../../shared/api/repositories';
import { Button } from '../controls/button';
import { FormDialog, showDialog, useCloseDialog } from '../controls/dialog';
import { Checkbox, FieldGroup, SelectField, TextField } from '../controls/fields';
import { ProblemNotice } from '../controls/notice';
import { attempt } from '../controls/toasts';
import { isNative } from '../service/bridge';
import { call, useCall } from '../service/calls';

const USUAL_ARCHIVE = 'https://lore.kernel.org/r/%s';

export function configure(repository: RepositoryEntry, change: Partial<RepositorySettings>): Promise<void> {
  const { branch, listIds, signOff, messageIdTrailer, linkTemplate } = { ...repository, ...change };
  return call('configureRepository', {
    repositoryId: repository.id,
    settings: { branch, listIds, signOff, messageIdTrailer, linkTemplate },
  });
}

export function AddRepositoryDialog({ listId }: { listId: string | null }): ReactNode {
  const lists = useCall('getOverview', { listId: null }).data?.lists ?? [];
  const known = useCall('listRepositories', {}).data ?? [];
  const [path, setPath] = useState('');
  const [chosen, setChosen] = useState(listId ?? '');
  const [signOff, setSignOff] = useState(false);
  async function add(): Promise<void> {
    const added = await call('addRepository', { path: path.trim(), listId: chosen || null });
    if (signOff) await configure(added, { signOff });
  }
  const browse = async (): Promise<void> =>
    setPath((await call('choosePaths', { kind: 'folder' }))[0] ?? path);
  return (
    <FormDialog title="Add repository" submitLabel="Add repository" onSubmit={add}>
      <TextField
        autoFocus
        required
        label="Path"
        hint="A git checkout. Nothing in it changes until you apply a series."
        value={path}
        onChange={setPath}
      >
        {isNative && <Button onPress={() => attempt(browse())}>Browse…</Button>}
      </TextField>
      {known.length > 0 && (
        <SelectField
          label="Or one that is already added"
          value={known.some((entry) => entry.path === path) ? path : ''}
          options={[['', 'None'], ...known.map((entry): [string, string] => [entry.path, entry.name])]}
          onChange={setPath}
        />
      )}
      <SelectField
        label="For series from"
        value={chosen}
        options={[
          ['', 'Any list without a repository of its own'],
          ...lists.map(({ id, name }): [string, string] => [id, name]),
        ]}
        onChange={setChosen}
      />
      <Checkbox checked={signOff} onChange={setSignOff}>
        Add my Signed-off-by to each commit
      </Checkbox>
    </FormDialog>
  );
}

function RemoveRepositoryDialog({
  repository,
  onRemoved,
}: {
  repository: RepositoryEntry;
  onRemoved: () => void;
}): ReactNode {
  return (
    <FormDialog
      danger
      title={`Forget ${repository.name}?`}
      submitLabel="Forget repository"
      onSubmit={() => call('removeRepository', { repositoryId: repository.id }).then(onRemoved)}
    >
      <p>Its folder and its commits stay as they are. You can add it again at any time.</p>
    </FormDialog>
  );
}

export function RepositorySettingsDialog({ repository }: { repository: RepositoryEntry }): ReactNode {
  const lists = useCall('getOverview', { listId: null }).data?.lists ?? [];
  const [settings, setSettings] = useState<RepositorySettings>(repository);
  const close = useCloseDialog();
  const change = (part: Partial<RepositorySettings>): void => setSettings({ ...settings, ...part });
  const { branch, listIds, signOff, messageIdTrailer, linkTemplate } = settings;
  return (
    <FormDialog
      title={`Settings of ${repository.name}`}
      submitLabel="Save"
      onSubmit={() => configure(repository, settings)}
      aside={
        <Button
          variant="danger"
          onPress={() => showDialog(<RemoveRepositoryDialog repository={repository} onRemoved={close} />)}
        >
          Forget…
        </Button>
      }
    >
      {repository.problem && <ProblemNotice problem={repository.problem} />}
      <SelectField
        autoFocus
        label="Target branch"
        hint={`In ${repository.path}`}
        value={branch}
        options={[...new Set([repository.branch, ...repository.branches])].map((name) => [name, name])}
        onChange={(name) => change({ branch: name })}
      />
      <FieldGroup
        label="Lists whose series go here"
        hint="With none chosen, it takes every list that has no repository of its own."
      >
        <div className="checkbox-list">
          {lists.map(({ id, name }) => (
            <Checkbox
              key={id}
              checked={listIds.includes(id)}
              onChange={(on) =>
                change({ listIds: on ? [...listIds, id] : listIds.filter((other) => other !== id) })
              }
            >
              <span className="clip">{name}</span>
            </Checkbox>
          ))}
        </div>
      </FieldGroup>
      <FieldGroup label="Add to each commit message">
        <Checkbox checked={signOff} onChange={(on) => change({ signOff: on })}>
          Your Signed-off-by
        </Checkbox>
        <Checkbox checked={messageIdTrailer} onChange={(on) => change({ messageIdTrailer: on })}>
          The mail’s Message-ID
        </Checkbox>
        <Checkbox
          checked={linkTemplate !== null}
          onChange={(on) => change({ linkTemplate: on ? (repository.linkTemplate ?? USUAL_ARCHIVE) : null })}
        >
          A Link to the archive
        </Checkbox>
      </FieldGroup>
      {linkTemplate !== null && (
        <TextField
          required
          label="Archive address"
          pattern=".*%s.*"
          placeholder={USUAL_ARCHIVE}
          hint="Must hold %s, which stands for the Message-ID."
          value={linkTemplate}
          onChange={(text) => change({ linkTemplate: text })}
        />
      )}
    </FormDialog>
  );
}
