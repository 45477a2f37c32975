// Series as a contributor posts them, and a maintainer's desk to land them from.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach } from 'vitest';
import { Context } from '../../electron/service/context';
import { openDesk as openServiceDesk } from '../../electron/service/landing/desk';
import { resolutionHandlers } from '../../electron/service/resolution/handlers';
import { landingHandlers } from '../../electron/service/landing/handlers';
import { createPlanner } from '../../electron/service/landing/planner';
import { Watches } from '../../electron/service/landing/watch';
import { repositoryHandlers } from '../../electron/service/repositories/handlers';
import { readSources } from '../../electron/service/sync/read-sources';
import { openInbox } from './inbox';
import { TestRepository } from './repository';
import { scratchFolder } from './scratch';

let postings = 0;
const made = new Map();

/** Lines `name 1` to `name 30`, with some replaced. */
export function numbered(name, replaced = {}) {
  return Array.from({ length: 30 }, (_, index) => `${replaced[index + 1] ?? `${name} ${index + 1}`}\n`).join(
    '',
  );
}

/** Makes a thing once for each key: many tests of a file start from the same. */
function once(key, make) {
  const name = JSON.stringify(key);
  if (!made.has(name)) made.set(name, make());
  return made.get(name);
}

/** A repository of the test's own, whose one commit holds these files. */
export const repositoryOf = (files) => once(files, () => TestRepository.create(files)).copy();

/**
 * Makes the commits, given as `{ subject: files }`, in a copy of the repository, which so never sees their
 * objects. `id` is the Message-ID of the first mail, and `ids` are those of all.
 */
export function post(repository, commits, ...formatOptions) {
  const tip = repository.runGit(['rev-parse', 'HEAD']).stdout;
  const { author, formatted } = once([tip, commits, formatOptions], () => {
    const copy = repository.copy();
    for (const [subject, files] of Object.entries(commits)) copy.commit(subject, files);
    const count = `-${Object.keys(commits).length}`;
    return { author: copy, formatted: copy.formatPatch(count, '--thread', ...formatOptions) };
  });
  const serial = ++postings;
  const mail = formatted.replace(/(?<=<)(\w+)\.\d+\.git\.[^>]*(?=>)/g, `$1.${serial}@example.org`);
  const ids = Array.from(mail.matchAll(/^Message-Id: <(.*)>$/gim), ([, id]) => id);
  return { ...saveMail(mail), id: ids[0], ids, author };
}

export function saveMail(mail) {
  const file = path.join(scratchFolder(), 'series.mbox');
  fs.writeFileSync(file, mail, 'latin1');
  return { mail, file };
}

export const withoutBlobIds = (mail) => mail.replace(/^index .*\n/gm, '');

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
  const left = fs.readdirSync(repository.path('.git')).filter((name) => /lock|index\./.test(name));
  return { refs: repository.git('for-each-ref'), status, diff: repository.git('diff'), left };
}

/** The window's calls on a store of their own, for all the tests of a file: its threads take long to start. */
export function openDesk() {
  const context = new Context({ home: scratchFolder() });
  const { read, write } = context.store;
  const events = [];
  context.listen((event) => events.push(event));
  const shared = openServiceDesk(context);
  const api = {
    ...landingHandlers(context, shared),
    ...resolutionHandlers(context, shared),
  };
  const settings = {
    branch: 'main',
    listIds: [],
    signOff: false,
    messageIdTrailer: false,
    linkTemplate: null,
  };
  const shown = [];
  let repositories;
  let stored;
  afterAll(() => context.close());
  afterEach(async () => {
    for (const { id } of await read.repositories()) await write.removeRepository(id);
    await write.setState(shown.splice(0), 'archived');
  });
  const desk = {
    ...api,
    context,
    events,
    repositoryId: '',
    /** Reads the postings, and ties every list to the repository. */
    async show(repository, postings) {
      await readSources(
        context,
        postings.map(({ file }) => file),
      );
      shown.push(...postings.map(({ id }) => id));
      desk.repositoryId = repository.root;
      stored = { id: repository.root, path: repository.root, ...settings };
      await write.saveRepository(stored);
    },
    configure: (changes) => write.saveRepository({ ...stored, ...changes }),
    /** Starts the verdicts, which from then on work beside every test of the file. */
    repositories: () => (repositories ??= repositoryHandlers(context)),
    preview: ({ id: seriesId }, options = {}) => api.previewLanding({ seriesId, options }),
    apply: ({ id: seriesId }, options = {}) => api.applySeries({ seriesId, options }),
    row: ({ id: seriesId }) => read.seriesRow(seriesId),
  };
  return desk;
}

/** The series as the store prepares it. */
export function prepared({ id, mail }) {
  return openInbox(mail.split(/^From [0-9a-f]+ Mon Sep 17 .*\n/m).slice(1)).store.prepareSeries(id, {});
}

/** Lands in this process, for cases too many to start one each. Gives what hooks print and the refusal, or null. */
export function refusalOf(repository, series, options = {}) {
  let printed = '';
  return createPlanner(new Watches(({ bytes = '' }) => (printed += bytes)))
    .land(repository.root, { branch: null, series, options }, null)
    .then(
      () => null,
      (error) => printed + error.problem.message,
    );
}
