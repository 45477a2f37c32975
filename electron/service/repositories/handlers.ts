import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { Handlers } from '../../../shared/api/call';
import type { repositoryCalls, RepositoryEntry } from '../../../shared/api/repositories';
import { problemOf, Refusal } from '../../../shared/problem';
import { listBranches, readHead, shortName } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { requireRecentGit } from '../../git/version';
import { expandHome } from '../../platform/locations';
import type { StoredRepository } from '../../store/repositories';
import type { Context } from '../context';
import { inRepository } from '../landing/in-repository';
import { findTarget } from '../landing/target';
import { watchBranches } from './branch-watch';
import { repositoryWithId } from './routing';
import { Verdicts } from './verdicts';

export async function inFolder<Output>(
  folder: string,
  work: (repository: Repository) => Promise<Output>,
): Promise<Output> {
  await requireRecentGit();
  return inRepository(work)(folder);
}

async function entryOf(stored: StoredRepository): Promise<RepositoryEntry> {
  const entry: RepositoryEntry = { ...stored, name: path.basename(stored.path), branches: [], problem: null };
  try {
    await inFolder(stored.path, async (repository) => {
      entry.branches = await listBranches(repository);
      if (entry.branches.includes(stored.branch)) return;
      // A branch with no commit yet is not listed by git. One that is gone is refused here.
      await findTarget(repository, stored.branch);
      entry.branches.push(stored.branch);
    });
  } catch (error) {
    entry.problem = problemOf(error);
  }
  return entry;
}

async function newRepository(repository: Repository): Promise<StoredRepository> {
  const { ref } = await readHead(repository);
  const branches = ref === null ? await listBranches(repository) : [shortName(ref)];
  const branch = branches.find((name) => name === 'main' || name === 'master') ?? branches[0];
  if (branch === undefined)
    throw new Refusal({
      code: 'no-such-branch',
      message: 'The repository has no branch.',
      next: 'Make one with `git switch -c NAME`.',
    });
  const trailers = { signOff: false, messageIdTrailer: false, linkTemplate: null };
  return { id: randomUUID(), path: repository.place.cwd, branch, listIds: [], ...trailers };
}

function requireLinkTemplate(template: string | null): void {
  if (template === null || template.includes('%s')) return;
  throw new Refusal({
    code: 'bad-link-template',
    message: 'The link has no %s to put the Message-ID in.',
    next: 'Write it as https://lore.kernel.org/r/%s, for example.',
  });
}

function startVerdicts(context: Context): Verdicts {
  const verdicts = new Verdicts(context);
  const stopListening = context.listen(({ type }) => {
    if (type === 'series-changed') verdicts.wake();
    if (type === 'repositories-changed') verdicts.rebase();
  });
  const stopWatching = watchBranches(
    () => context.store.read.repositories(),
    () => context.emit({ type: 'repositories-changed' }),
  );
  context.onClose(() => {
    stopListening();
    stopWatching();
    return verdicts.stop();
  });
  return verdicts;
}

/** Starts the verdicts too, which run until the context closes. */
export function repositoryHandlers(context: Context): Handlers<typeof repositoryCalls> {
  const { store } = context;
  const verdicts = startVerdicts(context);

  async function changed(listsMoved: boolean): Promise<void> {
    // A list that is left with no repository would keep its old verdicts for ever.
    if (listsMoved) {
      await store.write.clearVerdicts();
      context.emit({ type: 'series-changed', seriesIds: null });
    }
    context.emit({ type: 'repositories-changed' });
  }

  return {
    listRepositories: async () => Promise.all((await store.read.repositories()).map(entryOf)),

    async addRepository({ path: typed, listId }) {
      const fresh = await inFolder(path.resolve(expandHome(typed)), newRepository);
      const known = (await store.read.repositories()).find((one) => one.path === fresh.path) ?? fresh;
      const stored = {
        ...known,
        listIds: [...new Set([...known.listIds, ...(listId === null ? [] : [listId])])],
      };
      await store.write.saveRepository(stored);
      await changed(known !== fresh && known.listIds.length === 0 && listId !== null);
      return entryOf(stored);
    },

    async configureRepository({ repositoryId, settings }) {
      const known = repositoryWithId(await store.read.repositories(), repositoryId);
      requireLinkTemplate(settings.linkTemplate);
      if (settings.branch !== known.branch)
        await inFolder(known.path, (repository) => findTarget(repository, settings.branch));
      await store.write.saveRepository({ ...known, ...settings });
      await changed(settings.listIds.join('\n') !== known.listIds.join('\n'));
    },

    async removeRepository({ repositoryId }) {
      await store.write.removeRepository(repositoryId);
      await changed(true);
    },

    showingSeries: ({ seriesIds }) => Promise.resolve(verdicts.show(seriesIds)),
  };
}
