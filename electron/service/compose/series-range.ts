// Which commits a draft's branch and base mean.
import { ROOT_BASE, type SeriesText } from '../../../shared/api/compose';
import { toText } from '../../../shared/utf8';
import { readHead, resolveCommit, shortName } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { listRevisions } from '../../git/revisions';
import { commitNamed } from './composition';

type NamedEnds = Pick<SeriesText, 'base' | 'tip'>;

/** Commit ids. A series that starts at a root commit has no base. */
export interface Ends {
  base: string | null;
  tip: string;
}

export async function resolveEnds(repository: Repository, { base, tip }: NamedEnds): Promise<Ends> {
  return {
    tip: await commitNamed(repository, tip, 'branch'),
    base: base.trim() === ROOT_BASE ? null : await commitNamed(repository, base, 'base'),
  };
}

export function rangeOf({ base, tip }: Ends): string {
  return base === null ? tip : `${base}..${tip}`;
}

export async function countPatches({ place }: Repository, ends: Ends, most: number): Promise<number> {
  return (await listRevisions(place, ['--no-merges', `--max-count=${most}`, rangeOf(ends), '--'])).length;
}

/** The target branch, else the branch's upstream, else just its last commit. */
async function likelyBase(repository: Repository, name: string, target: string): Promise<string> {
  const tip = await commitNamed(repository, name, 'branch');
  const upstream = await repository.ask(['for-each-ref', '--format=%(upstream:short)', `refs/heads/${name}`]);
  for (const candidate of [target, toText(upstream)].filter(Boolean)) {
    const base = await resolveCommit(repository, candidate);
    if (base !== null && (await countPatches(repository, { base, tip }, 1)) > 0) return candidate;
  }
  return (await resolveCommit(repository, `${tip}~1`)) === null ? ROOT_BASE : `${name}~1`;
}

/** HEAD would follow the user to another branch. */
async function lastingName(repository: Repository, tip: string): Promise<string> {
  const head = tip === 'HEAD' ? await readHead(repository) : null;
  return head?.ref ? shortName(head.ref) : tip;
}

/** Reads `tip`, `base..tip` or `--root tip`. `target` is the branch that the repository takes patches on. */
export async function readRange(repository: Repository, typed: string, target: string): Promise<NamedEnds> {
  const range = typed.trim().replace(new RegExp(`^${ROOT_BASE}(?: +|$)`), `${ROOT_BASE}..`);
  const [first = '', second] = range.split('..', 2);
  const tip = await lastingName(repository, second === undefined ? first : second || 'HEAD');
  return { tip, base: second === undefined ? await likelyBase(repository, tip, target) : first };
}
