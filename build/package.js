// Packages the built app for this platform into out/. With --installers, also makes those;
// further arguments go to electron-builder.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');
const installed = (...names) => path.join(root, 'node_modules', ...names);
const target = `${process.platform}-${process.arch}`;

function runNode(args, env = {}) {
  execFileSync(process.execPath, args, { cwd: root, stdio: 'inherit', env: { ...process.env, ...env } });
}

/** Forge takes a runtime that is not downloaded only as a zip, named for the version that it expects. */
function zipRuntime(runtime) {
  const { version } = JSON.parse(fs.readFileSync(installed('electron', 'package.json'), 'utf8'));
  const folder = path.join(root, '.cache', 'electron-zip');
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  execFileSync('zip', ['-qry0', path.join(folder, `electron-v${version}-${target}.zip`), '.'], {
    cwd: runtime,
  });
  return folder;
}

function runForge() {
  const runtime = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const forge = [installed('@electron-forge', 'cli', 'dist', 'electron-forge-package.js')];
  // Forge needs a newer Node than the rest of the project, and npm can bring one.
  const newerNode = [process.env.npm_execpath, 'exec', '--yes', '--package=node@22', '--', 'node'];
  const [major, minor] = process.versions.node.split('.').map(Number);
  const recent = major > 22 || (major === 22 && minor >= 13);
  runNode(
    recent ? forge : [...newerNode, ...forge],
    runtime && { APPLIQUE_ELECTRON_ZIP_DIR: zipRuntime(runtime) },
  );
}

runForge();
const [mode, ...rest] = process.argv.slice(2);
if (mode === '--installers') {
  const app = path.join('out', `Applique-${target}`, process.platform === 'darwin' ? 'Applique.app' : '');
  runNode([
    installed('electron-builder', 'cli.js'),
    '--config',
    'build/electron-builder.yml',
    '--prepackaged',
    app,
    ...rest,
  ]);
}
