import type { WhitespacePolicy } from '../../../shared/apply/apply-hunks';
import type { Destination } from '../../../shared/apply/destination';
import type { Transcript } from '../../../shared/apply/git-wording';
import type { FileOutcome } from '../../../shared/apply/outcome';
import type { Opened, Planner } from '../../../shared/apply/planner';
import type { ByteString } from '../../../shared/bytes';
import { isSubmodule } from '../../../shared/patch/modes';
import { pathOf, type FilePatch } from '../../../shared/patch/types';
import type { Attributes } from '../../git/attributes';
import { Draft } from '../../git/draft';
import { mergeFile } from '../../git/merge-file';
import type { Repository } from '../../git/repository';

/** The contents of index stages 1 to 3. A file that both sides add has no first. */
export type Stages = [ByteString | null, ByteString, ByteString];

function hasNothingToMerge(
  { kind, oldMode, newMode, added, deleted }: FilePatch,
  collides: boolean,
): boolean {
  if (kind === 'delete' || isSubmodule(oldMode) || isSubmodule(newMode)) return true;
  return (kind === 'create' && !collides) || (kind === 'rename' && added + deleted === 0);
}

/** `--3way`: applies a file's patch to the blob that it was made from, and merges the result. */
export class ThreeWay {
  /** A file that is patched twice can be here twice. */
  readonly conflicts: [ByteString, Stages][] = [];

  constructor(
    private readonly repository: Repository,
    private readonly planner: Planner,
    private readonly destination: Destination,
    private readonly transcript: Transcript,
  ) {}

  /** Fills in the outcome's `after` and returns true, or returns false if no merge is possible. */
  async merge(
    { outcome, collides }: Opened,
    policy: WhitespacePolicy,
    attributes: Attributes,
  ): Promise<boolean> {
    const { patch } = outcome;
    // Git would merge a renamed or copied file over the one at its new name, and so lose that one.
    if (hasNothingToMerge(patch, collides) || (collides && patch.kind !== 'create')) return false;
    const base = collides ? '' : (await new Draft(this.repository).findBlob(patch.oldId ?? ''))?.bytes;
    if (base === undefined) {
      this.transcript.error('repository lacks the necessary blob to perform 3-way merge.');
      return false;
    }
    if (collides) this.transcript.say('Performing three-way merge...');
    const theirs = this.#patched({ ...outcome, before: base }, policy);
    const ours = theirs !== null && collides ? this.#occupant(outcome) : outcome.before;
    if (theirs === null || ours === null) return false;

    const path = pathOf(patch);
    const { content, state } = await mergeFile(this.repository, path, { base, ours, theirs }, attributes);
    if (state === 'binary') this.transcript.warning(`Cannot merge binary files: ${path} (ours vs. theirs)`);
    if (state !== 'clean') this.conflicts.push([path, [collides ? null : base, ours, theirs]]);
    this.transcript.say(`Applied patch to '${path}' ${state === 'clean' ? 'cleanly' : 'with conflicts'}.`);
    outcome.after = content;
    return true;
  }

  #patched(attempt: FileOutcome, policy: WhitespacePolicy): ByteString | null {
    this.planner.patch(attempt, policy);
    this.transcript.hunks(attempt);
    this.transcript.cause(attempt, 'attempt');
    return attempt.cause ? null : attempt.after;
  }

  /** The content of the file that is where the patch wants to create one. */
  #occupant(outcome: FileOutcome): ByteString | null {
    const path = pathOf(outcome.patch);
    const mode = this.destination.modeToPatch(path);
    const content = mode.ok ? this.destination.contentToPatch(path, mode.value, false) : mode;
    if (content.ok) return content.value;
    this.transcript.cause({ ...outcome, cause: content.failure }, 'attempt');
    this.transcript.error(`cannot read the current contents of '${path}'`);
    return null;
  }
}
