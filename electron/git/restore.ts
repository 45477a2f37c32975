// Puts a checkout right after a switch that stopped half way, without losing an edit made since.
import fs from 'node:fs';
import type { ByteString } from '../../shared/bytes';
import { SUBMODULE_MODE } from '../../shared/patch/modes';
import { DiskView } from './disk-view';
import { Draft } from './draft';
import { editIndex, IndexListing } from './index-entries';
import { cleanedIds } from './local-changes';
import type { Repository } from './repository';
import type { TreeChange } from './tree';

/** For each path, the blobs that we may have written there. */
export type WrittenFiles = [path: ByteString, blobs: string[]][];

/** A write that is cut short ends at a block boundary. */
const BLOCK_SIZE = 512;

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
  const index = await IndexListing.read(checkout);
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
    const staged = index.entry(file.path);
    const sameMode =
      process.platform === 'win32' || ((staged?.mode ?? 0) & 0o100) === (file.stats.mode & 0o100);
    if (staged?.id === id && sameMode) continue;
    if (blobs.includes(id) || (await isWholeOrCutShort(checkout, disk.read(file), blobs)))
      fs.rmSync(disk.locate(file.path));
    else kept.push(file.path);
  }
  for (const [path] of written) if (index.entry(path)?.mode !== SUBMODULE_MODE) disk.prune(path);
  const absent = written.filter(([path]) => index.entry(path)?.sparse === false && !disk.occupant(path));
  await checkout.run(['checkout-index', '-z', '--stdin'], {
    input: absent.map(([path]) => `${path}\0`).join(''),
  });
  return kept;
}

/** Stages each change whose path the index still holds as it was before. */
export async function catchUpIndex(checkout: Repository, changes: readonly TreeChange[]): Promise<void> {
  const index = await IndexListing.read(checkout);
  const lagging = changes.filter(({ path, before }) => index.entry(path)?.id === before?.id);
  await editIndex(
    checkout,
    lagging.map(({ path, after }) => ({ path, mode: 0, id: checkout.nullId, ...after })),
  );
}
