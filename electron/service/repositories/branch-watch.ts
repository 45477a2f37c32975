import fs from 'node:fs/promises';
import path from 'node:path';
import { BY_FOLDER, findRepository, type Layout } from '../../git/repository';
import type { StoredRepository } from '../../store/repositories';

const INTERVAL_MS = 1000;

/** Changes whenever the branch, the list of branches or the checked-out one may have. Costs no process. */
async function stampOf({ commonDir, gitDir }: Layout, branch: string): Promise<string> {
  const shared = [`refs/heads/${branch}`, 'refs/heads', 'packed-refs', 'reftable/tables.list'];
  const files = [...shared.map((name) => path.join(commonDir, name)), path.join(gitDir, 'HEAD')];
  const stats = await Promise.all(files.map((file) => fs.stat(file).catch(() => null)));
  return stats.map((one) => one && `${one.ino}:${one.mtimeMs}`).join();
}

/**
 * Calls `onMove` soon after a target branch moves, whoever moved it. It polls, since git replaces these
 * files instead of writing them, and file watching misses that on network disks. Returns the function that stops it.
 */
export function watchBranches(
  repositories: () => Promise<StoredRepository[]>,
  onMove: () => void,
): () => void {
  const layouts = new Map<string, Layout>();
  const stamps = new Map<string, string>();
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;

  async function hasMoved({ path: folder, branch }: StoredRepository): Promise<boolean> {
    const layout = layouts.get(folder) ?? (await findRepository(folder, BY_FOLDER))?.layout;
    if (layout) layouts.set(folder, layout);
    const stamp = layout ? await stampOf(layout, branch) : '';
    const moved = stamps.get(folder) !== stamp;
    stamps.set(folder, stamp);
    return moved;
  }

  async function look(): Promise<void> {
    const all = await repositories().catch(() => []);
    const moved = await Promise.all(all.map((one) => hasMoved(one).catch(() => false)));
    if (stopped) return;
    if (moved.includes(true)) onMove();
    timer = setTimeout(() => void look(), INTERVAL_MS).unref();
  }

  void look();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
