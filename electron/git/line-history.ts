import type { ByteString } from '../../shared/bytes';
import type { Repository } from './repository';

const MOST_COMMITS = 3;

export interface LineCommit {
  id: string;
  author: ByteString;
  subject: ByteString;
}

/** The latest commits that changed a range of lines, or for null the file. */
export async function lineHistory(
  repository: Repository,
  commit: string,
  path: string,
  range: [first: number, last: number] | null,
): Promise<LineCommit[]> {
  const format = [
    '-s',
    '--no-show-signature',
    '--encoding=UTF-8',
    '--format=%x00%H%x00%an%x00%s%x00',
    `-${MOST_COMMITS}`,
  ];
  const subject = range ? [`-L${range.join(',')}:${path}`, commit] : [commit, '--', path];
  const { stdout } = await repository.run(['--literal-pathspecs', 'log', ...format, ...subject]);
  return Array.from(
    stdout.matchAll(/\0([0-9a-f]+)\0([^\0]*)\0([^\0]*)\0/g),
    ([, id = '', author = '', title = '']) => ({ id, author, subject: title }),
  );
}
