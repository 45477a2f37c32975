import type { Context } from '../context';
import { announceThrottled } from './changes';
import { digesterOf } from './ingest';

/** Brings a store from an earlier release under today's rules. Where it is stopped, the next run goes on. */
export async function rereadOldMail(
  context: Context,
  onProgress: (left: number) => void = () => undefined,
): Promise<void> {
  let closed = false;
  context.onClose(() => (closed = true));
  while (!closed) {
    const mails = await context.store.read.mailsToReread();
    if (mails.length === 0 || closed) return;
    const digests = await digesterOf(context).calls.digest(mails.map(({ raw }) => raw));
    const read = mails.map(({ row, copy }, index) => ({ row, copy, digest: digests[index] ?? '' }));
    announceThrottled(context, await context.store.write.rewriteMails(read));
    onProgress((mails.at(-1)?.row ?? 1) - 1);
  }
}
