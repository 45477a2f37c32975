import fs from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { haveElectron, launchApp } from '../support/app';
import { diffOf, multipart } from '../support/inbox';
import {
  button,
  dialogsClosed,
  eventually,
  expectAccessible,
  openSeries,
  pick,
  runCommand,
  seriesRows,
} from '../support/window';
import { MARKUP, mail, posting, saveMailbox, slotsList } from '../support/window-mail';

// The tests share one window, and each leaves the repository as it found it.
describe.runIf(haveElectron())('reviewing in the window', () => {
  let app, page, repository, start;
  const press = (key) => page.keyboard.press(key);
  const line = (text) => page.locator('.diff-line', { hasText: text });
  const verdict = (text) => page.getByRole('status').getByText(text, { exact: true }).waitFor();

  /** The branch moves before the index follows, so the next test must wait for the journal to go. */
  async function undo() {
    await button(page, 'Undo').click();
    await eventually(() => repository.head()).toBe(start);
    await eventually(() => fs.existsSync(repository.path('.git/applique/journal.json'))).toBe(false);
    expect(repository.git('status', '--porcelain')).toBe('');
  }

  beforeAll(async () => {
    const list = slotsList();
    repository = list.repository;
    start = repository.head();
    app = await launchApp();
    page = app.page;
    await app.call('importSources', { sources: [list.mailbox] });
    await app.call('addRepository', { path: repository.root, listId: null });
  });
  afterEach(() => expect(app.errors).toEqual([]));
  afterAll(() => app?.close());

  test('markup in mail stays text, only web links are links, and hidden characters are named', async () => {
    await openSeries(page, 'Markup');
    await page.getByRole('article').getByText(MARKUP).waitFor();
    expect(await page.getByRole('heading', { name: 'Markup' }).textContent()).toBe(`Markup ${MARKUP}`);
    expect(await page.locator('.diff-code').allTextContents()).toEqual([MARKUP, 'adminU+202E']);
    expect(await page.locator('img[src=x], b').count()).toBe(0);
    expect(await page.locator('a').evaluateAll((links) => links.map(({ href }) => href))).toEqual([
      'https://example.org/page',
    ]);
    await page.getByText('Warning:').first().waitFor();

    await runCommand(page, 'Show the original mail');
    await page.getByRole('dialog').getByText('Message-ID: <markup-1@example.org>').waitFor();
    await expectAccessible(page);
    await press('Escape');
    await dialogsClosed(page);
  });

  test('a diff marks changed words and whitespace errors, with a reply under the line that it quotes', async () => {
    await openSeries(page, 'Grow the slots');
    await press('f');
    await pick(page, 'slots.c');
    await page.getByText('1/3', { exact: true }).waitFor();
    await eventually(() => line('slot_30 = 30').locator('.changed').allTextContents()).toEqual(['30']);
    expect(await line('slot_30 = 60').locator('.whitespace-error').allTextContents()).toEqual([' ']);
    await line('slot_30 = 60').locator('.syntax-type', { hasText: 'int' }).waitFor();
    const top = async (locator) => (await locator.boundingBox()).y;
    const comment = page.getByRole('article', { name: 'Comment by Bob Baker' });
    expect(await comment.textContent()).toContain('Who relied on thirty?');
    // All three are read in one frame, since the page may still be settling after the jump.
    const fromTheTop = (elements) =>
      elements
        .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
        .map((element) => element.dataset.kind ?? 'comment');
    await eventually(() => line('slot_30 =').or(comment).evaluateAll(fromTheTop)).toEqual([
      'deleted',
      'comment',
      'added',
    ]);
    await expectAccessible(page);

    await press('v');
    await eventually(async () => (await top(line('slot_30 = 60'))) - (await top(line('slot_30 = 30')))).toBe(
      0,
    );
    await press('v');

    await press('Shift+V');
    await comment.waitFor({ state: 'detached' });
    await page.getByRole('article', { name: 'Reply by Bob' }).getByText('Who relied on thirty?').waitFor();
    await press('Shift+V');
    await comment.waitFor();
  });

  test('more context comes from the repository', async () => {
    await page.getByRole('button', { name: /Show more lines.*26 lines/ }).click();
    await line('slot_7 = 7').waitFor();
    expect(await line('slot_6 = 6').count()).toBe(0);
    await button(page, 'Show the whole file').click();
    await line('slot_1 = 1').waitFor();
    await button(page, 'Show only the changes').click();
  });

  test('by keyboard alone: trailers, an edited message and a patch left out land as shown, and are undone', async () => {
    await press('p');
    const message = page.getByRole('group', { name: 'Commit message' }).filter({ hasText: 'thirtieth' });
    await eventually(() => message.textContent()).toContain('Reviewed-by: Bob Baker');
    expect(await message.textContent()).not.toContain('Tested-by');
    await page.getByRole('checkbox', { name: /Tested-by: Dan/ }).press('Space');
    await eventually(() => message.textContent()).toContain('Tested-by: Dan Dale');

    await press('m');
    await page.getByRole('textbox', { name: 'Message' }).waitFor();
    await expectAccessible(page);
    await press('ControlOrMeta+Home');
    await page.keyboard.type('Now ');
    await press('ControlOrMeta+Enter');
    await dialogsClosed(page);
    const shown = await message.textContent();
    expect(shown).toMatch(/^Now slots: double/);

    await press('n');
    await page.getByText('2/3', { exact: true }).waitFor();
    await press('-');
    await page
      .getByRole('status')
      .getByText(/^2 commits at/)
      .waitFor();
    await eventually(() => button(page, 'Apply series').isEnabled()).toBe(true);
    await press('ControlOrMeta+Enter');
    await verdict('Landed on main');
    expect(repository.git('log', '--format=%s', `${start}..`)).toBe(
      'slots: add notes\nNow slots: double the thirtieth',
    );
    expect(repository.git('log', '-1', '--format=%B', 'HEAD^')).toBe(`${shown}\n`);
    await page
      .getByRole('region', { name: 'New commits' })
      .getByText(repository.head().slice(0, 10))
      .waitFor();

    await press('h');
    await page.getByRole('dialog').getByText('slots: add notes').waitFor();
    await expectAccessible(page);
    await press('Escape');
    await dialogsClosed(page);
    await press('Shift+U');
    await verdict('Applies to main');
    expect(repository.head()).toBe(start);
  });

  test('local edits are named, and hold Apply back until they are gone', async () => {
    repository.write({ 'slots.c': 'mine\n' });
    await openSeries(page, 'Count the slots again');
    await openSeries(page, 'Grow the slots');
    await page.getByRole('alert').filter({ hasText: 'slots.c' }).waitFor();
    expect(await button(page, 'Apply series').isDisabled()).toBe(true);
    repository.git('checkout', 'slots.c');
    await button(page, 'Check again').click();
    await eventually(() => button(page, 'Apply series').isEnabled()).toBe(true);
  });

  test('a failing hunk shows what it expected beside what is there, and can land on its own base', async () => {
    await openSeries(page, 'Count the slots again');
    const trouble = page.getByRole('group', { name: 'Why it does not apply' });
    const differing = (side) =>
      trouble.locator(`[data-side=${side}]:not([data-kind=context])`).allTextContents();
    await eventually(() => differing('old')).toEqual(['There are sixty.']);
    expect(await differing('new')).toEqual(['There are fifty-nine.']);
    await expectAccessible(page, '.series-pane');

    await page.setViewportSize({ width: 1280, height: 720 });
    const middles = (buttons) =>
      buttons.map((one) => one.getBoundingClientRect()).map(({ top, bottom }) => (top + bottom) / 2);
    expect(new Set(await page.locator('.landing-bar button').evaluateAll(middles)).size).toBe(1);

    await button(page, 'Other ways').click();
    await page.getByRole('menuitem', { name: 'Try on its own base' }).click();
    await button(page, 'Apply series').click();
    await verdict('Landed on count-the-slots-again');
    expect(repository.git('rev-parse', 'count-the-slots-again^')).toBe(repository.git('rev-parse', 'main^'));
    expect(repository.head()).toBe(start);
  });

  test('a series lands on a new branch under a directory, and that branch is merged', async () => {
    await openSeries(page, 'Add a licence');
    await button(page, 'Landing options').click();
    await page.getByLabel('Land on').selectOption('A new branch');
    await page.getByLabel('Branch name').fill('legal');
    await page.getByLabel('Directory').fill('doc');
    await expectAccessible(page);
    await button(page, 'Use these options').click();
    await button(page, 'Apply series').click();
    await button(page, 'Merge into main').click();
    await verdict('Landed on main');
    expect(repository.git('rev-parse', 'HEAD^2')).toBe(repository.git('rev-parse', 'legal'));
    expect(repository.read('doc/LICENCE')).toBe('Free for everyone.\n');
    await undo();
  });

  test('the diff shows the prefixed paths, the files left out and the whitespace that will be fixed', async () => {
    const files = { 'a.txt': 'spare\n', 'b.txt': 'clean\nragged \t\n\n' };
    await app.call('importSources', {
      sources: [saveMailbox(posting(repository, 'ragged', [['Add ragged text', files]]))],
    });
    await openSeries(page, 'Add ragged text');
    await button(page, 'Landing options').click();
    await page.getByLabel('Whitespace errors').selectOption('Fix');
    await page.getByLabel('Directory').fill('doc');
    await button(page, 'Include or exclude paths').click();
    await page.getByLabel('Paths matching').fill('doc/a*');
    await button(page, 'Use these options').click();
    await page.getByText('Fixed whitespace errors in 2 lines.').waitFor();
    await press(']');
    await eventually(() => page.locator('.file-head').allTextContents()).toEqual([
      'doc/a.txtnewleft out',
      'doc/b.txtnew+3',
    ]);
    const shown = (lines) => lines.map(({ textContent, dataset }) => [textContent, dataset.remark ?? null]);
    await eventually(() => page.locator('.diff-code').evaluateAll(shown)).toEqual([
      ['clean', null],
      ['ragged', 'whitespace fixed'],
      ['', 'blank line, not applied'],
    ]);
    await button(page, 'Apply series').click();
    await verdict('Landed on main');
    expect(repository.git('ls-files', 'doc')).toBe('doc/b.txt');
    expect(repository.read('doc/b.txt')).toBe('clean\nragged\n');
    await undo();
  });

  test('two revisions are compared, unlinked and linked again', async () => {
    const superseded = () => seriesRows(page).filter({ hasText: 'Superseded' }).count();
    await openSeries(page, 'Add a licence');
    await expectAccessible(page, '.series-header');
    await press('d');
    await page.getByRole('group', { name: 'Range-diff' }).getByText('Add a licence').first().waitFor();
    await page.getByRole('group', { name: 'Range-diff' }).and(page.locator(':focus')).waitFor();
    await expectAccessible(page);
    await press('Escape');
    await dialogsClosed(page);

    await runCommand(page, 'Unlink');
    await eventually(superseded).toBe(0);
    await runCommand(page, 'Link to another');
    await page.getByRole('dialog', { name: 'Link to another revision' }).waitFor();
    await pick(page, 'licence');
    await eventually(superseded).toBe(1);
  });

  test('the table of patches shows the reviews of each, and the patches that have not arrived', async () => {
    const table = () => page.locator('.contents-entry').allTextContents();
    await openSeries(page, 'Grow the slots');
    await eventually(async () => (await table())[0]).toMatch(/double the thirtieth2R1T1\+1−1/);

    const part = { id: 'part', from: 'Pat Part <pat@example.org>', subject: '[PATCH 2/5] Only the second' };
    await app.call('importSources', { sources: [saveMailbox(mail(part, diffOf('part.c')))] });
    await openSeries(page, 'Only the second');
    await page.getByRole('heading', { name: '1 of 5 patches' }).waitFor();
    expect(await table()).toEqual([
      '1Has not arrived',
      expect.stringMatching(/^2Only/),
      '3to 5 have not arrived',
    ]);
    await expectAccessible(page, '.series-pane');
  });

  test('an attached patch keeps its covering words, the outline marks one place, and new replies are found', async () => {
    const mime = (about, ...parts) => {
      const { headers, body } = multipart(parts);
      return mail({ from: 'Pat Part <pat@example.org>', ...about }, body).replace(
        /^Content-Type:.*/m,
        headers[0],
      );
    };
    const attached = (name, text) => `Content-Disposition: attachment; filename=${name}\n\n${text}`;
    const file = mail(
      { id: 'file', from: 'pat@example.org', subject: '[PATCH] Attach it' },
      diffOf('attach.c'),
    );
    const answer = (id, ...parts) => mime({ id, parent: 'carrier', subject: 'Re: Attach it' }, ...parts);
    const read = (...mails) => app.call('importSources', { sources: [saveMailbox(...mails)] });
    await read(
      mime(
        { id: 'carrier', subject: '[PATCH] Attach it' },
        '\nHere is why.',
        attached('a.patch', file.replace(/^.*\n/, '')),
      ),
      answer('old', `\n${'Long ago.\n'.repeat(80)}`),
    );
    await app.call('markRead', { seriesIds: ['carrier@example.org'], read: true });
    await read(answer('new', '\nIt crashes.', attached('oops.txt', 'Call trace')));

    await page.setViewportSize({ width: 1920, height: 1080 });
    await openSeries(page, 'Attach it');
    const here = () => page.locator('.outline-rail [aria-current=true]').allTextContents();
    await page.getByText('Here is why.').waitFor();
    expect(await here()).toEqual(['Commit message']);
    await expectAccessible(page, '.series-pane');
    await button(page, '1 new').click();
    await eventually(here).toEqual(['Replies1/2']);
    await eventually(async () => (await page.getByText('It crashes.').boundingBox()).y).toBeLessThan(300);
    await button(page, 'oops.txt').click();
    await page.getByRole('dialog').getByText('Call trace').waitFor();
    await press('Escape');
    await dialogsClosed(page);
    await page.setViewportSize({ width: 1280, height: 720 });
  });

  test('another revision opens at the same patch', async () => {
    const commits = [
      ['Pad it', { pad: 'pad\n'.repeat(60) }],
      ['Use it', { use: 'use\n' }],
    ];
    const revision = (version, some) =>
      posting(repository, `same${version}`, some, { version, cover: 'Keep the place' });
    await app.call('importSources', {
      sources: [saveMailbox(revision(1, commits), revision(2, [['Start', { start: 's\n' }], ...commits]))],
    });
    await eventually(() => seriesRows(page).filter({ hasText: 'Keep the place' }).count()).toBe(2);
    await openSeries(page, 'Keep the place');
    await page.getByRole('button', { name: /^3 Use it/ }).click();
    await page.getByText('3/3', { exact: true }).waitFor();
    await press('<');
    await page.getByText('2/2', { exact: true }).waitFor();
    await page.getByRole('document', { name: 'Cover letter' }).and(page.locator(':focus')).waitFor();
  });

  test('of a patch of 50,000 lines, only those in sight are drawn', async () => {
    const table = Array.from({ length: 50_000 }, (_, index) => `int entry_${index + 1};\n`).join('');
    await app.call('importSources', {
      sources: [
        saveMailbox(posting(repository, 'table', [['Add a table', { 'table.c': table, 'z.txt': 'last\n' }]])),
      ],
    });
    await openSeries(page, 'Add a table');
    await line('entry_1;').waitFor();
    await press('f');
    await pick(page, 'z.txt');
    await line('last').waitFor();
    await press('Shift+Space');
    await line('entry_50000;').waitFor();
    expect(await page.locator('.diff-line').count()).toBeLessThan(300);
  });

  test('Find reaches a line that is not drawn', async () => {
    await press('ControlOrMeta+f');
    await page.getByLabel('Find in this series').and(page.locator('input')).fill('INT entry_2345');
    await page.getByText('1 of 11').waitFor();
    await press('Enter');
    const current = () =>
      page.evaluate(() =>
        [...CSS.highlights.get('current-match')].map((range) => {
          const { top } = range.getBoundingClientRect();
          return [
            String(range),
            range.endContainer.parentElement.closest('.diff-code').textContent,
            top > 0 && top < innerHeight,
          ];
        }),
      );
    await eventually(current).toEqual([['int entry_2345', 'int entry_23450;', true]]);
    await press('Escape');
  });

  test('switching to side by side keeps the place', async () => {
    const renamed = Array.from({ length: 400 }, (_, index) => `long cell_${index + 1};\n`).join('');
    await app.call('importSources', {
      sources: [saveMailbox(posting(repository, 'cells', [['Use cells', { 'slots.c': renamed }]]))],
    });
    await openSeries(page, 'Use cells');
    await press('ControlOrMeta+f');
    await page.keyboard.type('cell_200;');
    await line('cell_200;').waitFor();
    await press('Escape');
    await page.locator('.reader-place').getByText('slots.c').waitFor();
    await press('v');
    await line('cell_200;').and(page.locator('[data-side=new]')).waitFor();
    const { y } = await line('cell_200;').boundingBox();
    expect(y).toBeGreaterThan((await page.getByRole('document', { name: 'Cover letter' }).boundingBox()).y);
  });
});
