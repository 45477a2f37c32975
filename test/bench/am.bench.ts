// `applique am` beside `git am`, whole process, taking turns on one checkout.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { generateHistory } from '../support/history';
import { appliqueBin, run as runProgram } from '../support/programs';
import { scratchFolder } from '../support/scratch';
import { median } from '../support/statistics';

const WORK = [
  { patches: 10, files: 8500, rounds: 9, speedUp: 0.5 },
  { patches: 500, files: 8500, rounds: 3, speedUp: 3, megabytes: 300 },
  { patches: 100, files: 88000, rounds: 3, speedUp: 5 },
];

/** A file for `node --require` that prints the process's peak memory, in KB, as it ends. */
function memoryProbe() {
  const file = path.join(scratchFolder(), 'probe.cjs');
  const report = "require('node:fs').writeSync(2, `\\n${process.resourceUsage().maxRSS}`)";
  fs.writeFileSync(file, `process.on('exit', () => ${report});`);
  return file;
}

async function timed({ repository, mbox, rewind }, program, args) {
  rewind();
  // Git reads again each file that is as young as the index.
  await sleep(1100);
  repository.git('update-index', '--refresh');
  const start = performance.now();
  const { code, stderr } = runProgram(program, [...args, 'am', mbox], { cwd: repository.root });
  const seconds = (performance.now() - start) / 1000;
  if (code !== 0) throw new Error(`${program} failed: ${stderr}`);
  if (repository.git('status', '--porcelain') !== '') throw new Error(`${program} left the checkout dirty.`);
  return { seconds, head: repository.head(), megabytes: Number(stderr.split('\n').at(-1)) / 1024 };
}

async function measure({ patches, files, rounds, speedUp, megabytes = Infinity }) {
  const history = generateHistory({ files, patches });
  const probe = memoryProbe();
  const theirs = [];
  const ours = [];
  for (let round = 0; round < rounds; round++) {
    theirs.push(await timed(history, 'git', []));
    ours.push(await timed(history, process.execPath, ['--require', probe, appliqueBin]));
  }
  if (new Set([...theirs, ...ours].map(({ head }) => head)).size > 1)
    throw new Error('The commit ids differ.');
  const [git, applique] = [theirs, ours].map((runs) => median(runs.map(({ seconds }) => seconds)));
  const peak = Math.max(...ours.map((one) => one.megabytes));
  return {
    work: `${patches} patches, ${files} files`,
    'KB a patch': Math.round(fs.statSync(history.mbox).size / patches / 1024),
    'git am, s': Number(git.toFixed(2)),
    'applique am, s': Number(applique.toFixed(2)),
    'speed-up': Number((git / applique).toFixed(2)),
    'peak MB': Math.round(peak),
    aim: `${speedUp}×${megabytes < Infinity ? `, ${megabytes} MB` : ''}`,
    met: git / applique >= speedUp && peak < megabytes,
  };
}

export async function run() {
  const rows = [];
  for (const work of WORK) rows.push(await measure(work));
  console.table(rows);
}
