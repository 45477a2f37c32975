// `applique format-patch` beside `git format-patch`, whole process, taking turns in one repository.
import fs from 'node:fs';
import path from 'node:path';
import { generateHistory } from '../support/history';
import { runApplique, runGit } from '../support/programs';
import { scratchFolder } from '../support/scratch';
import { median } from '../support/statistics';

const COMMITS = 500;
const ROUNDS = 9;
const AIM = 2;

function timed(runner, { root }, args) {
  const folder = scratchFolder();
  const where = args.includes('--stdout') ? [] : ['-q', '-o', folder];
  const start = performance.now();
  const { code, stdout, stderr } = runner(['format-patch', ...where, ...args], { cwd: root });
  const seconds = (performance.now() - start) / 1000;
  if (code !== 0) throw new Error(stderr);
  const files = fs
    .readdirSync(folder)
    .map((name) => name + fs.readFileSync(path.join(folder, name), 'latin1'));
  return { seconds, output: stdout + files.join('') };
}

function measure(repository, base, options) {
  const rounds = Array.from({ length: ROUNDS }, () =>
    [runGit, runApplique].map((runner) => timed(runner, repository, [...options, base])),
  );
  if (new Set(rounds.flat().map(({ output }) => output)).size > 1) throw new Error('The mails differ.');
  const [git, applique] = [0, 1].map((side) => median(rounds.map((round) => round[side].seconds)));
  return {
    work: `${COMMITS} commits ${options.join(' ') || 'to files'}`,
    'git, s': Number(git.toFixed(3)),
    'applique, s': Number(applique.toFixed(3)),
    "of git's time": Number((applique / git).toFixed(2)),
    aim: `${AIM}×`,
    met: applique <= AIM * git,
  };
}

export function run() {
  const { author, base } = generateHistory({ files: 8500, patches: COMMITS });
  console.table(
    [[], ['--stdout'], ['--stdout', '--cover-letter']].map((options) => measure(author, base, options)),
  );
}
