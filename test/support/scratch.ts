import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const folders = [];

/** A new, empty folder that goes away when the test file ends. */
export function scratchFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'applique-test-')));
  folders.push(folder);
  return folder;
}

export function removeScratch() {
  for (const folder of folders.splice(0)) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
