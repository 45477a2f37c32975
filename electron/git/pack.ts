import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { deflate, deflateSync } from 'node:zlib';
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

/** Git takes a delta that gives an empty object, but cannot read it back; and a tiny one saves nothing. */
const SMALLEST_DELTA_RESULT = 64;

const ENTRIES_AT_ONCE = 64;
const LONGEST_STORED_BLOCK = 0xffff;
const ADLER_BASE = 65521;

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

/** A zlib stream that is not compressed. One stored block is much quicker to write out than to ask zlib for. */
export function uncompressed(data: Buffer): Buffer[] {
  if (data.length > LONGEST_STORED_BLOCK) return [deflateSync(data, { level: 0 })];
  let low = 1;
  let high = 0;
  for (let index = 0; index < data.length; index++) high += low += data[index] ?? 0;
  const frame = Buffer.from([0x78, 0x01, 0x01, 0, 0, 0, 0, 0, 0, 0, 0]);
  frame.writeUInt16LE(data.length, 3);
  frame.writeUInt16LE(LONGEST_STORED_BLOCK - data.length, 5);
  frame.writeUInt16BE(high % ADLER_BASE, 7);
  frame.writeUInt16BE(low % ADLER_BASE, 9);
  return [frame.subarray(0, 7), data, frame.subarray(7)];
}

const deflateInPool = promisify(deflate);

/** Large objects are compressed on other threads. For small ones, zlib's full tables would cost more than the work. */
async function compress(bytes: ByteString, level: number): Promise<Buffer[]> {
  const data = toBuffer(bytes);
  if (level === 0) return uncompressed(data);
  const options = { level, chunkSize: Math.min(data.length + 128, 1024 * 1024) };
  if (data.length > 8192) return [await deflateInPool(data, options)];
  return [deflateSync(data, { ...options, windowBits: 13, memLevel: 6 })];
}

async function entry(
  type: keyof typeof TYPE_CODES,
  bytes: ByteString,
  level: number,
  baseId = '',
): Promise<Buffer[]> {
  return [entryHeader(type, bytes), Buffer.from(baseId, 'hex'), ...(await compress(bytes, level))];
}

/** An object whose predecessor came before it goes as a delta, which leaves far less to compress. */
function* entries(objects: readonly NewObject[], loose: boolean): Generator<Promise<Buffer[]>> {
  const packed = new Map<string | undefined, { base: GitObject; chain: number }>();
  for (const object of objects) {
    const { base, chain = LONGEST_DELTA_CHAIN } = packed.get(object.predecessor) ?? {};
    const isDelta =
      !loose &&
      object.bytes.length >= SMALLEST_DELTA_RESULT &&
      base?.type === object.type &&
      chain < LONGEST_DELTA_CHAIN;
    packed.set(object.id, { base: object, chain: isDelta ? chain + 1 : 0 });
    // Git compresses loose objects itself, and a tree is mostly hashes, which do not shrink.
    const level = loose || object.type === 'tree' ? 0 : 1;
    yield isDelta
      ? entry('delta', makeDelta(base.bytes, object.bytes), level, base.id)
      : entry(object.type, object.bytes, level);
  }
}

/** In pieces, so that git reads one while the next is compressed. */
async function* pack(
  objects: readonly NewObject[],
  loose: boolean,
  algorithm: HashAlgorithm,
): AsyncGenerator<Buffer> {
  const checksum = createHash(algorithm);
  const summed = (parts: Buffer[]): Buffer => {
    const chunk = Buffer.concat(parts);
    checksum.update(chunk);
    return chunk;
  };
  const header = Buffer.from('PACK\0\0\0\x02\0\0\0\0', 'latin1');
  header.writeUInt32BE(objects.length, 8);
  const waiting: Promise<Buffer[]>[] = [Promise.resolve([header])];
  for (const next of entries(objects, loose)) {
    if (waiting.push(next) < 2 * ENTRIES_AT_ONCE) continue;
    yield summed((await Promise.all(waiting.splice(0, ENTRIES_AT_ONCE))).flat());
  }
  yield Buffer.concat([summed((await Promise.all(waiting)).flat()), checksum.digest()]);
}

/** Hands the objects to git as one pack. Git checks each and makes it visible only when it is whole. */
export async function storeObjects(repository: Repository, objects: readonly NewObject[]): Promise<void> {
  if (objects.length === 0) return;
  const loose = objects.length < FEWEST_PACKED;
  await repository.run(loose ? ['unpack-objects', '-q'] : ['index-pack', '--stdin'], {
    input: pack(objects, loose, repository.layout.algorithm),
  });
}
