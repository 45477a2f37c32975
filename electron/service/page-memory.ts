import fs from 'node:fs';
import path from 'node:path';
import type { Api } from '../../shared/api';

/** What the page under `serve` remembers. Only the page reads it, and it does without one that is damaged. */
export function pageMemoryHandlers(home: string): Pick<Api, 'getPageMemory' | 'savePageMemory'> {
  const file = path.join(home, 'browser.json');
  return {
    getPageMemory: () => fs.promises.readFile(file, 'utf8').catch(() => null),
    // Written in one go, so that the writes of two tabs cannot mix.
    savePageMemory: ({ json }) => Promise.resolve(fs.writeFileSync(file, json, { mode: 0o600 })),
  };
}
