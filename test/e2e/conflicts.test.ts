import { afterAll, describe, expect, test } from 'vitest';
import { haveElectron, launchApp } from '../support/app';
import { demoRepository } from '../support/demo';
import { numbered, post } from '../support/posting';
import { TestRepository } from '../support/repository';
import { haveSshKeygen, useSshKey } from '../support/signing';
import { button, dialogsClosed, eventually, expectAccessible, openSeries } from '../support/window';

describe.runIf(haveElectron() && haveSshKeygen())('resolving conflicts', () => {
  const crlf = (replaced = {}) => ({ 'a.c': numbered('a', replaced).replaceAll('\n', '\r\n') });
  const repository = TestRepository.create({ ...crlf(), README: 'Read me.\n' });
  // The tests go on in the window that the first one leaves.
  let app;
  afterAll(() => app?.close());

  test('by keyboard alone, across a restart, in a CRLF file', async () => {
    const author = repository.copy();
    author.commit('Change two places', crlf({ 5: 'theirs', 25: 'theirs too' }));
    // Mail keeps its CRs only inside a transfer encoding.
    const [head, ...body] = author.formatPatch('-1').split('\n\n');
    const mail = `${head}\nContent-Transfer-Encoding: base64\n\n${Buffer.from(body.join('\n\n')).toString('base64')}\n`;
    const before = repository.commit('Move on', crlf({ 5: 'ours', 25: 'ours too' }));

    async function openResolver({ page }, label) {
      await page.getByRole('listbox', { name: 'Series' }).getByRole('option').waitFor();
      await page.keyboard.press('j');
      await button(page, label).waitFor();
      await page.keyboard.press('Shift+C');
      await page.getByRole('textbox', { name: 'Result for a.c' }).and(page.locator(':focus')).waitFor();
    }

    const first = (app = await launchApp());
    await first.call('importFile', { name: 'one.patch', base64: Buffer.from(mail).toString('base64') });
    await first.call('addRepository', { path: repository.root, listId: null });
    await openResolver(first, 'Resolve conflicts');
    await first.page.getByText('2 conflicts left').waitFor();
    await first.page.getByRole('dialog').getByText('Move on').waitFor();
    await expectAccessible(first.page);
    await first.page.keyboard.press('Alt+ArrowDown');
    await first.page.keyboard.press('Alt+3');
    await first.page.keyboard.press('ControlOrMeta+Enter');
    await first.page
      .getByRole('alert')
      .filter({ hasText: 'Line 5 of a.c is still a conflict marker' })
      .waitFor();
    await first.close();
    expect(repository.head()).toBe(before);

    app = await launchApp({ home: first.home });
    const { page } = app;
    await openResolver(app, 'Go on resolving');
    await page.getByText('1 conflict left').waitFor();
    await page.keyboard.press('Alt+2');
    await page.keyboard.type('\ttyped\n');
    await page.keyboard.press('ControlOrMeta+Enter');
    await page.getByRole('group', { name: 'What will land' }).getByText('typed').waitFor();
    await eventually(() => page.locator(':focus').textContent()).toBe('Apply series');
    await page.keyboard.press('Enter');
    await button(page, 'Undo').waitFor();
    expect(repository.read('a.c')).toBe(crlf({ 5: '\ttyped\ntheirs', 25: 'ours too\ntheirs too' })['a.c']);
    expect([...first.errors, ...app.errors]).toEqual([]);
  }, 180_000);

  test('by mouse: a choice for a whole file, and a signed landing after one that is cancelled', async () => {
    const { page } = app;
    const dialog = page.getByRole('dialog');
    const { file } = post(repository, { 'Drop the README': { README: null } });
    const before = repository.commit('Reword the README', { README: 'Reworded.\n' });
    useSshKey(repository);
    repository.write({
      '.git/hooks/pre-applypatch': { executable: '#!/bin/sh\necho Building\nsleep 100\n' },
    });
    await app.call('importSources', { sources: [file] });

    await openSeries(page, 'Drop the README');
    await button(page, 'Resolve conflicts').waitFor();
    await button(page, 'Landing options').click();
    await dialog.getByLabel('Sign commits').selectOption('Yes');
    await button(dialog, 'Use these options').click();
    await button(page, 'Resolve conflicts').click();
    await dialog.getByRole('group', { name: 'What your branch has changed' }).getByText('Reworded').waitFor();
    await dialog.getByRole('radio', { name: 'Delete the file' }).check();
    await expectAccessible(page);
    await button(dialog, 'Continue').click();
    await button(dialog, 'Apply series').click();
    await dialog.getByText('Building').waitFor();
    await button(dialog, 'Cancel').click();
    await page.getByText('Cancelled. Nothing was changed.').waitFor();
    expect([repository.head(), repository.git('status', '--porcelain')]).toEqual([before, '']);

    repository.write({ '.git/hooks': null });
    await button(dialog, 'Apply series').click();
    await dialogsClosed(page);
    expect(repository.git('ls-files', 'README')).toBe('');
    expect(repository.git('cat-file', 'commit', 'HEAD')).toContain('BEGIN SSH SIGNATURE');
  }, 180_000);

  test('by mouse, in the demo: abort, and finishing with git am in the checkout', async () => {
    const { page } = app;
    const dialog = page.getByRole('dialog');
    await app.call('startDemo');
    const demo = demoRepository(app.home);
    await openSeries(page, 'Add a quiet mode for cron');
    await button(page, 'Resolve conflicts').click();
    await dialog.getByRole('button', { name: 'Take yours' }).click();
    await dialog.getByText('No conflict left').waitFor();
    await button(dialog, 'Abort…').click();
    await button(dialog, 'Discard my resolutions').click();
    await eventually(() => dialog.count()).toBe(0);

    await button(page, 'Resolve conflicts').click();
    await dialog.getByText('1 conflict left').waitFor();
    await dialog.getByRole('button', { name: 'Take the patch' }).click();
    await button(dialog, 'Resolve in my checkout').click();
    await page.getByText('git am has stopped at patch 1 of 2').waitFor();
    expect(demo.read('src/main.c')).not.toContain('<<<<<<<');
    demo.git('add', 'src/main.c');
    demo.git('am', '--continue');
    await button(page, 'Undo').waitFor();
    expect(demo.git('log', '-1', '--format=%s')).toBe('doc: describe -q');
    expect(app.errors).toEqual([]);
  }, 180_000);
});
