// Scrolling through a patch of 50,000 lines, beside the same lines as plain text in the same window.
import { haveElectron, launchApp } from '../support/app';
import { randomNumbers, sourceLines } from '../support/history';
import { TestRepository } from '../support/repository';
import { posting, saveMailbox } from '../support/window-mail';
import { SCROLL_SPEEDS, scrollFrames } from '../support/window-timing';

const LINES = 50_000;

/** Two lines in three are changed. */
function largePatch() {
  const lines = sourceLines(randomNumbers(1), LINES * 0.6);
  const edited = lines.map((line, index) => (index % 9 < 6 ? `${line.replace(/_\w+/, '_slot')} ` : line));
  const repository = TestRepository.create({ 'table.c': `${lines.join('\n')}\n` });
  return posting(repository, 'table', [['Rename the slots', { 'table.c': `${edited.join('\n')}\n` }]]);
}

async function measure(page, what, selector) {
  const rows = [];
  for (const [how, step] of Object.entries(SCROLL_SPEEDS))
    rows.push({ scrolling: `${what} ${how}`, ...(await scrollFrames(page, selector, step)) });
  return rows;
}

export async function run() {
  if (!haveElectron()) return;
  const mail = largePatch();
  const app = await launchApp({ args: [saveMailbox(mail)] });
  try {
    const { page } = app;
    await page.getByRole('option').first().click();
    await page.locator('.diff-line .syntax-keyword').first().waitFor();
    const ours = await measure(page, 'the patch', '.reader-scroll');
    await page.locator('.reader-scroll').evaluate((reader, text) => {
      const plain = Object.assign(document.createElement('pre'), { className: 'reader-scroll code' });
      plain.textContent = text;
      reader.replaceWith(plain);
    }, mail);
    console.log(`${mail.split('\n').length} lines. A frame takes 17 ms at best.`);
    console.table([...ours, ...(await measure(page, 'plain text', '.reader-scroll'))]);
  } finally {
    await app.close();
  }
}
