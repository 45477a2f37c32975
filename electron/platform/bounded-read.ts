// A pipe has no size to check beforehand, so these stop reading at the limit, and then give null.
import fs from 'node:fs';
import type { ByteString } from '../../shared/bytes';
import { fromBuffer } from './buffers';

export async function readStreamWithin(
  stream: AsyncIterable<Buffer>,
  limit: number,
): Promise<ByteString | null> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    if ((size += chunk.length) > limit) return null;
    chunks.push(chunk);
  }
  return fromBuffer(Buffer.concat(chunks));
}

export function readFileWithin(file: fs.PathLike, limit: number): ByteString | null {
  const descriptor = fs.openSync(file, 'r');
  try {
    const stats = fs.fstatSync(descriptor);
    if (stats.isFile()) return stats.size > limit ? null : fs.readFileSync(descriptor, 'latin1');
    // The system hands over only the pages that are written to.
    const buffer = Buffer.allocUnsafe(limit + 1);
    for (let size = 0; size <= limit;) {
      const count = fs.readSync(descriptor, buffer, size, buffer.length - size, null);
      if (count === 0) return fromBuffer(buffer.subarray(0, size));
      size += count;
    }
    return null;
  } finally {
    fs.closeSync(descriptor);
  }
}
