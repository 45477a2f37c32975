// The licences of the libraries that are bundled into dist/, which must travel with it.
import fs from 'node:fs';
import path from 'node:path';

/** `inputs` are the bundled files, as esbuild names them. */
export function licenceNotices(root, inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  return [...folders]
    .sort()
    .map((name) => {
      const folder = path.resolve(root, name);
      const manifest = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
      const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
      const text = file ? fs.readFileSync(path.join(folder, file), 'utf8') : manifest.license;
      return `${manifest.name} ${manifest.version}\n\n${text}`;
    })
    .join(`\n${'-'.repeat(72)}\n\n`);
}
