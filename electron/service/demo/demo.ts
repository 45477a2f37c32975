import fs from 'node:fs/promises';
import path from 'node:path';
import type { Api, OutputOf } from '../../../shared/api';
import { DEMO_LIST_ID } from '../../../shared/demo';
import { runGit } from '../../git/run';
import { bundlePath } from '../../platform/locations';
import type { Context } from '../context';
import { announceSeries } from '../inbox/changes';

const FIRST_SERIES = 'duration: longer units, and no silent overflow';
const DATE_HEADER = /^Date: (.*)$/gm;
const HOUR = 3_600_000;

const mailboxIn = (home: string): string => path.join(home, 'demo', 'kettle-devel.mbox');
const repositoryIn = (home: string): string => path.join(home, 'demo', 'repo');

function readAsset(name: string): Promise<string> {
  return fs.readFile(bundlePath('demo', name), 'latin1');
}

/** Moves every date by the same amount, so that the newest mail is an hour old. */
function freshened(mailbox: string): string {
  const newest = Math.max(...Array.from(mailbox.matchAll(DATE_HEADER), ([, date]) => Date.parse(date ?? '')));
  const shift = Date.now() - HOUR - newest;
  return mailbox.replace(
    DATE_HEADER,
    (_, date: string) => `Date: ${new Date(Date.parse(date) + shift).toUTCString().replace('GMT', '+0000')}`,
  );
}

async function buildRepository(cwd: string): Promise<void> {
  await fs.mkdir(cwd);
  // Started from a hook or an alias, these would point git at another repository.
  const place = { cwd, env: { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined } };
  await runGit(['init', '--quiet', '--template=', '--object-format=sha1', '--initial-branch=main'], place);
  await runGit(['config', 'user.name', 'Demo Maintainer'], place);
  await runGit(['config', 'user.email', 'maintainer@example.org'], place);
  await runGit(['config', 'commit.gpgSign', 'false'], place);
  await runGit(['fast-import', '--quiet'], { ...place, input: await readAsset('history.fast-import') });
  await runGit(['reset', '--quiet', '--hard'], place);
}

/** Each part is made under another name first, so that an interrupted start leaves no half of it. */
async function ensure(target: string, make: (draft: string) => Promise<void>): Promise<string> {
  if (await fs.stat(target).catch(() => null)) return target;
  const draft = `${target}.new`;
  await fs.mkdir(path.dirname(target), { recursive: true, mode: 0o700 });
  await fs.rm(draft, { recursive: true, force: true });
  await make(draft);
  await fs.rename(draft, target);
  return target;
}

/** Goes through the calls that a user's own mail would. A demo that exists is left as the user had it. */
export async function startDemo(home: string, api: Api): Promise<OutputOf<'startDemo'>> {
  const repository = await ensure(repositoryIn(home), buildRepository);
  const mailbox = await ensure(mailboxIn(home), async (draft) =>
    fs.writeFile(draft, freshened(await readAsset('mailbox.mbox')), 'latin1'),
  );
  await api.importSources({ sources: [mailbox] });
  await api.addRepository({ path: repository, listId: DEMO_LIST_ID });
  const { rows } = await api.listSeries({ listId: DEMO_LIST_ID, query: '', offset: 0, limit: 100 });
  const first = rows.find((row) => row.subject === FIRST_SERIES);
  if (!first)
    throw new Error(`The demo's mailbox has been changed. Delete ${mailbox} to have it made again.`);
  return { listId: DEMO_LIST_ID, seriesId: first.id };
}

export async function removeDemo(context: Context, api: Api): Promise<void> {
  const { home, store } = context;
  const folder = await fs.realpath(repositoryIn(home)).catch(() => repositoryIn(home));
  for (const entry of await store.read.repositories())
    if (path.relative(entry.path, folder) === '') await api.removeRepository({ repositoryId: entry.id });
  announceSeries(context, (await store.write.forgetSource(mailboxIn(home))).seriesIds);
}
