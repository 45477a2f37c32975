import { isAscii, type ByteString } from '../../shared/bytes';
import type { Repository } from './repository';

export interface IndexEntry {
  path: ByteString;
  mode: number;
  id: string;
}

/** An entry with mode 0 removes the path, in all its stages. */
export interface IndexEdit extends IndexEntry {
  stage?: number;
}

/** Windows allows a command line about 32,000 characters. */
const MOST_PATHSPEC_BYTES = 16_000;
const INTENT_TO_ADD = 0x20000000;

/** Narrows a command to these paths where a command line can hold them; else it covers all. */
export function pathspecFor(paths: readonly ByteString[]): string[] {
  const joined = paths.join(' ');
  return joined.length < MOST_PATHSPEC_BYTES && isAscii(joined) ? ['--', ...paths] : [];
}

function pathIn(record: ByteString): ByteString {
  return record.slice(record.indexOf('\t') + 1);
}

/** The index at one moment. Its records are sorted, so they are searched and not parsed. */
export class IndexListing {
  /** Each is `<tag> <mode> <id> <stage>\t<path>`. */
  private constructor(private readonly records: ByteString[]) {}

  static async read(repository: Repository, paths?: readonly ByteString[]): Promise<IndexListing> {
    const { stdout } = await repository.run([
      '--literal-pathspecs',
      'ls-files',
      '-z',
      '--stage',
      '-v',
      ...(paths ? pathspecFor(paths) : []),
    ]);
    return new IndexListing(stdout.split('\0').slice(0, -1));
  }

  /** Null for an unmerged path too. `unwatched` is assume-unchanged or skip-worktree; `sparse` is the latter. */
  entry(path: ByteString): (IndexEntry & { unwatched: boolean; sparse: boolean }) | null {
    const record = this.records[this.#firstFrom(path)];
    if (record === undefined || pathIn(record) !== path) return null;
    const [tag, mode = '', id = '', stage] = record.slice(0, record.indexOf('\t')).split(' ');
    return stage === '0'
      ? { path, mode: parseInt(mode, 8), id, unwatched: tag !== 'H', sparse: tag === 'S' || tag === 's' }
      : null;
  }

  isDirectory(path: ByteString): boolean {
    return pathIn(this.records[this.#firstFrom(`${path}/`)] ?? '').startsWith(`${path}/`);
  }

  filesUnder(directory: ByteString): ByteString[] {
    // `0` is the byte after `/`.
    return this.records.slice(this.#firstFrom(`${directory}/`), this.#firstFrom(`${directory}0`)).map(pathIn);
  }

  #firstFrom(path: ByteString): number {
    let low = 0;
    for (let high = this.records.length; low < high;) {
      const middle = (low + high) >> 1;
      if (pathIn(this.records[middle] ?? '') < path) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Paths whose file is not as the index last saw it. As for `git apply`, a mere touch counts. */
export async function stalePaths(
  repository: Repository,
  paths: readonly ByteString[],
): Promise<Set<ByteString>> {
  if (paths.length === 0) return new Set();
  const args = ['--literal-pathspecs', 'diff-files', '-z', '--name-only', '--ignore-submodules=all'];
  return new Set((await repository.run([...args, ...pathspecFor(paths)])).stdout.split('\0'));
}

/** Paths that `git add -N` put there. No listing but the one for debugging shows the flag. */
export async function intendedPaths(
  repository: Repository,
  paths: readonly ByteString[],
): Promise<Set<ByteString>> {
  if (paths.length === 0) return new Set();
  const { stdout } = await repository.run([
    '--literal-pathspecs',
    'ls-files',
    '-z',
    '--debug',
    ...pathspecFor(paths),
  ]);
  const entries = [...stdout.matchAll(/([^\0]*)\0(?:[^\n]*\n){4}[^\n]*flags: ([0-9a-f]+)\n/gy)];
  return new Set(
    entries.flatMap(([, path = '', flags = '']) => (parseInt(flags, 16) & INTENT_TO_ADD ? [path] : [])),
  );
}

export async function editIndex(repository: Repository, edits: readonly IndexEdit[]): Promise<void> {
  if (edits.length === 0) return;
  const input = edits
    .map(({ mode, id, stage = 0, path }) => `${mode.toString(8)} ${id} ${stage}\t${path}\0`)
    .join('');
  await repository.run(['update-index', '-z', '--index-info'], { input });
}

/** Writes index entries to the work tree, through its filters, over whatever is in their way. */
export async function checkOutPaths(
  repository: Repository,
  paths: readonly ByteString[],
  scope: 'with-index' | 'files-only' = 'with-index',
): Promise<void> {
  if (paths.length === 0) return;
  await repository.run(
    [
      'checkout-index',
      '-f',
      ...(scope === 'with-index' ? ['-u'] : []),
      '--ignore-skip-worktree-bits',
      '-z',
      '--stdin',
    ],
    { input: `${paths.join('\0')}\0` },
  );
}

export async function intendToAdd(repository: Repository, paths: readonly ByteString[]): Promise<void> {
  if (paths.length === 0) return;
  const args = ['--literal-pathspecs', 'add', '-N', '-f', '--pathspec-from-file=-', '--pathspec-file-nul'];
  await repository.run(args, { input: `${paths.join('\0')}\0` });
}
