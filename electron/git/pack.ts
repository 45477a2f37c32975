import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { fromBuffer, toBuffer } from '../platform/buffers';
import type { GitObject } from './object-reader';
import type { Repository } from './repository';

const TYPE_CODES = { commit: 1, tree: 2, blob: 3, tag: 4 };

/** Git too keeps fewer objects than this loose, so that small packs do not pile up. */
const FEWEST_PACKED = 100;

/** The type and the low four bits of the size, then the rest of the size seven bits at a time. */
function entryHeader({ type, bytes }: GitObject): Buffer {
  const header: number[] = [];
  let next = (TYPE_CODES[type] << 4) | (bytes.length & 0x0f);
  for (let size = bytes.length >>> 4; size > 0; size >>>= 7) {
    header.push(next | 0x80);
    next = size & 0x7f;
  }
  return Buffer.from([...header, next]);
}

/** Hands the objects to git as one pack. Git checks each and makes it visible only when it is whole. */
export async function storeObjects(
  repository: Repository,
  objects: readonly GitObject[],
  form: 'packed' | 'any' = 'any',
): Promise<void> {
  if (objects.length === 0) return;
  const loose = form === 'any' && objects.length < FEWEST_PACKED;
  const header = Buffer.from('PACK\0\0\0\x02\0\0\0\0', 'latin1');
  header.writeUInt32BE(objects.length, 8);
  const parts: Buffer[] = [header];
  for (const object of objects) {
    // Git compresses loose objects itself, and a tree is mostly hashes, which do not shrink.
    const level = loose || object.type === 'tree' ? 0 : 1;
    parts.push(entryHeader(object), deflateSync(toBuffer(object.bytes), { level }));
  }
  const body = Buffer.concat(parts);
  const checksum = createHash(repository.layout.algorithm).update(body).digest();
  await repository.run(loose ? ['unpack-objects', '-q'] : ['index-pack', '--stdin'], {
    input: fromBuffer(body) + fromBuffer(checksum),
  });
}
