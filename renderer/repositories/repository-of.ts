import type { RepositoryEntry } from '../../shared/api/repositories';
import { useCall } from '../service/calls';

/** Where a list's series go. With no list in question, the first repository stands for all. */
export function useRepositoryOf(listId: string | null): RepositoryEntry | undefined {
  const repositories = useCall('listRepositories', {}).data ?? [];
  if (listId === null) return repositories[0];
  return (
    repositories.find(({ listIds }) => listIds.includes(listId)) ??
    repositories.find(({ listIds }) => listIds.length === 0)
  );
}
