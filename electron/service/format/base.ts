// The `base-commit:` of a series, and the patches between it and the series.
import type { BaseInfo } from '../../../shared/mail/write/types';
import { parsePatch } from '../../../shared/patch/parse';
import { patchId } from '../../../shared/patch/patch-id';
import { isRefusal } from '../../../shared/problem';
import { diffCommits } from '../../git/commit-diffs';
import { resolveCommit } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { listRevisions, mergeBases } from '../../git/revisions';
import { codecs } from '../../platform/codecs';
import type { CommitText } from './commits';
import { renameOption } from './diff-options';
import { cannotFormat, type SeriesRequest } from './request';

const NAME_ANOTHER = 'Name a commit that the whole series grows from.';
const NO_UPSTREAM = `failed to get upstream, if you want to record base commit automatically,
please use git branch --set-upstream-to to track a remote branch.
Or you could specify base commit by --base=<base-commit-id> manually`;

async function upstreamBase(repository: Repository, tip: string): Promise<string> {
  const upstream = await repository.run(['rev-parse', '--verify', '--quiet', '@{upstream}'], {
    accept: [1, 128],
  });
  if (upstream.code !== 0) throw cannotFormat(NO_UPSTREAM, NAME_ANOTHER);
  const [base, other] = await mergeBases(repository.place, [upstream.stdout.trim(), tip]);
  if (base === undefined || other !== undefined)
    throw cannotFormat('could not find exact merge base', NAME_ANOTHER);
  return base;
}

async function namedBase(repository: Repository, revision: string): Promise<string> {
  const base = await resolveCommit(repository, revision);
  if (base === null) throw cannotFormat(`unknown commit ${revision}`, NAME_ANOTHER);
  return base;
}

async function checkBase({ place }: Repository, base: string, commits: CommitText[]): Promise<void> {
  const ids = new Set(commits.map(({ id }) => id));
  const lowest = commits.filter(({ parent }) => parent === null || !ids.has(parent)).map(({ id }) => id);
  const [common, other] = await mergeBases(place, lowest);
  if (common === undefined || other !== undefined)
    throw cannotFormat('failed to find exact merge base', NAME_ANOTHER);
  if (!(await mergeBases(place, [base, common])).includes(base))
    throw cannotFormat('base commit should be the ancestor of revision list', NAME_ANOTHER);
  if (ids.has(base)) throw cannotFormat("base commit shouldn't be in revision list", NAME_ANOTHER);
}

/** `git patch-id` would not do: it misreads binary and empty files, and so disagrees with format-patch. */
async function patchIds(repository: Repository, ids: string[]): Promise<string[]> {
  const { place, layout } = repository;
  const renames = renameOption(await repository.config());
  const diffs = await diffCommits(place, ids, ['--patch', '--full-index', '--no-indent-heuristic', renames]);
  return diffs.map((diff, index) => {
    const files = parsePatch(diff ?? '');
    if (!files.ok)
      throw cannotFormat('cannot get patch id', `Name ${ids[index]} or a later commit as the base.`);
    return patchId(files.value, layout.algorithm, codecs);
  });
}

async function describeBase(
  repository: Repository,
  choice: NonNullable<SeriesRequest['base']>,
  commits: CommitText[],
): Promise<BaseInfo> {
  const ids = commits.map(({ id }) => id).reverse();
  const base = await (typeof choice === 'string'
    ? upstreamBase(repository, ids[0] ?? '')
    : namedBase(repository, choice.revision));
  await checkBase(repository, base, commits);
  const above = await listRevisions(
    repository.place,
    ['--topo-order', '--max-parents=1'],
    [...ids, `^${base}`],
  );
  const own = new Set(ids);
  const between = above.filter((id) => !own.has(id)).reverse();
  return { commit: base, prerequisites: between.length > 0 ? await patchIds(repository, between) : [] };
}

export async function findBase(
  repository: Repository,
  choice: SeriesRequest['base'],
  commits: CommitText[],
): Promise<BaseInfo | null> {
  try {
    return choice && (await describeBase(repository, choice, commits));
  } catch (error) {
    if (choice === 'when-able' && isRefusal(error) && error.problem.code === 'cannot-format') return null;
    throw error;
  }
}
