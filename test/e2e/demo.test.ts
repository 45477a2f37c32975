import { describe, expect, onTestFinished, test } from 'vitest';
import { haveChromium, launchInBrowser, startServe } from '../support/app';
import { applyAndUndoDemo, demoRepository } from '../support/demo';

describe.runIf(haveChromium())('in Chromium, by way of serve', () => {
  test('the demo goes through to commits and back', async () => {
    const app = await launchInBrowser();
    onTestFinished(app.close);
    await applyAndUndoDemo(app);
    expect(app.errors).toEqual([]);
  });
});

test('the demo shows every verdict', async () => {
  const server = await startServe();
  onTestFinished(server.close);
  const { listId } = await server.call('startDemo');
  const verdicts = async () => {
    const { rows } = await server.call('listSeries', { listId, query: '', offset: 0, limit: 100 });
    return Object.fromEntries(rows.map((row) => [`v${row.version} ${row.subject}`, row.verdict]));
  };
  await expect.poll(verdicts, { timeout: 30_000 }).toEqual({
    'v1 duration: longer units, and no silent overflow': 'applies',
    'v1 Report the time left on SIGUSR1': 'incomplete',
    'v2 queue: lift the limit of sixteen jobs': 'applies',
    'v1 queue: lift the limit of sixteen jobs': 'superseded',
    'v1 Makefile: build with -Wextra': 'three-way',
    'v1 Add a quiet mode for cron': 'conflicts',
    'v1 doc: fix the reference to sleep(1)': 'applied',
  });
});

test("starting the demo again keeps the user's work in it, and doubles nothing; removing it leaves its folder", async () => {
  const server = await startServe();
  onTestFinished(server.close);
  const first = await server.call('startDemo');
  const { mailCount } = await server.call('getOverview', { listId: null });
  const mine = demoRepository(server.home).commit('Mine', { NOTES: 'mine\n' });

  expect(await server.call('startDemo')).toEqual(first);
  expect(demoRepository(server.home).head()).toBe(mine);
  expect(await server.call('getOverview', { listId: null })).toMatchObject({ mailCount });
  expect(await server.call('listRepositories')).toHaveLength(1);

  await server.call('removeDemo');
  expect(await server.call('getOverview', { listId: null })).toMatchObject({ mailCount: 0, lists: [] });
  expect(await server.call('listRepositories')).toEqual([]);
  expect(await server.call('startDemo')).toEqual(first);
  expect(demoRepository(server.home).head()).toBe(mine);
});
