import { BY_FOLDER, openRepository, type Repository } from '../../git/repository';

/** The same function, with the repository named by its folder. */
export type InRepository<Work> = Work extends (repository: Repository, ...args: infer Args) => infer Output
  ? (folder: string, ...args: Args) => Promise<Awaited<Output>>
  : never;

/** Opens it anew each time, so that a change to its configuration or its place is seen at once. */
export function inRepository<Args extends unknown[], Output>(
  work: (repository: Repository, ...args: Args) => Output | Promise<Output>,
): (folder: string, ...args: Args) => Promise<Output> {
  return async (folder, ...args) => {
    const repository = await openRepository(folder, BY_FOLDER);
    try {
      return await work(repository, ...args);
    } finally {
      repository.close();
    }
  };
}
