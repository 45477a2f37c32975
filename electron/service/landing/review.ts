// What reviewing needs from the repository: more context, and the difference between two revisions.
import type { ByteString } from '../../../shared/bytes';
import { pathOf } from '../../../shared/patch/types';
import { Refusal } from '../../../shared/problem';
import type { PreparedSeries } from '../../../shared/series/prepared';
import { toText } from '../../../shared/utf8';
import { addCommit } from '../../git/commit';
import { Draft } from '../../git/draft';
import type { Repository } from '../../git/repository';
import { withScratchObjects } from '../../git/scratch-objects';
import { Tree } from '../../git/tree';
import { findBase } from './base';
import { readJob, type Job } from './job';
import { makesCommit, planSeries, type SeriesPlan } from './plan-series';
import { findTarget } from './target';

const NOBODY = { name: 'Applique', email: '', date: '0 +0000' };

async function planOnOwnBase(
  draft: Draft,
  branch: string,
  series: PreparedSeries,
  job: Job,
): Promise<SeriesPlan> {
  const { tip } = await findTarget(draft.repository, branch);
  const base = await findBase(draft.repository, { ...job, tip, declared: series.baseCommit });
  return planSeries(await Tree.ofCommit(draft, base?.commit ?? tip), job);
}

/** The file that a patch's hunks count their lines in; null where it cannot be known. */
export async function findPreimage(
  repository: Repository,
  branch: string,
  { series, patchId, path }: { series: PreparedSeries; patchId: string; path: string },
): Promise<ByteString | null> {
  const whole = await readJob(repository, series, { whitespace: 'nowarn' });
  const index = whole.patches.findIndex(({ patch }) => patch.id === patchId);
  const files = whole.patches[index]?.files ?? [];
  const named = (name: ByteString | null): boolean =>
    name !== null && (name === path || toText(name) === path);
  const file = files.find((one) => named(pathOf(one))) ?? files.find(({ oldPath }) => named(oldPath));
  if (!file || file.oldPath === null) return null;
  const draft = new Draft(repository);
  const byId = async (): Promise<ByteString | undefined> => (await draft.findBlob(file.oldId ?? ''))?.bytes;
  const known = await byId();
  if (known !== undefined) return known;
  const { steps } = await planOnOwnBase(draft, branch, series, {
    ...whole,
    patches: whole.patches.slice(0, index + 1),
  });
  const step = steps[index];
  // Another version of the file would put the wrong lines around the hunks.
  const inPlace =
    step?.outcome === 'applies' && step.plan?.files.find(({ patch }) => patch.line === file.line);
  const unmoved = inPlace && inPlace.hunks.every((hunk) => hunk.placed && hunk.offset === 0);
  return (await byId()) ?? (unmoved ? inPlace.before : null);
}

/** `first..last` of throwaway commits that hold the series. */
async function draftRange(draft: Draft, branch: string, series: PreparedSeries): Promise<[string, string]> {
  const job = await readJob(draft.repository, series, { whitespace: 'nowarn', threeWay: true });
  const { steps, stop } = await planOnOwnBase(draft, branch, series, job);
  const made = steps.filter(makesCommit);
  if (stop || !made[0]) {
    throw new Refusal({
      code: 'no-base',
      message: `Version ${series.version} applies to no commit of this repository, so it cannot be compared.`,
      next: 'Fetch the branch that it was made on, then try again.',
    });
  }
  const root = {
    tree: made[0].before.id,
    parents: [],
    author: NOBODY,
    committer: NOBODY,
    message: series.id,
  };
  const first = addCommit(draft, root);
  const last = made.reduce((parent, { tree, read: { patch } }) => {
    const author = {
      ...NOBODY,
      name: patch.author.name.replace(/[<>\n]/g, ''),
      email: patch.author.email.replace(/[<>\n]/g, ''),
    };
    return addCommit(draft, {
      tree: tree.id,
      parents: [parent],
      author,
      committer: NOBODY,
      message: patch.message,
    });
  }, first);
  return [first, last];
}

export async function rangeDiff(
  repository: Repository,
  branch: string,
  revisions: PreparedSeries[],
): Promise<string> {
  const draft = new Draft(repository);
  const ranges = await Promise.all(revisions.map((series) => draftRange(draft, branch, series)));
  return withScratchObjects(draft, ranges.flat(), async (scratch) => {
    const args = ['range-diff', '--no-color', '--no-notes', ...ranges.map((ends) => ends.join('..'))];
    return toText((await scratch.run(args)).stdout);
  });
}
