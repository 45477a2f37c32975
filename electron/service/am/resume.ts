// The ways out of a stop.
import fs from 'node:fs';
import path from 'node:path';
import { runAttached, showInPager, wantsPager } from '../../git/attached';
import { firstLine } from '../../git/commit';

import { Draft } from '../../git/draft';
import { discardStaged, stagedPaths, unmergedPaths } from '../../git/index-state';
import { moveRef, readHead, resolveCommit } from '../../git/refs';
import { GitFailure } from '../../git/run';
import { commitIndex } from './commit';
import { Exit, fatal } from './failure';
import { confirm } from './interactive';
import type { Proposal } from './proposal';
import type { Session } from './session';
import { mailName } from './state-folder';
import { stop } from './stop';

const NOTHING_STAGED = [
  "No changes - did you forget to use 'git add'?",
  'If there is nothing left to stage, chances are that something else',
  'already introduced the same changes; you might want to skip this patch.',
];

const STILL_UNMERGED = [
  'You still have unmerged paths in your index.',
  "You should 'git add' each file with resolved conflicts to mark them as such.",
  'You might run `git rm` on a file to accept "deleted by them" for it.',
];

/** What a merge, a revert or a cherry-pick that was begun during the stop has left behind. */
const OPERATION_FILES = [
  'MERGE_HEAD',
  'MERGE_RR',
  'MERGE_MSG',
  'MERGE_MODE',
  'AUTO_MERGE',
  'SQUASH_MSG',
  'CHERRY_PICK_HEAD',
  'REVERT_HEAD',
];

/** So that "view patch" shows what will be committed. */
async function saveResolution({ repository, state, head }: Session): Promise<void> {
  const before = head ?? new Draft(repository).emptyTree();
  state.write('patch', (await repository.run(['diff-index', '--cached', '--patch', before, '--'])).stdout);
}

/** Commits what the user has staged in place of the patch. */
export async function commitResolution(
  session: Session,
  proposal: Proposal,
  allowEmpty: boolean,
): Promise<void> {
  const { repository, terminal } = session;
  session.say(`Applying: ${firstLine(proposal.message)}`);
  const [staged, unmerged] = await Promise.all([
    stagedPaths(repository, session.head),
    unmergedPaths(repository),
  ]);
  if (staged.length === 0) {
    if (!allowEmpty || proposal.patch !== '') throw await stop(session, ...NOTHING_STAGED);
    terminal.print('No changes - recorded it as an empty commit.\n');
  }
  if (unmerged.length > 0) throw await stop(session, ...STILL_UNMERGED);
  if (session.choices.interactive) await saveResolution(session);
  const confirmed = await confirm(session, proposal);
  if (confirmed) {
    await runAttached(repository, ['rerere']);
    await commitIndex(session, confirmed);
  }
  session.moveTo(session.next + 1);
}

async function resetTo({ repository, terminal, head }: Session, target: string | null): Promise<void> {
  await repository.run(['rerere', 'clear']);
  try {
    await discardStaged(repository, head, target);
  } catch (error) {
    if (!(error instanceof GitFailure)) throw error;
    terminal.printError(error.output.stderr);
    throw fatal('failed to clean index');
  }
  for (const name of OPERATION_FILES) fs.rmSync(path.join(repository.layout.gitDir, name), { force: true });
}

export async function skip(session: Session): Promise<void> {
  await resetTo(session, session.head);
  session.moveTo(session.next + 1);
}

/** What the user had staged before, or has committed since, is not ours to throw away. */
function mayRewind({ state, head, terminal }: Session): boolean {
  if (state.has('dirtyindex')) return false;
  if (state.readValue('abort-safety') === (head ?? '')) return true;
  terminal.printError(
    "warning: You seem to have moved HEAD since the last 'am' failure.\nNot rewinding to ORIG_HEAD\n",
  );
  return false;
}

export async function abort(session: Session): Promise<void> {
  const { repository, head } = session;
  if (mayRewind(session)) {
    const [{ ref }, original] = await Promise.all([
      readHead(repository),
      resolveCommit(repository, 'ORIG_HEAD'),
    ]);
    await resetTo(session, original);
    if (original) await moveRef(repository, { ref: 'HEAD', from: head, to: original, reason: 'am --abort' });
    else if (ref && head) await repository.run(['update-ref', '--no-deref', '-d', ref, head]);
  }
  session.state.destroy();
}

export async function quit({ repository, state }: Session): Promise<void> {
  await repository.run(['rerere', 'clear']);
  state.destroy();
}

export async function showCurrentPatch(session: Session, part: 'raw' | 'diff'): Promise<void> {
  const { state, terminal, repository } = session;
  const rebased = state.readValue('original-commit');
  if (/^[0-9a-f]+$/.test(rebased)) throw new Exit(await runAttached(repository, ['show', rebased, '--']));
  const name = part === 'raw' ? mailName(session.next) : 'patch';
  const bytes = state.read(name);
  if (bytes === null) throw fatal(`failed to read '${state.shown}/${name}': No such file or directory`);
  if (terminal.isTerminal('output') && (await wantsPager(repository, 'am')))
    await showInPager(repository, { bytes });
  else terminal.print(bytes);
}
