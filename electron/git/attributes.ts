import type { ByteString } from '../../shared/bytes';
import type { Repository } from './repository';

/** True if set, false if unset with a minus, else the value. An unspecified attribute is left out. */
export type Attributes = Record<string, ByteString | boolean>;

/** Asks about any number of paths, from the top of the work tree, in one process. They must be safe paths. */
export async function readAttributes(
  repository: Repository,
  names: readonly string[],
  paths: readonly ByteString[],
): Promise<Map<ByteString, Attributes>> {
  const found = new Map<ByteString, Attributes>();
  if (paths.length === 0) return found;
  const input = paths.map((path) => `${path}\0`).join('');
  const fields = (await repository.run(['check-attr', '-z', '--stdin', ...names], { input })).stdout.split(
    '\0',
  );
  for (let at = 0; at + 3 < fields.length; at += 3) {
    const [path = '', name = '', value = ''] = fields.slice(at, at + 3);
    if (value === 'unspecified') continue;
    found.set(path, { ...found.get(path), [name]: value === 'set' || (value !== 'unset' && value) });
  }
  return found;
}
