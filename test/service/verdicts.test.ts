import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { withContext } from '../../electron/service/context';
import { repositoryHandlers } from '../../electron/service/repositories/handlers';
import { readSources } from '../../electron/service/sync/read-sources';
import { numbered } from '../support/posting';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';
import { mail, posting, saveMailbox } from '../support/window-mail';

/** More than are judged at once. */
const COUNT = 210;
/** The line that a patch changes, and its verdict once the branch has changed the fifth. */
const KINDS = [[5, 'conflicts'], [7, 'three-way'], ...Array(8).fill([15, 'applies'])];

test('each of many series gets its own verdict, those in sight first, and again when the branch moves', async () => {
  const repo = TestRepository.create({ a: numbered('a') });
  const diffs = KINDS.map(([line]) => {
    repo.write({ a: numbered('a', { [line]: 'NEW' }) });
    return repo.git('diff').replace(/(?<=^index \w+\.\.)\w+/m, 'abcdef0');
  });
  const series = Array.from({ length: COUNT }, (_, index) => ({
    id: `s${index}`,
    from: `Author ${index} <author${index}@example.org>`,
    subject: `[PATCH] Topic ${index}`,
  }));
  const mails = series.map((about, index) =>
    mail(about, `---\n${diffs[index % KINDS.length].replace('NEW', about.id)}`),
  );
  repo.git('checkout', 'a');

  await withContext({ home: scratchFolder() }, async (context) => {
    await readSources(context, [saveMailbox(...mails)]);
    const verdictOf = async ({ id }) => (await context.store.read.seriesRow(`${id}@example.org`)).verdict;
    const verdicts = () =>
      expect.poll(() => Promise.all(series.map(verdictOf)), { timeout: 40_000, interval: 400 });
    const judged = [];
    context.listen((event) => event.type === 'verdicts-changed' && judged.push(event.seriesIds));
    const handlers = repositoryHandlers(context);
    await handlers.showingSeries({ seriesIds: ['s0@example.org'] });
    await handlers.addRepository({ path: repo.root, listId: null });
    await verdicts().toEqual(series.map(() => 'applies'));
    expect([judged[0], judged.flat().length]).toEqual([['s0@example.org'], COUNT]);
    repo.commit('Change the fifth line', { a: numbered('a', { 5: 'five' }) });
    await verdicts().toEqual(series.map((_, index) => KINDS[index % KINDS.length][1]));
  });
});

/** Gives the series' verdict after `work`, which starts while its merge waits for `finishMerge`. */
async function verdictAfter(work) {
  const repo = TestRepository.create({ a: numbered('a'), '.gitattributes': 'a merge=slow\n' });
  const mailbox = saveMailbox(posting(repo, 'slow', [['Seven', { a: numbered('a', { 7: 'seven' }) }]]));
  repo.commit('Change the fifth line', { a: numbered('a', { 5: 'five' }) });
  const merging = path.join(repo.root, '.git/merging');
  repo.git(
    'config',
    'merge.slow.driver',
    'touch .git/merging; while [ -e .git/merging ]; do sleep 0.05; done',
  );
  const home = scratchFolder();
  await withContext({ home }, async (context) => {
    await readSources(context, [mailbox]);
    const handlers = repositoryHandlers(context);
    const { id } = await handlers.addRepository({ path: repo.root, listId: null });
    await expect.poll(() => fs.existsSync(merging), { timeout: 20_000 }).toBe(true);
    await work({
      context,
      remove: () => handlers.removeRepository({ repositoryId: id }),
      finishMerge: () => fs.rmSync(merging),
    });
  });
  return (await withContext({ home }, ({ store }) => store.read.seriesRow('slow-1@example.org'))).verdict;
}

test('closing does not wait for a merge that is under way, and records no verdict for it', async () => {
  expect(await verdictAfter(() => {})).toBe(null);
});

test('a verdict that was under way is dropped with its repository', async () => {
  const verdict = await verdictAfter(async ({ context, remove, finishMerge }) => {
    await remove();
    const ended = new Promise((resolve) =>
      context.listen(({ type }) => type === 'verdicts-changed' && resolve()),
    );
    finishMerge();
    await ended;
  });
  expect(verdict).toBe(null);
});
