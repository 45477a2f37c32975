import type { ByteString } from '../../shared/bytes';
import { toText } from '../../shared/utf8';
import type { Repository } from './repository';

export interface Head {
  /** The full name of the branch; null when HEAD is detached. */
  ref: string | null;
  /** Null on a branch with no commit yet. */
  commit: string | null;
}

export interface RefMove {
  /** A full name, or HEAD. */
  ref: string;
  /** Null where the ref does not exist: before, it is created; after, deleted. */
  from: string | null;
  to: string | null;
  /** For the reflog. */
  reason: ByteString;
}

/** The commit that a ref or any other revision names now. */
export async function resolveCommit(repository: Repository, revision: string): Promise<string | null> {
  return (await repository.objects.read(`${revision}^{commit}`))?.id ?? null;
}

export async function readHead(repository: Repository): Promise<Head> {
  const [ref, commit] = await Promise.all([
    repository.ask(['symbolic-ref', '-q', 'HEAD'], { accept: [1] }),
    resolveCommit(repository, 'HEAD'),
  ]);
  return { ref: ref === '' ? null : toText(ref), commit };
}

/** Compare and swap: fails, changing nothing, unless the ref is still at `from`. */
export async function moveRef(repository: Repository, { ref, from, to, reason }: RefMove): Promise<void> {
  const target = to === null ? ['-d', ref] : [ref, to];
  // A subject can be longer than a command line may be.
  const message = toText(reason).replaceAll('\0', '').slice(0, 4000);
  await repository.run(['update-ref', '-m', message, ...target, from ?? repository.nullId]);
}

export async function isAncestor(repository: Repository, older: string, newer: string): Promise<boolean> {
  if (older === newer) return true;
  return (
    (await repository.run(['merge-base', '--is-ancestor', older, newer], { accept: [1, 128] })).code === 0
  );
}

/** How many commits `to` has that `from` lacks. */
export async function countCommits(repository: Repository, from: string, to: string): Promise<number> {
  return Number(await repository.ask(['rev-list', '--count', `${from}..${to}`]));
}

export async function listBranches(repository: Repository): Promise<string[]> {
  const names = await repository.ask(['for-each-ref', '--format=%(refname:lstrip=2)', 'refs/heads']);
  return names === '' ? [] : toText(names).split('\n');
}

export async function isBranchName(repository: Repository, name: string): Promise<boolean> {
  if (name === 'HEAD' || name.startsWith('-')) return false;
  return (await repository.run(['check-ref-format', `refs/heads/${name}`], { accept: [1] })).code === 0;
}

export function shortName(ref: string): string {
  return ref.replace(/^refs\/heads\//, '');
}
