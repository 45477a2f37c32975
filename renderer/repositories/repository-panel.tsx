import { Check, ChevronsUpDown, CircleAlert, FolderGit2, GitBranch, Settings2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RepositoryEntry } from '../../shared/api/repositories';
import { place } from '../app/place';
import { useStore } from '../app/store';
import { useCommand } from '../commands/registry';
import { showDialog } from '../controls/dialog';
import { Picker } from '../controls/picker';
import { attempt } from '../controls/toasts';
import { useCall } from '../service/calls';
import { AddRepositoryDialog, configure, RepositorySettingsDialog } from './repository-dialogs';
import { useRepositoryOf } from './repository-of';

function showSettings(repository: RepositoryEntry): void {
  showDialog(<RepositorySettingsDialog repository={repository} />);
}

function pickBranch(repository: RepositoryEntry): void {
  const choices = repository.branches.map((branch) => ({
    id: branch,
    label: branch,
    detail: branch === repository.branch && <Check aria-label="the target now" />,
    choose: () => attempt(configure(repository, { branch })),
  }));
  showDialog(
    <Picker title="Target branch" placeholder="Which branch should series land on?" choices={choices} />,
  );
}

function pickRepository(repositories: RepositoryEntry[]): void {
  const choices = repositories.map((entry) => ({
    id: entry.id,
    label: entry.name,
    detail: <span className="clip">{entry.path}</span>,
    choose: () => showSettings(entry),
  }));
  showDialog(<Picker title="Repository settings" placeholder="Which repository?" choices={choices} />);
}

/** The repository that the open series would land in, or else the one of the chosen list. */
export function RepositoryPanel(): ReactNode {
  const { listId: chosenListId, seriesId } = useStore(place);
  const series = useCall(
    'getSeries',
    { seriesId: seriesId ?? '' },
    { enabled: seriesId !== null, placeholderData: (before) => before },
  ).data;
  const listId = (seriesId !== null && series?.listId) || chosenListId;
  const repositories = useCall('listRepositories', {}).data ?? [];
  const repository = useRepositoryOf(listId);
  const add = (): void => showDialog(<AddRepositoryDialog listId={listId} />);
  const [first, ...others] = repositories;
  useCommand('add-repository', add);
  useCommand(
    'repository-settings',
    first && (() => (others.length > 0 ? pickRepository(repositories) : showSettings(first))),
  );
  useCommand('target-branch', repository && (() => pickBranch(repository)));
  return (
    <div className="sidebar-panel" role="group" aria-label="Repository">
      {repository ? (
        <>
          <button
            className="sidebar-item"
            aria-label={`Settings of ${repository.name}`}
            title={repository.path}
            onClick={() => showSettings(repository)}
          >
            <FolderGit2 aria-hidden />
            <span className="grow clip">{repository.name}</span>
            <Settings2 aria-hidden />
          </button>
          {repository.problem ? (
            <p className="sidebar-problem" data-tone="bad">
              <CircleAlert aria-hidden />
              {repository.problem.message} {repository.problem.next}
            </p>
          ) : (
            <button
              className="sidebar-item"
              aria-label={`Target branch: ${repository.branch}`}
              onClick={() => pickBranch(repository)}
            >
              <GitBranch aria-hidden />
              <span className="grow clip">{repository.branch}</span>
              <ChevronsUpDown aria-hidden />
            </button>
          )}
        </>
      ) : (
        <button className="sidebar-item" onClick={add}>
          <FolderGit2 aria-hidden />
          Add repository…
        </button>
      )}
    </div>
  );
}
