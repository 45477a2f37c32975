import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { haveElectron, launchApp } from '../support/app';
import { Dovecot, haveDovecot } from '../support/dovecot';
import { diffOf } from '../support/inbox';
import {
  button,
  dialogsClosed,
  eventually,
  expectAccessible,
  pick,
  runCommand,
  seriesRows,
} from '../support/window';
import { mail, posting, saveMailbox, slotsList } from '../support/window-mail';

// The tests share one window, and each goes on from where the last left it.
describe.runIf(haveElectron())('the inbox', () => {
  let app, page, list;
  const press = (key) => page.keyboard.press(key);
  const subjects = () => page.locator('.series-subject').allTextContents();

  /** Types into the field that the dialog has put the focus in. */
  async function answer(label, text) {
    await page.getByLabel(label, { exact: true }).and(page.locator(':focus')).waitFor();
    await press('ControlOrMeta+a');
    await page.keyboard.insertText(text);
    await press('Enter');
  }

  beforeAll(async () => {
    list = slotsList();
    app = await launchApp();
    page = app.page;
  });
  afterEach(() => expect(app.errors).toEqual([]));
  afterAll(() => app?.close());

  test('by keyboard from first start: a wrong path is named in the dialog, and the right one opens', async () => {
    await button(page, 'Try the demo').waitFor();
    await expectAccessible(page);
    for (const key of ['Tab', 'Tab', 'Enter']) await press(key);
    await answer('Path', `${list.mailbox}.missing`);
    const alert = page.getByRole('alert').filter({ hasText: 'list.mbox.missing' });
    const { color, borderColor } = await alert.evaluate((notice) => ({ ...getComputedStyle(notice) }));
    expect(borderColor).not.toBe(color);
    await expectAccessible(page);
    await answer('Path', list.mailbox);
    await dialogsClosed(page);
    await eventually(() => seriesRows(page).count()).toBe(5);
    await page.getByRole('heading', { name: 'Markup' }).waitFor();
  });

  test('a view of verdicts asks for a repository, which gives each row its verdict in words', async () => {
    await page.getByRole('button', { name: 'Conflicts' }).click();
    await button(page, 'Choose one…').click();
    await page.getByRole('dialog').waitFor();
    await expectAccessible(page);
    await page.getByLabel('Add my Signed-off-by').check();
    await page.getByRole('textbox', { name: 'Path' }).focus();
    await answer('Path', list.repository.root);
    await page.getByRole('button', { name: /^All series/ }).click();
    await eventually(() => seriesRows(page).locator('.status').allTextContents()).toEqual([
      'Applies',
      'Applies',
      'Superseded',
      'Conflicts',
      'Applies',
    ]);
    await expectAccessible(page);
  });

  test('the repository’s sign-off and link show in the commit message', async () => {
    await press('ControlOrMeta+k');
    await pick(page, 'signoff', 'Repository settings');
    await page.getByLabel('A Link to the archive').check();
    await expectAccessible(page);
    await button(page, 'Save').click();
    await page
      .getByRole('group', { name: 'Commit message' })
      .filter({ hasText: 'Signed-off-by:' })
      .filter({ hasText: /Link: https:.*\/markup-1@/ })
      .waitFor();
    await dialogsClosed(page);
  });

  test('a search narrows the list, explains a bad filter, and is saved as a view that can be renamed', async () => {
    await press('/');
    await page.keyboard.type('is:nonsense');
    await page.getByText("'is:nonsense' is not a filter.").waitFor();
    await press('Enter');
    await press('ControlOrMeta+a');
    await page.keyboard.type('from:ann');
    await eventually(subjects).toEqual(['Count the slots again', 'Grow the slots']);
    expect(await page.getByRole('log').textContent()).not.toContain('not a filter');
    await runCommand(page, 'Save this search');
    await answer('Name', 'Hers');
    await button(page, 'Edit this view').click();
    await answer('Name', 'From Ann');
    await page.getByRole('heading', { name: 'From Ann' }).waitFor();
    await dialogsClosed(page);
    await eventually(() => page.getByRole('button', { name: /^Hers/ }).count()).toBe(0);
    await eventually(subjects).toEqual(['Count the slots again', 'Grow the slots']);
  });

  test('marked series get a state together', async () => {
    await press('Escape');
    await press('*');
    await page.getByText('2 marked').waitFor();
    await press('s');
    await pick(page, 'Waiting');
    await page.getByText('2 series set to Waiting.').waitFor();
    await press('g');
    await pick(page, 'Waiting');
    await page.getByRole('heading', { name: 'Waiting' }).waitFor();
    await eventually(subjects).toEqual(['Count the slots again', 'Grow the slots']);
  });

  test('by mouse, series of several states are archived together, and each gets its own state back', async () => {
    const states = async () =>
      (await app.call('listSeries', { listId: null, query: '', offset: 0, limit: 9 })).rows.map(
        ({ state }) => state,
      );
    await page.getByRole('button', { name: /^All series/ }).click();
    await eventually(() => seriesRows(page).count()).toBe(5);
    await seriesRows(page).first().click();
    await seriesRows(page)
      .nth(3)
      .click({ modifiers: ['ControlOrMeta'] });
    await seriesRows(page).nth(4).locator('.series-flag').click();
    await seriesRows(page).nth(3).click({ button: 'right' });
    await page.getByRole('menu', { name: 'Actions for 3 series' }).waitFor();
    await expectAccessible(page);
    await page.getByRole('menuitem', { name: 'Archived' }).click();
    await page.getByText('3 series set to Archived.').waitFor();
    expect(await states()).toEqual(['archived', 'new', 'new', 'archived', 'archived']);
    await press('ControlOrMeta+z');
    await page.getByText('3 series set back to their earlier states.').waitFor();
    expect(await states()).toEqual(['new', 'new', 'new', 'waiting', 'waiting']);
    await press('Escape');
    await eventually(() => page.getByRole('log').textContent()).toBe('');
  });

  test('after archiving a series out of the view, it cannot be marked, and j opens the one that took its place', async () => {
    await press('g');
    await pick(page, 'New');
    await eventually(async () => (await subjects()).at(-1)).toBe('Add a licence');
    await seriesRows(page).first().click();
    await press('e');
    await eventually(subjects).toEqual(['Add a licence']);
    await press('x');
    await press('j');
    await page.getByRole('heading', { name: 'Add a licence' }).waitFor();
    expect(await page.getByRole('group', { name: 'Marked series' }).count()).toBe(0);
  });

  test('the help sheet and the palette are accessible, and the native menu reaches the same commands', async () => {
    await press('?');
    await page.getByRole('dialog', { name: 'Keyboard shortcuts' }).waitFor();
    await expectAccessible(page);
    await press('Escape');
    await dialogsClosed(page);
    await app.electron.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('palette').click());
    await page.getByRole('dialog', { name: 'Command palette' }).waitFor();
    await expectAccessible(page);
    await press('Escape');
    await dialogsClosed(page);
  });

  test('a series without replies can be marked as read and as unread', async () => {
    const dot = () =>
      page.getByRole('option', { selected: true }).getByRole('img', { name: 'Unread', exact: true }).count();
    await press('i');
    await eventually(dot).toBe(0);
    await press('u');
    await eventually(dot).toBe(1);
  });

  test('a pane is resized by keyboard', async () => {
    const width = async () =>
      (await page.getByRole('navigation', { name: 'Views and lists' }).boundingBox()).width;
    const before = await width();
    await page.getByRole('separator', { name: 'Width of the sidebar' }).press('ArrowRight');
    await eventually(width).toBe(before + 16);
  });

  test.runIf(haveDovecot())(
    'an account needs its certificate trusted and its password right, then follows the chosen folder',
    async () => {
      const server = await Dovecot.start({ tls: true });
      onTestFinished(() => server.stop());
      const sent = posting(list.repository, 'imap', [['Arrive by IMAP', { NEWS: 'News\n' }]]);
      server.load('ann', [sent.slice(sent.indexOf('\n') + 1)], { folder: 'Patches' });

      await runCommand(page, 'Add account');
      await page.getByLabel('Server').fill('127.0.0.1');
      await page.getByLabel('Port').fill(String(server.tlsPort));
      await page.getByLabel('User name').fill('ann');
      await page.getByLabel('Password', { exact: true }).fill('wrong');
      await press('Enter');
      const untrusted = page.getByRole('alert').filter({ hasText: 'certificate is not trusted' });
      await untrusted.waitFor();
      // Enter pressed once too often must not trust it.
      await press('Enter');
      await press('ControlOrMeta+Enter');
      await expectAccessible(page);
      expect(await untrusted.count()).toBe(1);
      await button(page, 'Trust and connect').click();
      await page
        .getByRole('alert')
        .filter({ hasNotText: 'certificate' })
        .filter({ hasText: /password/i })
        .waitFor();
      await page.getByLabel('Password', { exact: true }).fill(server.password);
      await button(page, 'Connect').click();
      await page.getByRole('checkbox', { name: 'Patches' }).check();
      await expectAccessible(page);
      await button(page, 'Save and sync').click();
      await eventually(subjects).toContain('Arrive by IMAP');
      await page.getByText('Up to date').waitFor();

      const { id, ...settings } = (await app.call('listAccounts')).accounts[0];
      await app.call('saveAccount', { accountId: id, settings, password: 'no longer right' });
      await button(page, 'Enter password').click();
      await page.getByRole('dialog').waitFor();
      await expectAccessible(page);
      await answer('Password', server.password);
      await page.getByText('Up to date').waitFor();

      await server.stop();
      await page.getByRole('list', { name: 'Sync' }).getByRole('button', { name: 'See why' }).click();
      await page.getByRole('dialog').getByRole('alert').filter({ hasText: '127.0.0.1' }).waitFor();
      await expectAccessible(page);
      await press('Escape');
      await dialogsClosed(page);
    },
  );

  test('mail that cannot be read is listed with the reason', async () => {
    const about = { id: 'huge', from: 'ann@example.org', subject: '[PATCH 1/9999] Too many' };
    await app.call('importSources', { sources: [saveMailbox(mail(about, diffOf('many.c')))] });
    await runCommand(page, 'Show mail that was set aside');
    await page.getByRole('list', { name: 'Mail set aside' }).getByText('Too many').waitFor();
    await expectAccessible(page);
    await press('Escape');
    await dialogsClosed(page);
  });

  test('a series that came by two lists is counted once', async () => {
    const sent = mail({ id: 'both', from: 'ann@example.org', subject: '[PATCH] Both' }, diffOf('both.c'));
    const copy = `${sent.replace('<slots.', '<other.').trimEnd()}\n-- \nThe other list\n\n`;
    await app.call('importSources', { sources: [saveMailbox(sent, copy)] });
    await page.getByRole('button', { name: 'other 1' }).waitFor();
    const { total } = await app.call('listSeries', { listId: null, query: '', offset: 0, limit: 1 });
    await button(page, `All series ${total}`).waitFor();
  });

  test('rows on screen stay where they are when a few series, or pages of them, arrive above', async () => {
    async function arrive(name, size) {
      const mails = Array.from({ length: size }, (_, index) => {
        const id = `${name}${index}`;
        return mail({ id, from: `${id}@example.org`, subject: `[PATCH] ${id}` }, diffOf(`${id}.c`));
      });
      await app.call('importSources', { sources: [saveMailbox(...mails)] });
      const { total } = await app.call('listSeries', { listId: null, query: '', offset: 0, limit: 1 });
      await page.getByRole('status').getByText(`${total} series`, { exact: true }).waitFor();
    }
    const row = seriesRows(page).filter({ has: page.getByText('old15', { exact: true }) });
    const top = () => row.evaluateAll((rows) => rows.map((one) => one.getBoundingClientRect().top));
    await press('g');
    await pick(page, 'All series');
    // No verdicts are needed from here on, and there would be hundreds.
    await app.call('removeRepository', { repositoryId: (await app.call('listRepositories'))[0].id });
    await arrive('old', 40);
    await page.getByRole('listbox', { name: 'Series' }).evaluate((rows) => rows.scrollTo({ top: 1100 }));
    await row.click();
    const before = await top();
    await arrive('few', 3);
    await eventually(top).toEqual(before);
    await arrive('many', 190);
    await eventually(top).toEqual(before);
    await press('j');
    await page.getByRole('heading', { name: 'old14' }).waitFor();
  });

  test('a pasted link opens the series that it names, far down the list, and j goes on from there', async () => {
    const archive = http.createServer((_, response) => response.end(fs.readFileSync(list.mailbox)));
    await once(archive.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void archive.close().closeAllConnections());
    await press('g');
    await pick(page, 'Archived');
    await eventually(() => seriesRows(page).count()).toBe(1);
    const link = `http://127.0.0.1:${archive.address().port}/slots/count-1@example.org/T/#u`;
    await app.electron.evaluate(({ clipboard }, text) => clipboard.writeText(text), link);
    await press('ControlOrMeta+v');
    await button(page, 'Fetch').click();
    await page.getByRole('option', { selected: true }).filter({ hasText: 'Count the slots again' }).waitFor();
    await dialogsClosed(page);
    await press('j');
    await page.getByRole('heading', { name: 'Grow the slots' }).waitFor();
  });
});
