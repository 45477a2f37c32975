import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import type { Draft } from './draft';
import { storeObjects } from './pack';
import { Repository } from './repository';

/**
 * Lets git work on a draft without leaving anything in the user's repository: `work` gets a view of
 * it that holds these drafted commits too, and whose new objects go to a temporary folder.
 */
export async function withScratchObjects<Output>(
  draft: Draft,
  commits: readonly string[],
  work: (scratch: Repository) => Promise<Output>,
): Promise<Output> {
  const { layout, place } = draft.repository;
  const objectDir = await fs.mkdtemp(path.join(os.tmpdir(), 'applique-objects-'));
  const scratch = new Repository({ ...layout, objectDir }, { ...place.env, GIT_OBJECT_DIRECTORY: objectDir });
  try {
    await fs.mkdir(path.join(objectDir, 'info'));
    await fs.writeFile(path.join(objectDir, 'info', 'alternates'), `${layout.objectDir}\n`);
    await storeObjects(scratch, draft.madeFor(commits), 'packed');
    return await work(scratch);
  } finally {
    scratch.close();
    await fs.rm(objectDir, { recursive: true, force: true, maxRetries: 5 });
  }
}
