// What the build does for a quick start. A short series takes git less time than Node needs to load a program.
import fs from 'node:fs';
import path from 'node:path';
import v8 from 'node:v8';
import vm from 'node:vm';

/** Left to itself, esbuild copies all of `fs` for each file that imports it. */
export const sharedBuiltins = {
  name: 'shared-builtins',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:(fs|os|path)$/ }, ({ path: name, kind, namespace }) =>
      kind === 'import-statement' && namespace === 'file' ? { path: name, namespace: 'builtin' } : null,
    );
    bundler.onLoad({ filter: /./, namespace: 'builtin' }, ({ path: name }) => ({
      contents: `export * from '${name}'; export default require('${name}');`,
    }));
  },
};

const loader = (name) => `const fs = require('node:fs');
const filename = require('node:path').join(__dirname, '${name}.js');
const cachedData = fs.readFileSync(filename + '.cache');
const script = new (require('node:vm').Script)(fs.readFileSync(filename, 'utf8'), { filename, cachedData });
script.runInThisContext()(module, exports, require, __dirname);
`;

/** Puts a loader with compiled code in place of a bundle. Any other version of V8 turns that down and reads the source. */
export function precompile(bundle) {
  const { dir, name } = path.parse(bundle);
  const source = `(function (module, exports, require, __dirname) {${fs.readFileSync(bundle, 'utf8')}\n})`;
  v8.setFlagsFromString('--no-lazy');
  const script = new vm.Script(source);
  // The cache records V8's flags, and is only accepted under the same.
  v8.setFlagsFromString('--lazy');
  fs.writeFileSync(path.join(dir, `${name}.js`), source);
  fs.writeFileSync(path.join(dir, `${name}.js.cache`), script.createCachedData());
  fs.writeFileSync(bundle, loader(name));
}

/** Without this, the page asks for the chunks that its script imports only once it has parsed that script. */
export function preloadChunks(page, { outputs }) {
  const { imports } = Object.values(outputs).find(({ entryPoint }) => entryPoint === 'renderer/main.tsx');
  const links = imports
    .filter(({ kind }) => kind === 'import-statement')
    .map((chunk) => `<link rel="modulepreload" href="${path.basename(chunk.path)}" />`);
  fs.writeFileSync(page, fs.readFileSync(page, 'utf8').replace('</head>', `${links.join('')}</head>`));
}
