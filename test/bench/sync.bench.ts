// `applique sync`, whole process, and the same sync in the window, beside a bare imapflow fetch of the same bytes from a local Dovecot.
// APPLIQUE_BENCH_SYNC_MAILS sets the count.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { haveElectron, launchApp } from '../support/app';
import { Dovecot, haveDovecot } from '../support/dovecot';
import { listMail } from '../support/list-mail';
import { appliqueBin } from '../support/programs';
import { scratchFolder } from '../support/scratch';
import { longestBlock, syncInWindow } from '../support/window-timing';

const MAILS = Number(process.env.APPLIQUE_BENCH_SYNC_MAILS ?? 35_000);

/** Loaded into the command. */
const PROBE = `
process.on('exit', () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const figures = { megabytes: maxRSS / 1024, cpu: (userCPUTime + systemCPUTime) / 1e6 };
  require('node:fs').writeSync(2, JSON.stringify(figures));
});`;

const secondsSince = (start) => (performance.now() - start) / 1000;

async function bareFetch(dovecot) {
  const start = performance.now();
  let bytes = 0;
  await dovecot.asUser('bench', async (client) => {
    for await (const { source } of client.fetch('1:*', { source: true })) bytes += source.length;
  });
  return { seconds: secondsSince(start), bytes };
}

async function sync(dovecot, home, added) {
  const probe = path.join(scratchFolder(), 'probe.cjs');
  fs.writeFileSync(probe, PROBE);
  const start = performance.now();
  const child = spawn(process.execPath, ['--require', probe, appliqueBin, 'sync', dovecot.url('bench')], {
    env: { ...process.env, APPLIQUE_HOME: home, APPLIQUE_IMAP_PASSWORD: dovecot.password },
  });
  const [said, figures] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  if (!said.startsWith(`${added} new mail`)) throw new Error(`The sync went wrong: ${said}${figures}`);
  return { seconds: secondsSince(start), ...JSON.parse(figures) };
}

async function inWindow(dovecot) {
  const app = await launchApp();
  try {
    await app.page.getByRole('button', { name: 'Try the demo' }).waitFor();
    const start = performance.now();
    const firstRow = app.page.waitForFunction(() => document.querySelector('[role=option]'));
    const [blockMs, firstSeries] = await Promise.all([
      longestBlock(app, () => syncInWindow(app, dovecot, 'bench')),
      firstRow.then(() => secondsSince(start)),
    ]);
    const seconds = secondsSince(start);
    const megabytes = await app.electron.evaluate(() => process.resourceUsage().maxRSS / 1024);
    return { seconds, megabytes, firstSeries, blockMs };
  } finally {
    await app.close();
  }
}

async function measure(dovecot) {
  dovecot.load('bench', listMail(MAILS));
  // Dovecot indexes the folder during the first fetch, so the best of three counts.
  const fetches = [await bareFetch(dovecot), await bareFetch(dovecot), await bareFetch(dovecot)];
  const bare = Math.min(...fetches.map(({ seconds }) => seconds));
  const home = scratchFolder();
  const first = await sync(dovecot, home, MAILS);
  const idle = await sync(dovecot, home, 0);
  const window = await inWindow(dovecot);
  dovecot.settings = 'imap_capability = IMAP4rev1';
  await dovecot.restart();
  const plainIdle = await sync(dovecot, home, 0);

  console.log(
    `${MAILS} mails, ${Math.round(fetches[0].bytes / 1e6)} MB. Bare fetch ${bare.toFixed(2)} s;`,
    `first sync ${first.seconds.toFixed(2)} s (CPU ${first.cpu.toFixed(1)} s); nothing new ${idle.seconds.toFixed(2)} s.`,
  );
  const rows = [
    ['first sync ÷ bare fetch', first.seconds / bare, 10],
    ['peak MB', first.megabytes, 600],
    ['in the window: first sync ÷ bare fetch', window.seconds / bare, 10],
    ['in the window: peak MB of the main process', window.megabytes, 600],
    ['in the window: first series on screen, s', window.firstSeries, 2],
    ['in the window: longest block of the main thread, ms', window.blockMs, 50],
    ['nothing new ÷ bare fetch', idle.seconds / bare, 0.5],
    ['the same without extensions', plainIdle.seconds / bare, 0.5],
  ];
  console.table(
    rows.map(([figure, value, aim]) => ({ figure, value: Number(value.toFixed(2)), aim, met: value < aim })),
  );
}

export async function run() {
  if (!haveDovecot() || !haveElectron()) return;
  const dovecot = await Dovecot.start();
  try {
    await measure(dovecot);
  } finally {
    await dovecot.stop();
  }
}
