import type { Context } from '../context';
import { announceThrottled } from './changes';

/** Brings a store from an earlier release under today's rules. Where it is stopped, the next run goes on. */
export async function rereadOldMail(
  context: Context,
  onProgress: (left: number) => void = () => undefined,
): Promise<void> {
  let closed = false;
  context.onClose(() => (closed = true));
  for (let left = await context.store.read.mailsToReread(); left > 0 && !closed;) {
    const step = await context.store.write.rereadMails();
    announceThrottled(context, step.seriesIds);
    onProgress((left = step.left));
  }
}
