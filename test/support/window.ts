// Working the window as a user does.
import axe from 'axe-core';
import { expect } from 'vitest';

/** Like `expect`, but waits for the window to get there. */
export const eventually = (read) => expect.poll(read, { timeout: 20_000 });

export const seriesRows = (page) => page.getByRole('listbox', { name: 'Series' }).getByRole('option');

export const button = (within, name) => within.getByRole('button', { name, exact: true });

export async function openSeries(page, subject) {
  await seriesRows(page).filter({ hasText: subject }).first().click();
  await page.getByRole('heading', { name: subject, level: 2 }).waitFor();
}

/** Types into the open picker, and takes its first match. */
export async function pick(page, text, shown = text) {
  await page.getByRole('dialog').getByRole('combobox').waitFor();
  await page.keyboard.type(text);
  await page.getByRole('dialog').getByRole('option', { selected: true }).filter({ hasText: shown }).waitFor();
  await page.keyboard.press('Enter');
}

export async function runCommand(page, title) {
  await page.keyboard.press('ControlOrMeta+k');
  await pick(page, title);
}

export async function dialogsClosed(page) {
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

/** No serious or critical finding by axe in the open dialog, or else `within`, light or dark. */
export async function expectAccessible(page, within = 'html') {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  for (const [colorScheme, runOnly] of [
    ['dark', ['color-contrast']],
    ['light', undefined],
  ]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(
      ([selector, options]) => window.axe.run(document.querySelector('[role=dialog]') ?? selector, options),
      // Preloading serves only the rules on audio and on locked orientation, and takes almost half the time.
      [within, { runOnly, resultTypes: ['violations'], preload: false }],
    );
    const findings = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}, ${colorScheme}: ${node.html} ${node.failureSummary}`),
      );
    expect(findings).toEqual([]);
  }
}
