import { randomUUID } from 'node:crypto';
import type { ByteString } from '../../../shared/bytes';
import { cleanMessage } from '../../../shared/mail/commit-message';
import { Refusal } from '../../../shared/problem';
import { fromText, toText } from '../../../shared/utf8';
import { firstLine } from '../../git/commit';
import { Draft } from '../../git/draft';
import { mergeCommits } from '../../git/merge';
import { isAncestor, resolveCommit, shortName } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { Tree } from '../../git/tree';
import { encoded, makeCommit, readCommitStyle } from './commits';
import { namePaths } from './obstacles';
import type { LandingRecord } from './records';
import { findTarget } from './target';
import { transact } from './transaction';
import type { Watch } from './watch';

export interface MergeRequest {
  /** The landing that made the branch. */
  landing: LandingRecord;
  into: string;
  /** The cover letter; without one the message is git's usual. */
  message: ByteString | null;
}

/** Merges the branch as it is now, with any commits that the user has added. There is always a merge commit. */
export async function mergeLanding(
  repository: Repository,
  { landing, into, message }: MergeRequest,
  { signal, onProgress }: Watch,
): Promise<LandingRecord> {
  const branch = shortName(landing.ref);
  const [target, theirs] = await Promise.all([
    findTarget(repository, into),
    resolveCommit(repository, landing.ref),
  ]);
  const ours = target.tip;
  if (
    landing.kind !== 'new-branch' ||
    ours === null ||
    theirs === null ||
    (await isAncestor(repository, theirs, ours))
  ) {
    throw new Refusal({
      code: 'nothing-to-merge',
      message: `There is nothing to merge from ${branch} into ${into}.`,
      next: 'Land the series on a new branch first.',
    });
  }
  const style = await readCommitStyle(target.checkout ?? repository, undefined);
  const before = await Tree.ofCommit(new Draft(repository), ours);
  const { tree, clean, conflicts } = await mergeCommits(before, ours, theirs, {
    base: 'base',
    ours: fromText(into),
    theirs: fromText(branch),
  });
  if (!clean) {
    throw new Refusal({
      code: 'merge-conflict',
      message: `Merging ${branch} into ${into} conflicts in ${namePaths(conflicts.map(({ path }) => path))}.`,
      next: `Nothing was changed. Run \`git merge ${branch}\` to resolve it in your checkout.`,
    });
  }
  const text = cleanMessage(message ?? fromText(`Merge branch '${branch}'\n\n${landing.subject}`));
  return transact(repository, {
    target,
    signal,
    changes: target.checkout ? await before.changesTo(tree) : [],
    reason: fromText(`applique merge: ${branch}`),
    async prepare() {
      const parts = {
        tree: tree.id,
        parents: [ours, theirs],
        author: style.committer,
        message: encoded(text, style),
      };
      if (style.sign) onProgress({ stage: 'signing', done: 0, total: 1 });
      const to = await makeCommit(tree.draft, style, parts, signal);
      await tree.draft.store();
      const commits = [{ id: to, subject: toText(firstLine(text)), messageId: null }];
      const made = { id: randomUUID(), ref: target.ref, from: ours, to, landedAt: Date.now(), commits };
      return { ...landing, ...made, kind: 'merge', earlierState: null };
    },
  });
}
