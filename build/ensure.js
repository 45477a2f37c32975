// Installs and builds, each only if its inputs are newer than its result. Runs on a bare clone.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');

function newest(name) {
  const stat = fs.statSync(path.join(root, name), { throwIfNoEntry: false });
  if (!stat) return 0;
  const children = stat.isDirectory() ? fs.readdirSync(path.join(root, name)) : [];
  return Math.max(stat.mtimeMs, ...children.map((child) => newest(path.join(name, child))));
}

function run(what, args) {
  console.error(`${what}…`);
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (newest('package-lock.json') > newest('node_modules/.package-lock.json')) {
  run('Installing dependencies', [process.env.npm_execpath, 'ci', '--include=dev']);
}
const inputs = ['shared', 'electron', 'renderer', 'build', 'package.json', 'package-lock.json'];
if (Math.max(...inputs.map(newest)) > newest('dist/.built')) run('Building', ['build/bundle.js']);
