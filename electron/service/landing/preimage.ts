import type { ByteString } from '../../../shared/bytes';
import { pathOf } from '../../../shared/patch/types';
import type { PreparedSeries } from '../../../shared/series/prepared';
import { toText } from '../../../shared/utf8';
import { Draft } from '../../git/draft';
import type { Repository } from '../../git/repository';
import { Tree } from '../../git/tree';
import { findBase } from './base';
import { readJob } from './job';
import { planSeries } from './plan-series';
import { findTarget } from './target';

export interface PreimageQuery {
  branch: string;
  series: PreparedSeries;
  patchId: string;
  /** The file's old or new name, as bytes or as text. */
  path: string;
}

/** The file that a patch's hunks count their lines in, for more context; null where it cannot be known. */
export async function findPreimage(
  repository: Repository,
  { branch, series, patchId, path }: PreimageQuery,
): Promise<ByteString | null> {
  const index = series.patches.findIndex(({ id }) => id === patchId);
  const job = await readJob(
    repository,
    { ...series, patches: series.patches.slice(0, index + 1) },
    { whitespace: 'nowarn' },
  );
  const files = job.patches[index]?.files ?? [];
  const named = (name: ByteString | null): boolean =>
    name !== null && (name === path || toText(name) === path);
  const file = files.find((one) => named(pathOf(one))) ?? files.find(({ oldPath }) => named(oldPath));
  if (!file || file.oldPath === null) return null;
  const draft = new Draft(repository);
  const byId = async (): Promise<ByteString | undefined> => (await draft.findBlob(file.oldId ?? ''))?.bytes;
  const known = await byId();
  if (known !== undefined) return known;

  // Planning makes the blobs that only the earlier patches of the series give.
  const { tip } = await findTarget(repository, branch);
  const base = await findBase(repository, { ...job, tip, declared: series.baseCommit });
  const step = (await planSeries(await Tree.ofCommit(draft, base?.commit ?? tip), job)).steps[index];
  const outcome = step?.plan?.files.find(({ patch }) => patch.line === file.line);
  // A file in which the hunks have moved would put the wrong lines around them.
  const fits = outcome?.hunks.every((hunk) => hunk.placed && hunk.offset === 0);
  return (await byId()) ?? (outcome && fits ? outcome.before : null);
}
