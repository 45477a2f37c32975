// `npm run bench [name...]` runs the *.bench.ts files here, each of which exports `run()`.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isolate } from '../support/environment';
import { projectRoot } from '../support/programs';
import { removeScratch, scratchFolder } from '../support/scratch';

const names = fs
  .readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.bench.ts'))
  .map((file) => file.replace('.bench.ts', ''));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : names;
const unknown = chosen.find((name) => !names.includes(name));
if (unknown) throw new Error(`There is no benchmark '${unknown}'. Choose from: ${names.join(', ')}.`);

process.env.APPLIQUE_DIST = path.join(projectRoot, 'dist');
console.log(`${os.availableParallelism()} × ${os.cpus()[0]?.model}, Node ${process.version}`);
for (const name of chosen) {
  console.log(`\n${name}`);
  isolate(scratchFolder());
  try {
    await (await import(`./${name}.bench.ts`)).run();
  } finally {
    removeScratch();
  }
}
