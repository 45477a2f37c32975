import fs from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { haveChromium, launchInBrowser, startServe } from '../support/app';
import { applyAndUndoDemo, demoRepository } from '../support/demo';
import { button, eventually, seriesRows } from '../support/window';
import { slotsList } from '../support/window-mail';

// The tests share one page, and each goes on from where the last left it.
describe.runIf(haveChromium())('in Chromium, by way of serve', () => {
  let app, page;
  beforeAll(async () => {
    app = await launchInBrowser();
    page = app.page;
  });
  afterEach(() => expect(app.errors).toEqual([]));
  afterAll(() => app?.close());

  test('the token leaves the address, and outlasts a reload', async () => {
    await button(page, 'Try the demo').waitFor();
    expect(page.url()).toBe(`${app.origin}/`);
    await page.reload();
    await button(page, 'Try the demo').waitFor();
  });

  test('the demo goes through to commits and back, and can be removed', async () => {
    await applyAndUndoDemo(app);
    await button(page, 'Remove the demo').click();
    await button(page, 'Try the demo').waitFor();
  });

  test('a dropped file is read and opened', async () => {
    const dataTransfer = await page.evaluateHandle(
      (text) => {
        const dropped = new DataTransfer();
        dropped.items.add(new File([text], 'list.mbox'));
        return dropped;
      },
      fs.readFileSync(slotsList().mailbox, 'utf8'),
    );
    await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
    await eventually(() => seriesRows(page).count()).toBe(5);
    await page.getByRole('heading', { name: 'Markup' }).waitFor();
  });

  test('a lost server is reported, and place and preferences outlast its port', async () => {
    await page.keyboard.press('z');
    await eventually(() => app.call('getPageMemory')).toContain('"readingOnly":true');
    // Started while the first still has its port.
    const next = await startServe({ home: app.home });
    onTestFinished(next.close);
    await app.stopServer();
    await page.getByRole('alert').filter({ hasText: 'server does not answer' }).first().waitFor();
    await page.goto(next.url);
    await page.getByRole('heading', { name: 'Markup' }).waitFor();
    await button(page, 'Show the lists').waitFor();
  });
});

describe('the demo', () => {
  let server;
  beforeAll(async () => (server = await startServe()));
  afterAll(() => server.close());

  test('shows every verdict', async () => {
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

  test("starting it again keeps the user's work in it, and doubles nothing; removing it leaves its folder", async () => {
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
});
