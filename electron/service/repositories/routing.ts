// Which repository a list's series go to.
import { Refusal } from '../../../shared/problem';
import type { StoredRepository } from '../../store/repositories';

function catchAll(repositories: readonly StoredRepository[]): StoredRepository | undefined {
  return repositories.find(({ listIds }) => listIds.length === 0);
}

export function repositoryFor(
  repositories: readonly StoredRepository[],
  listId: string,
): StoredRepository | null {
  return repositories.find(({ listIds }) => listIds.includes(listId)) ?? catchAll(repositories) ?? null;
}

/** The other way round. Null stands for every list but the exceptions. */
export function listsOf(
  repositories: readonly StoredRepository[],
  one: StoredRepository,
): { listIds: string[] | null; exceptListIds?: string[] } {
  if (one !== catchAll(repositories)) return { listIds: one.listIds };
  return { listIds: null, exceptListIds: repositories.flatMap(({ listIds }) => listIds) };
}

export function repositoryWithId(repositories: readonly StoredRepository[], id: string): StoredRepository {
  const found = repositories.find((repository) => repository.id === id);
  if (found) return found;
  throw new Refusal({
    code: 'unknown-repository',
    message: 'That repository has been removed.',
    next: 'Add it again.',
  });
}
