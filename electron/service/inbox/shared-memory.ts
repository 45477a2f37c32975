import type { ByteString } from '../../../shared/bytes';

/** Above the size of a sync's batches. */
const BLOCK_SIZE = 6 * 1024 * 1024;
const spare: SharedArrayBuffer[] = [];

/**
 * Lends `work` the mails in memory that every thread can read. Sent as strings they would be copied
 * four times, each time into fresh memory, which cost more than reading them did.
 */
export async function inSharedMemory<Output>(
  mails: (ByteString | null)[],
  work: (mails: (Uint8Array | null)[]) => Promise<Output>,
): Promise<Output> {
  const size = mails.reduce((sum, mail) => sum + (mail?.length ?? 0), 0);
  const block = (size <= BLOCK_SIZE && spare.pop()) || new SharedArrayBuffer(Math.max(size, BLOCK_SIZE));
  const bytes = Buffer.from(block);
  let end = 0;
  const views = mails.map((mail) =>
    mail === null ? null : bytes.subarray(end, (end += bytes.write(mail, end, 'latin1'))),
  );
  try {
    return await work(views);
  } finally {
    if (block.byteLength === BLOCK_SIZE) spare.push(block);
  }
}
