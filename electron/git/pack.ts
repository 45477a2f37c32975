import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import type { ByteString } from '../../shared/bytes';
import type { HashAlgorithm } from '../../shared/codecs';
import { toBuffer } from '../platform/buffers';
import { makeDelta } from './delta';
import type { GitObject } from './object-reader';
import type { Repository } from './repository';

const TYPE_CODES = { commit: 1, tree: 2, blob: 3, tag: 4, delta: 7 };

/** Git too keeps fewer objects than this loose, so that small packs do not pile up. */
const FEWEST_PACKED = 100;

/** As in git's own packs: a reader has to go through the whole chain. */
const LONGEST_DELTA_CHAIN = 50;

const CHUNK_SIZE = 64 * 1024;

export interface NewObject extends GitObject {
  /** The id of the object that this is a later version of. */
  predecessor?: string | undefined;
}

/** The type and the low four bits of the size, then the rest of the size seven bits at a time. */
function entryHeader(type: keyof typeof TYPE_CODES, { length }: ByteString): Buffer {
  const header: number[] = [];
  let next = (TYPE_CODES[type] << 4) | (length & 0x0f);
  for (let size = length >>> 4; size > 0; size >>>= 7) {
    header.push(next | 0x80);
    next = size & 0x7f;
  }
  return Buffer.from([...header, next]);
}

/** For a small object, setting up zlib's full tables would cost more than the work. */
function deflate(bytes: ByteString, level: number): Buffer {
  const tables = bytes.length < 4096 || level === 0 ? { windowBits: 12, memLevel: 5 } : {};
  return deflateSync(toBuffer(bytes), {
    level,
    chunkSize: Math.min(bytes.length + 128, CHUNK_SIZE),
    ...tables,
  });
}

/** An object whose predecessor came before it goes as a delta, which leaves far less to compress. */
function* entries(objects: readonly NewObject[], loose: boolean): Generator<Buffer[]> {
  const packed = new Map<string | undefined, { base: GitObject; chain: number }>();
  for (const object of objects) {
    const { base, chain = LONGEST_DELTA_CHAIN } = packed.get(object.predecessor) ?? {};
    const isDelta = !loose && base?.type === object.type && chain < LONGEST_DELTA_CHAIN;
    packed.set(object.id, { base: object, chain: isDelta ? chain + 1 : 0 });
    // Git compresses loose objects itself, and a tree is mostly hashes, which do not shrink.
    const level = loose || object.type === 'tree' ? 0 : 1;
    if (isDelta) {
      const delta = makeDelta(base.bytes, object.bytes);
      yield [entryHeader('delta', delta), Buffer.from(base.id, 'hex'), deflate(delta, level)];
    } else yield [entryHeader(object.type, object.bytes), deflate(object.bytes, level)];
  }
}

/** In pieces, so that git reads one while the next is compressed. */
function* pack(objects: readonly NewObject[], loose: boolean, algorithm: HashAlgorithm): Generator<Buffer> {
  const checksum = createHash(algorithm);
  const header = Buffer.from('PACK\0\0\0\x02\0\0\0\0', 'latin1');
  header.writeUInt32BE(objects.length, 8);
  const parts: Buffer[] = [header];
  let waiting = 0;
  const flush = (): Buffer => {
    const chunk = Buffer.concat(parts.splice(0));
    checksum.update(chunk);
    waiting = 0;
    return chunk;
  };
  for (const entry of entries(objects, loose)) {
    parts.push(...entry);
    waiting += entry.at(-1)?.length ?? 0;
    if (waiting >= CHUNK_SIZE) yield flush();
  }
  yield Buffer.concat([flush(), checksum.digest()]);
}

/** Hands the objects to git as one pack. Git checks each and makes it visible only when it is whole. */
export async function storeObjects(
  repository: Repository,
  objects: readonly NewObject[],
  form: 'packed' | 'any' = 'any',
): Promise<void> {
  if (objects.length === 0) return;
  const loose = form === 'any' && objects.length < FEWEST_PACKED;
  await repository.run(loose ? ['unpack-objects', '-q'] : ['index-pack', '--stdin'], {
    input: pack(objects, loose, repository.layout.algorithm),
  });
}
