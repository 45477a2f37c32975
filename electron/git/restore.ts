// Puts a checkout right after a switch that stopped half way, without losing an edit made since.
import fs from 'node:fs';
import type { ByteString } from '../../shared/bytes';
import { SUBMODULE_MODE } from '../../shared/patch/modes';
import { quotePath } from '../../shared/patch/quoting';
import type { TreeEntry } from './directory';
import { DiskView, type Occupant } from './disk-view';
import { Draft } from './draft';
import type { Repository } from './repository';
import type { TreeChange } from './tree';

/** For each path, the blobs that we may have written there. */
export type WrittenFiles = [path: ByteString, blobs: string[]][];

/** A write that is cut short ends at a block boundary. */
const BLOCK_SIZE = 512;

async function readIndex(checkout: Repository): Promise<Map<ByteString, TreeEntry & { sparse: boolean }>> {
  const records = (await checkout.run(['ls-files', '-z', '--stage', '-t'])).stdout.split('\0').slice(0, -1);
  return new Map(
    records.map((record) => {
      const tab = record.indexOf('\t');
      const [tag, mode = '', id = ''] = record.slice(0, tab).split(' ');
      return [record.slice(tab + 1), { mode: parseInt(mode, 8), id, sparse: tag === 'S' }];
    }),
  );
}

/** The ids that the files would get from `git add`, after filters and line-end conversion. */
async function cleanedIds(
  checkout: Repository,
  files: Occupant[],
): Promise<Map<ByteString, string | undefined>> {
  const paths = files.filter(({ stats }) => stats.isFile()).map(({ path }) => path);
  const input = paths.map((path) => `${quotePath(path)}\n`).join('');
  // A filter that fails may be why the switch stopped. The raw bytes are compared as well.
  const ids = (await checkout.ask(['hash-object', '--stdin-paths'], { input, accept: [128] })).split('\n');
  return new Map(paths.map((path, index) => [path, ids[index]]));
}

async function isWholeOrCutShort(
  checkout: Repository,
  content: ByteString,
  blobs: string[],
): Promise<boolean> {
  if (blobs.includes(new Draft(checkout).add('blob', content))) return true;
  if (content.length % BLOCK_SIZE !== 0) return false;
  const start = content.replaceAll('\r', '');
  const versions = await Promise.all(blobs.map((id) => checkout.objects.read(id)));
  return versions.some((blob) => blob?.bytes.replaceAll('\r', '').startsWith(start));
}

/** Brings back what the index holds wherever the file is one that we wrote. Returns the paths that hold something else. */
export async function restoreFiles(checkout: Repository, written: WrittenFiles): Promise<ByteString[]> {
  const disk = new DiskView(checkout.place.cwd);
  const index = await readIndex(checkout);
  const blobsOf = new Map(written);
  const files = written.flatMap(([path]) => {
    const occupant = disk.occupant(path);
    return occupant?.path === path && !occupant.stats.isDirectory() ? [occupant] : [];
  });
  const cleaned = await cleanedIds(checkout, files);
  const kept: ByteString[] = [];
  for (const file of files) {
    const blobs = blobsOf.get(file.path) ?? [];
    const id = cleaned.get(file.path) ?? '';
    const staged = index.get(file.path);
    const sameMode =
      process.platform === 'win32' || ((staged?.mode ?? 0) & 0o100) === (file.stats.mode & 0o100);
    if (staged?.id === id && sameMode) continue;
    if (blobs.includes(id) || (await isWholeOrCutShort(checkout, disk.read(file), blobs)))
      fs.rmSync(disk.locate(file.path));
    else kept.push(file.path);
  }
  for (const [path] of written) if (index.get(path)?.mode !== SUBMODULE_MODE) disk.prune(path);
  const absent = written.filter(([path]) => index.get(path)?.sparse === false && !disk.occupant(path));
  await checkout.run(['checkout-index', '-z', '--stdin'], {
    input: absent.map(([path]) => `${path}\0`).join(''),
  });
  return kept;
}

/** Stages each change whose path the index still holds as it was before. */
export async function catchUpIndex(checkout: Repository, changes: readonly TreeChange[]): Promise<void> {
  const index = await readIndex(checkout);
  const input = changes
    .filter(({ path, before }) => index.get(path)?.id === before?.id)
    .map(({ path, after }) => `${(after?.mode ?? 0).toString(8)} ${after?.id ?? checkout.nullId}\t${path}\0`)
    .join('');
  await checkout.run(['update-index', '-z', '--index-info'], { input });
}
