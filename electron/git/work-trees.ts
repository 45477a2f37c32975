import fs from 'node:fs';
import path from 'node:path';
import { toText } from '../../shared/utf8';
import { readHead } from './refs';
import { BY_FOLDER, findRepository, type Repository } from './repository';

export type Operation = 'merge' | 'rebase' | 'am' | 'cherry-pick' | 'revert';

/** The first that is in a git folder tells what is under way there. */
const SIGNS: [string, Operation][] = [
  ['rebase-apply/applying', 'am'],
  ['rebase-apply', 'rebase'],
  ['rebase-merge', 'rebase'],
  ['MERGE_HEAD', 'merge'],
  ['CHERRY_PICK_HEAD', 'cherry-pick'],
  ['REVERT_HEAD', 'revert'],
  ['sequencer', 'cherry-pick'],
];

export function operationInProgress({ layout }: Repository): Operation | null {
  return SIGNS.find(([sign]) => fs.existsSync(path.join(layout.gitDir, sign)))?.[1] ?? null;
}

/** A rebase detaches HEAD, so its branch looks free, but the rebase will overwrite it at the end. */
export function isBeingRebased({ layout: { commonDir } }: Repository, ref: string): boolean {
  const linked = path.join(commonDir, 'worktrees');
  const names = fs.existsSync(linked) ? fs.readdirSync(linked) : [];
  return [commonDir, ...names.map((name) => path.join(linked, name))]
    .flatMap((gitDir) =>
      ['rebase-merge', 'rebase-apply'].map((state) => path.join(gitDir, state, 'head-name')),
    )
    .some((file) => fs.existsSync(file) && fs.readFileSync(file, 'utf8').trim() === ref);
}

/** The work tree that has this ref checked out, if any does. HEAD stands for our own. */
export async function findCheckout(repository: Repository, ref: string): Promise<Repository | null> {
  if (ref === 'HEAD' || (await readHead(repository)).ref === ref) {
    if (repository.layout.workTree !== null) return repository;
    if (ref === 'HEAD') return null;
  }
  const listing = toText(await repository.ask(['worktree', 'list', '--porcelain', '-z']));
  const fields = listing
    .split('\0\0')
    .map((entry) => entry.split('\0'))
    .find((entry) => entry.includes(`branch ${ref}`));
  const folder = fields?.[0]?.slice('worktree '.length);
  const other = folder === undefined ? null : await findRepository(folder, BY_FOLDER);
  // A work tree that was deleted by hand stays listed, and its folder may be something else by now.
  return other?.layout.workTree && other.layout.commonDir === repository.layout.commonDir ? other : null;
}
