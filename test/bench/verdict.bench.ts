// Verdicts and `--base auto` on a generated year of history, beside git doing the least that would tell.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openRepository } from '../../electron/git/repository';
import { withContext } from '../../electron/service/context';
import { judge, propose } from '../../electron/service/landing/proposal';
import { repositoryHandlers } from '../../electron/service/repositories/handlers';
import { readSources } from '../../electron/service/sync/read-sources';
import { generateDriftingList } from '../support/drifting-list';
import { scratchFolder } from '../support/scratch';
import { median } from '../support/statistics';

const FILES = 88_000;
const SERIES = 200;

const tally = (values) =>
  [...new Set(values)].map((one) => `${values.filter((value) => value === one).length} ${one}`).join(', ');

async function milliseconds(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** `git apply --check` against an index that is ready. It neither merges nor looks in history. */
function gitCheck({ repository }, commit) {
  const env = { GIT_INDEX_FILE: path.join(scratchFolder(), 'index') };
  repository.runGit(['read-tree', commit], { env });
  return ({ patches }) =>
    repository.runGit(['apply', '--cached', '--check'], {
      env,
      input: patches.map(({ patch }) => patch).join(''),
    });
}

function row(work, ours, gits, aim) {
  return {
    work,
    'applique, ms': Math.round(ours),
    'git apply --check, ms': Math.round(gits),
    ratio: Number((gits / ours).toFixed(2)),
    'aim, ms': aim,
    met: ours <= aim,
  };
}

async function oneVerdict(list, repository, prepared) {
  const index = list.series.findIndex(({ kind, length }) => kind === 'plain' && length === 10);
  const { base } = list.series[index];
  const check = gitCheck(list, base);
  const [ours, gits] = [[], []];
  for (let round = 0; round < 11; round++) {
    ours.push(await milliseconds(() => judge(repository, base, prepared[index])));
    gits.push(await milliseconds(() => check(prepared[index])));
  }
  if ((await judge(repository, base, prepared[index])) !== 'applies')
    throw new Error('It should apply on its base.');
  return row('10 patches that apply, warm', median(ours), median(gits), 50);
}

/** From tying the list to the repository until the store has every verdict. */
async function allVerdicts(list, context, prepared) {
  const waiting = new Set(list.series.map(({ id }) => id));
  context.listen(
    (event) => event.type === 'verdicts-changed' && event.seriesIds.forEach((id) => waiting.delete(id)),
  );
  const ours = await milliseconds(async () => {
    await repositoryHandlers(context).addRepository({ path: list.repository.root, listId: null });
    while (waiting.size > 0) await sleep(10);
  });
  const rows = await Promise.all(list.series.map(({ id }) => context.store.read.seriesRow(id)));
  console.log(`Verdicts, 3 to 12 months after posting: ${tally(rows.map(({ verdict }) => verdict))}`);
  const check = gitCheck(list, 'main');
  return row(`${SERIES} series, cold`, ours, await milliseconds(() => prepared.forEach(check)), 5000);
}

async function findBases(list, repository, prepared) {
  const found = [];
  for (const series of prepared) {
    const start = performance.now();
    const { base, plan } = await propose(repository, {
      branch: 'main',
      series,
      options: { base: 'auto', newBranch: 'topic' },
    });
    const lands = !plan.stop && plan.steps.every(({ outcome }) => outcome !== 'applied');
    found.push({ by: lands ? base.foundBy : 'failed', time: performance.now() - start });
  }
  for (const kind of new Set(list.series.map((one) => one.kind)))
    console.log(
      `--base auto, ${kind}: ${tally(found.filter((_, index) => list.series[index].kind === kind).map(({ by }) => by))}`,
    );
  const share = (100 * found.filter(({ by }) => by !== 'failed').length) / found.length;
  console.log(
    `--base auto lands ${share.toFixed(1)}% (aim: 90%), in a median of ${Math.round(median(found.map(({ time }) => time)))} ms`,
  );
}

export async function run() {
  const list = generateDriftingList({ files: FILES, count: SERIES });
  const repository = await openRepository(list.repository.root);
  console.log(
    `Generated: ${FILES} files, ${list.repository.git('rev-list', '--count', 'main')} commits, ${SERIES} series`,
  );
  await withContext({ home: scratchFolder() }, async (context) => {
    await readSources(context, [list.mbox]);
    const prepared = await Promise.all(list.series.map(({ id }) => context.store.read.prepareSeries(id, {})));
    console.table([await oneVerdict(list, repository, prepared), await allVerdicts(list, context, prepared)]);
    await findBases(list, repository, prepared);
  });
  repository.close();
}
