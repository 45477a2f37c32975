// Questions about many commits at once, each in one process.
import type { ByteString } from '../../shared/bytes';
import type { Repository } from './repository';

export interface LoggedCommit {
  id: string;
  /** When it was committed, in seconds since 1970. */
  time: number;
  parents: string[];
}

export interface LogQuery {
  /** Commit ids, or options such as `--branches`. */
  from: string[];
  most: number;
  /** Only commits that change one of these. */
  paths?: readonly ByteString[];
  options?: string[];
}

const lines = (items: readonly ByteString[]): ByteString => items.map((item) => `${item}\n`).join('');

/** Newest first. */
export async function listCommits(
  repository: Repository,
  { from, most, paths = [], options = [] }: LogQuery,
): Promise<LoggedCommit[]> {
  const format = ['--no-commit-header', '--format=%H %ct %P', `--max-count=${most}`];
  const input = lines(['--', ...paths.filter((path) => path !== '' && !/[\r\n]/.test(path))]);
  const args = ['--literal-pathspecs', 'rev-list', ...format, ...options, ...from, '--stdin'];
  const rows = (await repository.run(args, { input })).stdout.split('\n').slice(0, -1);
  return rows.map((row) => {
    const [id = '', time, ...parents] = row.trim().split(' ');
    return { id, time: Number(time), parents };
  });
}

export interface ChangedFile {
  path: ByteString;
  /** All zeros where there is no such file. */
  oldId: string;
  newId: string;
}

/** The files that each commit changes. A rename counts as both of its names. */
export async function changedFiles(
  repository: Repository,
  commits: readonly string[],
): Promise<Map<string, ChangedFile[]>> {
  const args = ['diff-tree', '--stdin', '-r', '-z', '--root', '--raw', '--no-renames'];
  const fields = (await repository.run(args, { input: lines(commits) })).stdout.split('\0');
  const changed = new Map<string, ChangedFile[]>();
  let files: ChangedFile[] = [];
  for (let at = 0; at < fields.length - 1; at++) {
    const field = fields[at] ?? '';
    const [, , oldId = '', newId = ''] = field.split(' ');
    if (field.startsWith(':')) files.push({ path: fields[++at] ?? '', oldId, newId });
    else changed.set(field, (files = []));
  }
  return changed;
}
