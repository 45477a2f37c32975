import { attempt } from '../controls/toasts';
import { call } from '../service/calls';

/** Stepping past a series with "j" does not count as reading it. */
const READ_AFTER_MS = 1200;

let countdown: ReturnType<typeof setTimeout> | undefined;

/** The user's own word overrules the countdown. */
export function markRead(seriesIds: string[], read: boolean): void {
  clearTimeout(countdown);
  attempt(call('markRead', { seriesIds, read }));
}

/** Returns the function that calls it off. */
export function markReadSoon(seriesId: string): () => void {
  countdown = setTimeout(() => markRead([seriesId], true), READ_AFTER_MS);
  return () => clearTimeout(countdown);
}
