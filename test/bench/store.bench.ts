// The store at the size of a large list. APPLIQUE_BENCH_MAILS sets the count (350,000, which needs about
// 5 GB of disk), and APPLIQUE_BENCH_BULK under 1 shortens the diffs and quotes, which are not indexed.
import fs from 'node:fs';
import path from 'node:path';
import { withContext } from '../../electron/service/context';
import { inboxHandlers } from '../../electron/service/inbox/handlers';
import { addMails } from '../../electron/service/inbox/ingest';
import { haveElectron, launchApp } from '../support/app';
import { Dovecot, haveDovecot } from '../support/dovecot';
import { fillStore, listMail, listWord, origin } from '../support/list-mail';
import { scratchFolder } from '../support/scratch';
import { longestBlock, SCROLL_SPEEDS, scrollFrames, syncInWindow } from '../support/window-timing';

const MAILS = Number(process.env.APPLIQUE_BENCH_MAILS ?? 350_000);
const BULK = Number(process.env.APPLIQUE_BENCH_BULK ?? 1);
const ROUNDS = 9;
const AIM_MS = 100;

async function fill(context, mails) {
  const start = performance.now();
  const bytes = await fillStore(context, mails, MAILS);
  const { user, system } = process.cpuUsage();
  const seconds = (milliseconds) => `${(milliseconds / 1000).toFixed(1)} s`;
  console.log(
    `${MAILS} mails, ${Math.round(bytes / 2 ** 20)} MB, made and stored in ${seconds(performance.now() - start)}`,
    `(CPU ${seconds((user + system) / 1000)}, peak ${process.resourceUsage().maxRSS >> 10} MB)`,
  );
}

async function timed(work, job) {
  const times = [];
  let found;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    found = await job(round);
    times.push(Math.round(performance.now() - start));
  }
  times.sort((a, b) => a - b);
  const median = times[ROUNDS >> 1];
  return {
    work,
    found,
    'best ms': times[0],
    'median ms': median,
    'worst ms': times.at(-1),
    met: median <= AIM_MS,
  };
}

async function measure(context, mails) {
  const inbox = inboxHandlers(context);
  const list = (query, offset = 0, listId = null) => inbox.listSeries({ listId, query, offset, limit: 100 });
  const { total } = await list('');
  const { rows } = await list('has:cover has:replies', total >> 3);
  const longest = rows.sort((a, b) => b.patchCount + b.replyCount - a.patchCount - a.replyCount);
  const queries = [
    listWord(0),
    `${listWord(1)} ${listWord(30)}`,
    listWord(9000),
    listWord(3).slice(0, 3),
    `"${listWord(0)} ${listWord(1)}"`,
    `from:${listWord(2)} has:reviewed-by`,
    `path:src/${listWord(1)} -is:superseded`,
  ];
  const jobs = {
    overview: async () => (await inbox.getOverview({ listId: null })).mailCount,
    'overview of a list': async () =>
      (await inbox.getOverview({ listId: 'list.lists.example.org' })).mailCount,
    'first page': async () => (await list('')).total,
    'deep page of a view in a list': async () =>
      (await list('is:new -is:superseded -is:applied', total >> 2, 'list.lists.example.org')).total,
    ...Object.fromEntries(queries.map((query) => [`search ${query}`, async () => (await list(query)).total])),
    'open a long series': async (round) => {
      const { patches, replies } = await inbox.getSeries({ seriesId: longest[round % longest.length].id });
      return patches.length + replies.length;
    },
    'one new mail': async () => (await addMails(context, origin, [{ raw: mails.next().value }])).added,
  };
  const results = [];
  for (const [work, job] of Object.entries(jobs)) results.push(await timed(work, job));
  console.table(results);
}

const NEW_MAILS = 5000;

async function searchAndOpen(page) {
  for (let rank = 0; rank < ROUNDS; rank++) {
    await page.getByRole('searchbox').fill(listWord(rank));
    await page.waitForTimeout(300);
    await page.getByRole('option').first().click();
    await page.getByRole('document', { name: 'Cover letter, patches and replies' }).waitFor();
  }
}

async function measureWindow(home, mails) {
  const dovecot = await Dovecot.start();
  const app = await launchApp({ home });
  try {
    dovecot.load('bench', mails);
    const { page } = app;
    await page.getByRole('option').first().waitFor();
    const rows = [];
    const during = async (work, job) => {
      let figures;
      const block = await longestBlock(app, async () => (figures = await job()));
      rows.push({
        'in the window': work,
        ...figures,
        'longest block, ms': Math.round(block),
        met: block < 50,
      });
    };
    for (const [how, step] of Object.entries(SCROLL_SPEEDS))
      await during(`frames of the list, scrolled ${how}`, () => scrollFrames(page, '.series-list', step));
    await during('searching and opening', () => searchAndOpen(page));
    await during(`syncing ${NEW_MAILS} more mails`, () => syncInWindow(app, dovecot, 'bench'));
    console.table(rows);
  } finally {
    await app.close();
    await dovecot.stop();
  }
}

export async function run() {
  const mails = listMail(MAILS + ROUNDS + NEW_MAILS, { bulk: BULK });
  const home = scratchFolder();
  await withContext({ home }, async (context) => {
    await fill(context, mails);
    await measure(context, mails);
  });
  console.log(`The store is ${Math.round(fs.statSync(path.join(home, 'store.sqlite')).size / 2 ** 20)} MB.`);
  if (haveElectron() && haveDovecot()) await measureWindow(home, mails);
}
