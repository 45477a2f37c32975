// Series as a contributor posts them, and a maintainer's desk to land them from.
import fs from 'node:fs';
import path from 'node:path';
import { Context } from '../../electron/service/context';
import { landingHandlers } from '../../electron/service/landing/handlers';
import { repositoryHandlers } from '../../electron/service/repositories/handlers';
import { readSources } from '../../electron/service/sync/read-sources';
import { scratchFolder } from './scratch';

let postings = 0;

/** Lines `name 1` to `name 30`, with some replaced. */
export function numbered(name, replaced = {}) {
  return Array.from({ length: 30 }, (_, index) => `${replaced[index + 1] ?? `${name} ${index + 1}`}\n`).join(
    '',
  );
}

/**
 * Makes the commits, given as `{ subject: files }`, in a copy of the repository, which so never sees their
 * objects. `id` is the Message-ID of the first mail, and `ids` are those of all.
 */
export function post(repository, commits, ...formatOptions) {
  const author = repository.copy();
  for (const [subject, files] of Object.entries(commits)) author.commit(subject, files);
  const serial = ++postings;
  const mail = author
    .formatPatch(`-${Object.keys(commits).length}`, '--thread', ...formatOptions)
    .replace(/(?<=<)(\w+)\.\d+\.git\.[^>]*(?=>)/g, `$1.${serial}@example.org`);
  const ids = Array.from(mail.matchAll(/^Message-Id: <(.*)>$/gim), ([, id]) => id);
  return { ...saveMail(mail), id: ids[0], ids, author };
}

export function saveMail(mail) {
  const file = path.join(scratchFolder(), 'series.mbox');
  fs.writeFileSync(file, mail, 'latin1');
  return { mail, file };
}

export function take(repository, { id, file }, ...options) {
  return repository.runApplique(['take', id, '--from', file, ...options]);
}

/** The commit that `git am` makes of the mail, in a copy of the repository. */
export function tipFromGit(repository, { file }, ...options) {
  const twin = repository.copy();
  twin.git('am', ...options, file);
  return twin.head();
}

/** All that a refused landing must leave as it was. */
export function stateOf(repository) {
  const status = repository.git('status', '--porcelain=v2', '--branch', '--ignored', '-uall');
  const left = fs
    .readdirSync(repository.git('rev-parse', '--absolute-git-dir'))
    .filter((name) => /lock|index\./.test(name));
  return { refs: repository.git('for-each-ref'), status, diff: repository.git('diff'), left };
}

/** The window's calls, on a store of their own that holds these postings and this repository. */
export async function openDesk(repository, postings) {
  const context = new Context({ home: scratchFolder() });
  const events = [];
  context.listen((event) => events.push(event));
  await readSources(
    context,
    postings.map(({ file }) => file),
  );
  const api = { ...landingHandlers(context), ...repositoryHandlers(context) };
  const { id, branch } = await api.addRepository({ path: repository.root, listId: null });
  const settings = { branch, listIds: [], signOff: false, messageIdTrailer: false, linkTemplate: null };
  return {
    ...api,
    context,
    events,
    repositoryId: id,
    configure: (changes) =>
      api.configureRepository({ repositoryId: id, settings: { ...settings, ...changes } }),
    preview: ({ id: seriesId }, options = {}) => api.previewLanding({ seriesId, options }),
    apply: ({ id: seriesId }, options = {}) => api.applySeries({ seriesId, options }),
    row: ({ id: seriesId }) => context.store.read.seriesRow(seriesId),
  };
}
