import type { Destination } from '../../../shared/apply/destination';
import type { Cause } from '../../../shared/apply/outcome';
import { isSafePath } from '../../../shared/apply/safe-path';
import type { Needs } from '../../../shared/apply/tree-view';
import type { ByteString } from '../../../shared/bytes';
import { withoutCrlf } from '../../../shared/mail/saved-file';
import { EXECUTABLE_MODE, FILE_MODE, isSubmodule, storedMode } from '../../../shared/patch/modes';
import { fail, ok, type Result } from '../../../shared/result';
import type { Attributes } from '../../git/attributes';
import { conversionOf, readCleaned, type Conversion } from '../../git/conversion';
import { errorCode, errorWords } from '../../platform/system-error';
import type { Disk } from './disk';
import type { Site } from './site';

export function systemCause(path: ByteString, error: unknown): Cause {
  return { kind: 'system', path, reason: errorWords(error) };
}

/** A directory is no obstacle here: the patch may be about to empty it. */
export function obstacleOnDisk(disk: Disk, path: ByteString, vacated: boolean): Cause | null {
  const stats = disk.stats(path);
  if (!stats.ok) return errorCode(stats.failure) === 'ENOTDIR' ? null : systemCause(path, stats.failure);
  const free = !stats.value || stats.value.isDirectory() || vacated || disk.isBeyondSymlink(path);
  return free ? null : { kind: 'exists-on-disk' };
}

/** Those of the blobs that the repository has. */
export async function readBlobs(
  { repository }: Site,
  ids: Iterable<string>,
): Promise<Map<string, ByteString>> {
  const objects = repository ? await Promise.all(Array.from(ids, (id) => repository.objects.read(id))) : [];
  return new Map(objects.flatMap((object) => (object?.type === 'blob' ? [[object.id, object.bytes]] : [])));
}

export function conversionAt(
  site: Site,
  attributes: Map<ByteString, Attributes>,
  path: ByteString,
): Conversion {
  return isSafePath(path, null) ? conversionOf(attributes.get(path) ?? {}, site.config) : 'none';
}

function readFile(disk: Disk, path: ByteString): ByteString | null {
  const found = disk.stats(path);
  const stats = found.ok ? found.value : null;
  try {
    // Opening a pipe or device could block for ever.
    return stats?.isFile() || stats?.isSymbolicLink() ? disk.read({ path, stats }) : null;
  } catch {
    return null;
  }
}

/** The files alone, whatever the index says. */
export async function workTreeDestination(
  site: Site,
  needs: Needs,
  attributes: Map<ByteString, Attributes>,
): Promise<Destination> {
  const { disk, config } = site;
  const converted = [...needs.read].filter((path) => {
    const stats = conversionAt(site, attributes, path) === 'none' ? null : disk.stats(path);
    return stats?.ok && stats.value?.isFile() && !disk.isBeyondSymlink(path);
  });
  const cleaned = converted.length > 0 ? await readCleaned(await site.plumbing(), converted) : null;
  const blobs = await readBlobs(site, needs.blobs);

  function contentToPatch(path: ByteString, mode: number, keepCr: boolean): Result<ByteString | null, Cause> {
    if (isSubmodule(mode)) return ok(null);
    if (disk.isBeyondSymlink(path)) return fail({ kind: 'read-beyond-symlink' });
    const clean = cleaned?.get(path);
    if (clean !== undefined && !keepCr) return ok(clean);
    const raw = readFile(disk, path);
    if (raw === null) return fail({ kind: 'unreadable' });
    if (clean === undefined || conversionAt(site, attributes, path) === 'line-ends') return ok(raw);
    // Git cannot be asked to run the filters but spare the line ends, so these are put back.
    return ok(withoutCrlf(raw) !== null && !clean.includes('\r\n') ? clean.replaceAll('\n', '\r\n') : clean);
  }

  return {
    mode: (path) => disk.mode(path),
    filesUnder: (path) => [...disk.filesUnder(path)],
    blob: (id) => blobs.get(id) ?? null,
    modeToPatch(path) {
      const stats = disk.stats(path);
      if (!stats.ok) return fail(systemCause(path, stats.failure));
      if (!stats.value) return fail({ kind: 'missing-on-disk' });
      const mode = storedMode(stats.value.mode);
      return ok(mode === EXECUTABLE_MODE && config.flag('core.fileMode') === false ? FILE_MODE : mode);
    },
    contentToPatch,
    obstacle: (path, vacated) => obstacleOnDisk(disk, path, vacated),
  };
}
