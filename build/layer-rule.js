// The ESLint rule that keeps imports pointing one way. See docs/architecture.md.
import { isBuiltin } from 'node:module';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');
const adapters = ['electron/git', 'electron/mail', 'electron/store'];
const base = ['electron/platform', 'shared'];

/** For each layer, the others that it may import. */
const allowed = {
  'electron/main': ['electron/service', ...base],
  'electron/preload': ['shared'],
  'electron/cli': ['electron/service', ...base],
  'electron/service': [...adapters, ...base],
  ...Object.fromEntries(adapters.map((layer) => [layer, base])),
  'electron/platform': ['shared'],
  renderer: ['shared'],
  shared: [],
};

function layerOf(file) {
  const relative = path.relative(root, file).split(path.sep).join('/');
  return Object.keys(allowed).find((layer) => `${relative}/`.startsWith(`${layer}/`));
}

function objection(file, specifier) {
  const layer = layerOf(file);
  if (!layer) return 'This file belongs to no layer.';
  if (specifier.startsWith('.')) {
    const target = layerOf(path.resolve(path.dirname(file), specifier));
    if (target === layer || allowed[layer].includes(target)) return null;
    return `${layer} may not import ${target ?? specifier}.`;
  }
  if (specifier === 'electron' && layer !== 'electron/main' && layer !== 'electron/preload') {
    return 'Only electron/main and electron/preload may import Electron.';
  }
  if (isBuiltin(specifier) && !layer.startsWith('electron/'))
    return `${layer} may not import Node's modules.`;
  return null;
}

export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === 'string' && objection(context.filename, source.value);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
