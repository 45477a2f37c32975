import { describe, expect, onTestFinished, test } from 'vitest';
import { haveElectron, launchApp } from '../support/app';
import { demoRepository } from '../support/demo';
import { numbered, post } from '../support/posting';
import { TestRepository } from '../support/repository';
import { button, dialogsClosed, eventually, expectAccessible, openSeries } from '../support/window';

describe.runIf(haveElectron())('resolving conflicts', () => {
  test('by keyboard alone, across a restart, in a CRLF file', async () => {
    const crlf = (replaced = {}) => ({ 'a.c': numbered('a', replaced).replaceAll('\n', '\r\n') });
    const repository = TestRepository.create(crlf());
    const author = repository.copy();
    author.commit('Change two places', crlf({ 5: 'theirs', 25: 'theirs too' }));
    // Mail keeps its CRs only inside a transfer encoding.
    const [head, ...body] = author.formatPatch('-1').split('\n\n');
    const mail = `${head}\nContent-Transfer-Encoding: base64\n\n${Buffer.from(body.join('\n\n')).toString('base64')}\n`;
    const before = repository.commit('Move on', crlf({ 5: 'ours', 25: 'ours too' }));

    async function openResolver(app, label) {
      await app.page.getByRole('listbox', { name: 'Series' }).getByRole('option').waitFor();
      await app.page.keyboard.press('j');
      await button(app.page, label).waitFor();
      await app.page.keyboard.press('Shift+C');
      await app.page
        .getByRole('textbox', { name: 'Result for a.c' })
        .and(app.page.locator(':focus'))
        .waitFor();
    }

    const first = await launchApp();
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

    const second = await launchApp({ home: first.home });
    onTestFinished(second.close);
    const { page } = second;
    await openResolver(second, 'Go on resolving');
    await page.getByText('1 conflict left').waitFor();
    await page.keyboard.press('Alt+2');
    await page.keyboard.type('\ttyped\n');
    await page.keyboard.press('ControlOrMeta+Enter');
    await page.getByText('Every conflict is settled').waitFor();
    await eventually(() => page.locator(':focus').textContent()).toBe('Apply series');
    await page.keyboard.press('Enter');
    await button(page, 'Undo').waitFor();
    expect(repository.read('a.c')).toBe(crlf({ 5: '\ttyped\ntheirs', 25: 'ours too\ntheirs too' })['a.c']);
    expect([...first.errors, ...second.errors]).toEqual([]);
  }, 180_000);

  test('by mouse: a choice for a whole file, abort, and following git am in the checkout', async () => {
    const app = await launchApp();
    onTestFinished(app.close);
    const { page } = app;
    const dialog = page.getByRole('dialog');
    await button(page, 'Try the demo').click();
    await button(page, 'Apply series').waitFor();
    const repository = demoRepository(app.home);

    const { file } = post(repository, { 'Drop the README': { README: null } });
    repository.commit('Reword the README', { README: 'Reworded.\n' });
    await app.call('importSources', { sources: [file] });
    await app.call('removeRepository', { repositoryId: (await app.call('listRepositories'))[0].id });
    await app.call('addRepository', { path: repository.root, listId: null });

    await openSeries(page, 'Add a quiet mode for cron');
    await button(page, 'Resolve conflicts').click();
    await dialog.getByRole('button', { name: 'Take the patch' }).click();
    await dialog.getByText('No conflict left').waitFor();
    await button(dialog, 'Abort…').click();
    await button(dialog, 'Discard my resolutions').click();
    await eventually(() => dialog.count()).toBe(0);

    await button(page, 'Resolve conflicts').click();
    await dialog.getByText('1 conflict left').waitFor();
    await button(dialog, 'Resolve in my checkout').click();
    await page.getByText('git am has stopped at patch 1 of 2').waitFor();
    repository.git('checkout', '--theirs', 'src/main.c');
    repository.git('add', 'src/main.c');
    repository.git('am', '--continue');
    await button(page, 'Undo').waitFor();
    expect(repository.git('log', '-1', '--format=%s')).toBe('doc: describe -q');

    await page.getByRole('navigation').getByText('All lists').click();
    await openSeries(page, 'Drop the README');
    await button(page, 'Resolve conflicts').click();
    await dialog.getByRole('radio', { name: 'Delete the file' }).check();
    await expectAccessible(page);
    await button(dialog, 'Continue').click();
    await button(dialog, 'Apply series').click();
    await dialogsClosed(page);
    expect(repository.git('ls-files', 'README')).toBe('');
    expect(app.errors).toEqual([]);
  }, 180_000);
});
