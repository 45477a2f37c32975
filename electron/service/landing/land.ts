import { randomUUID } from 'node:crypto';
import type { SeriesState } from '../../../shared/api/inbox';
import type { LandingOptions } from '../../../shared/api/landing';
import { Refusal, type Problem } from '../../../shared/problem';
import type { PreparedSeries } from '../../../shared/series/prepared';
import { fromText, toText } from '../../../shared/utf8';
import { firstLine } from '../../git/commit';
import { shortName } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { authorOf, encoded, makeCommit, readCommitStyle } from './commits';
import { findOperation } from './obstacles';
import { PatchHooks } from './patch-hooks';
import { makesCommit } from './plan-series';
import { changesOf, findFlaw } from './preview';
import type { LandingRequest, Proposal } from './proposal';
import type { LandingRecord } from './records';
import { transact, type Workplace } from './transaction';
import { troublesOf } from './troubles';
import type { Watch } from './watch';

function prerequisitesOf({ prerequisites }: PreparedSeries): string {
  const names = prerequisites.map(({ patchId, series }) =>
    series ? `"${series.subject}" (${series.id})` : `the patch with the id ${patchId.slice(0, 12)}`,
  );
  return names.length > 0
    ? `It was made on top of ${[...new Set(names)].join(', ')}: see that those have landed. `
    : '';
}

function otherWays({ base }: LandingOptions): string {
  return base === 'auto'
    ? 'It applies to no commit here. Fetch what it was made on, resolve the conflict in the window, or leave that patch out.'
    : 'Land it on the base that it was made on (--base auto --branch NAME), resolve the conflict in the window, or leave that patch out.';
}

/** Why the plan gives nothing to land. */
export function findDeadEnd(
  { series, options }: LandingRequest,
  { plan: { steps, stop }, target, job }: Proposal,
): Problem | null {
  if (stop) {
    return {
      code: 'does-not-apply',
      message:
        `Patch ${stop.read.patch.number}, "${stop.read.patch.subject}", does not apply. ${troublesOf(stop, job)[0]?.reason ?? ''}`.trim(),
      next: `Nothing was changed. ${prerequisitesOf(series)}${otherWays(options)}`,
    };
  }
  if (steps.some(makesCommit)) return null;
  if (steps.some(({ outcome }) => outcome === 'applied')) {
    return {
      code: 'already-applied',
      message: `The series is already applied on ${target.tip === null ? 'that base' : shortName(target.ref)}.`,
      next:
        options.base === 'auto'
          ? 'No earlier commit was found to which it applies. Name one with --base REV.'
          : 'To have it on a branch of its own, use --base auto --branch NAME.',
    };
  }
  return { code: 'nothing-to-land', message: 'Every patch has been left out.', next: 'Choose at least one.' };
}

/** Lands all of a plan, or refuses and changes nothing. */
export async function land(
  repository: Repository,
  request: LandingRequest,
  proposal: Proposal,
  earlierState: SeriesState | null,
  watch: Watch,
): Promise<LandingRecord> {
  const { target, base, plan } = proposal;
  const { series, options } = request;
  const problem =
    findFlaw(request, proposal) ?? findOperation(repository, target) ?? findDeadEnd(request, proposal);
  if (problem) throw new Refusal(problem);
  const home = target.checkout ?? repository;
  const [style, changes] = await Promise.all([readCommitStyle(home, options.sign), changesOf(proposal)]);
  const steps = plan.steps.filter(makesCommit);
  const total = steps.length;
  const hooks = new PatchHooks(home, total, watch);

  async function prepare(workplace: Workplace): Promise<LandingRecord> {
    // Every hook that can refuse a message has its say before a file changes.
    const drafted = [];
    for (const { read, tree } of steps) {
      const author = await authorOf(read.patch, style);
      const message = await hooks.editMessage(workplace.repository, encoded(read.patch.message, style));
      drafted.push({ messageId: read.patch.messageId, tree, author, message });
    }
    const commits: LandingRecord['commits'] = [];
    for (const { messageId, tree, author, message } of drafted) {
      const parent = commits.at(-1)?.id ?? base?.commit ?? null;
      await hooks.approve(workplace, tree.draft, { parent, tree: tree.id, message });
      if (style.sign) watch.onProgress({ stage: 'signing', done: commits.length, total });
      const parts = { tree: tree.id, parents: parent === null ? [] : [parent], author, message };
      const id = await makeCommit(tree.draft, style, parts, watch.signal);
      commits.push({ id, subject: toText(firstLine(message)), messageId });
    }
    watch.onProgress({ stage: 'writing', done: total, total });
    await steps[0]?.tree.draft.store();
    return {
      id: randomUUID(),
      kind: options.newBranch === undefined || target.checkout ? 'series' : 'new-branch',
      seriesId: series.id,
      subject: series.subject,
      ref: target.ref,
      folder: home.place.cwd,
      from: target.tip,
      to: commits.at(-1)?.id ?? '',
      landedAt: Date.now(),
      commits,
      earlierState,
      undone: false,
    };
  }

  return transact(repository, {
    target,
    signal: watch.signal,
    changes,
    reason: fromText(`applique take: ${series.subject}`),
    prepare,
    afterwards: (guarded, { commits }) =>
      hooks.announce(
        guarded,
        commits.map(({ id }) => id),
      ),
  });
}
