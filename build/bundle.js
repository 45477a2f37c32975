// Builds dist/. The targets are those of the oldest Electron that the tests run on.
import { build } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { licenceNotices } from './notices.js';
import { precompile, preloadChunks, sharedBuiltins } from './quick-start.js';

const root = path.resolve(import.meta.dirname, '..');
const dist = path.join(root, 'dist');
const { version, dependencies } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

function entriesIn(folder, prefix) {
  return fs
    .readdirSync(path.join(root, folder))
    .map((file) => [`${prefix}-${path.parse(file).name}`, `./${folder}/${file}`]);
}

/** Each command, imapflow and mailparser is a bundle of its own, so that a start does not even parse what it will not use. */
const separateBundles = {
  name: 'separate-bundles',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/commands\// }, ({ path: specifier, kind }) =>
      kind === 'dynamic-import'
        ? { path: `./command-${path.basename(specifier)}.cjs`, external: true }
        : null,
    );
    bundler.onResolve({ filter: /^(?:imapflow|mailparser)$/ }, ({ path: library, kind }) =>
      kind === 'dynamic-import' ? { path: `./${library}.cjs`, external: true } : null,
    );
  },
};

const common = { absWorkingDir: root, bundle: true, metafile: true, logLevel: 'warning' };

const node = {
  ...common,
  entryPoints: Object.fromEntries([
    ['applique', './electron/cli/main.ts'],
    ['main', './electron/main/main.ts'],
    ['imapflow', 'imapflow'],
    ['mailparser', 'mailparser'],
    ['preload', './electron/preload/preload.ts'],
    ...entriesIn('electron/cli/commands', 'command'),
    ...entriesIn('electron/service/workers', 'worker'),
  ]),
  outdir: dist,
  outExtension: { '.js': '.cjs' },
  platform: 'node',
  format: 'cjs',
  target: 'node18.15',
  supported: { 'dynamic-import': false },
  // package.json's `dependencies` are loaded at run time; every other library is bundled.
  external: ['electron', ...Object.keys(dependencies)],
  // imapflow's logger needs a newer Node than Electron 25 has, and we never switch it on.
  alias: { pino: './build/silent-logger.cjs' },
  define: { APPLIQUE_VERSION: JSON.stringify(version) },
  plugins: [separateBundles, sharedBuiltins],
};

const renderer = {
  ...common,
  entryPoints: Object.fromEntries([
    ['app', './renderer/main.tsx'],
    ['index', './renderer/index.html'],
    ['icon', './build/icon.svg'],
  ]),
  outdir: path.join(dist, 'renderer'),
  format: 'esm',
  splitting: true,
  target: 'chrome114',
  minify: true,
  loader: { '.html': 'copy', '.woff2': 'file', '.svg': 'copy' },
  define: { 'process.env.NODE_ENV': '"production"' },
};

fs.rmSync(dist, { recursive: true, force: true });
const results = await Promise.all([build(node), build(renderer)]);
const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
fs.writeFileSync(path.join(dist, 'THIRD-PARTY-LICENCES.txt'), licenceNotices(root, inputs));
fs.cpSync(path.join(root, 'electron/service/demo/assets'), path.join(dist, 'demo'), { recursive: true });
fs.copyFileSync(path.join(root, 'build/icon.png'), path.join(dist, 'icon.png'));
preloadChunks(path.join(dist, 'renderer', 'index.html'), results[1].metafile);
precompile(path.join(dist, 'command-am.cjs'));
fs.chmodSync(path.join(dist, 'applique.cjs'), 0o755);
fs.writeFileSync(path.join(dist, '.built'), '');
