// From starting Electron to the first series on screen, beside an Electron that shows one line of text.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { withContext } from '../../electron/service/context';
import { electronBinary, haveElectron, rootFlags, startDisplay } from '../support/app';
import { fillStore, listMail } from '../support/list-mail';
import { projectRoot } from '../support/programs';
import { scratchFolder } from '../support/scratch';
import { median } from '../support/statistics';

const MAILS = 35_000;
const ROUNDS = 9;

/** Prints the time of the first frame that holds a row. A debugger would slow the start, so none is attached. */
const PROBE = `
const { app, BrowserWindow } = require('electron');
const SHOWN = \`new Promise((shown) => {
  const look = () => document.querySelector('[role=option]') ? setTimeout(() => shown(Date.now())) : requestAnimationFrame(look);
  requestAnimationFrame(look);
})\`;
app.on('web-contents-created', (_, contents) =>
  contents.once('dom-ready', async () => {
    console.log(await contents.executeJavaScript(SHOWN));
    app.quit();
  }),
);`;

const PROGRAMS = {
  ours: `require(${JSON.stringify(path.join(projectRoot, 'dist', 'main.cjs'))});`,
  bare: `app.whenReady().then(() => new BrowserWindow().loadURL('data:text/html,<p role=option>Hello'));`,
};

function secondsUntilShown(program, env) {
  const file = path.join(scratchFolder(), 'launch.cjs');
  fs.writeFileSync(file, PROBE + program);
  const startedAt = Date.now();
  const options = { env, stdio: ['ignore', 'pipe', 'ignore'], timeout: 60_000, killSignal: 'SIGKILL' };
  return (
    (Number(execFileSync(electronBinary, [file, ...rootFlags, '--disable-gpu'], options)) - startedAt) / 1000
  );
}

export async function run() {
  if (!haveElectron()) return;
  const home = scratchFolder();
  await withContext({ home }, (context) => fillStore(context, listMail(MAILS), MAILS));
  const display = await startDisplay();
  const env = { ...process.env, ...display.env, APPLIQUE_HOME: home };
  const [ours, bare] = [[], []];
  try {
    for (let round = 0; round < ROUNDS; round++) {
      ours.push(secondsUntilShown(PROGRAMS.ours, env));
      bare.push(secondsUntilShown(PROGRAMS.bare, env));
    }
  } finally {
    await display.stop();
  }
  const [seconds, least] = [median(ours), median(bare)];
  console.table([
    {
      mails: MAILS,
      'applique, s': seconds,
      'slowest, s': Math.max(...ours),
      'bare Electron, s': least,
      ratio: Number((seconds / least).toFixed(2)),
      'aim, s': 1.5,
      met: seconds <= 1.5,
    },
  ]);
}
