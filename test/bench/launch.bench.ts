// From starting Electron to the first series on screen, beside an Electron that shows one line of text.
import fs from 'node:fs';
import path from 'node:path';
import { withContext } from '../../electron/service/context';
import { haveElectron, launchApp } from '../support/app';
import { fillStore, listMail } from '../support/list-mail';
import { scratchFolder } from '../support/scratch';
import { median } from '../support/statistics';

const MAILS = 35_000;
const ROUNDS = 5;

/** The time that Playwright takes to attach is in both figures. */
async function secondsUntilShown(options) {
  const app = await launchApp(options);
  try {
    const shown = await app.page.waitForFunction(() => document.querySelector('[role=option]') && Date.now());
    const shownAt = await shown.jsonValue();
    return (shownAt - app.startedAt) / 1000;
  } finally {
    await app.close();
  }
}

function bareApp() {
  const file = path.join(scratchFolder(), 'bare.cjs');
  fs.writeFileSync(
    file,
    `const { app, BrowserWindow } = require('electron');
     app.whenReady().then(() => new BrowserWindow().loadURL('data:text/html,<p role=option>Hello'));`,
  );
  return file;
}

export async function run() {
  if (!haveElectron()) return;
  const home = scratchFolder();
  await withContext({ home }, (context) => fillStore(context, listMail(MAILS), MAILS));
  const [ours, bare] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await secondsUntilShown({ home }));
    bare.push(await secondsUntilShown({ program: bareApp() }));
  }
  const [seconds, least] = [median(ours), median(bare)];
  console.table([
    {
      mails: MAILS,
      'applique, s': seconds,
      'bare Electron, s': least,
      ratio: Number((seconds / least).toFixed(2)),
      'aim, s': 1.5,
      met: seconds <= 1.5,
    },
  ]);
}
