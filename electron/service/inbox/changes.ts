import type { Context } from '../context';

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 1000;
const MOST_NAMED = 500;
const POLL_MS = 1000;

/** For each context in a quiet spell, the series that have changed since its last event. */
const held = new WeakMap<Context, Set<string>>();

export function announceSeries(context: Context, seriesIds: string[]): void {
  if (seriesIds.length === 0) return;
  context.emit({ type: 'series-changed', seriesIds: seriesIds.length > MOST_NAMED ? null : seriesIds });
}

/** For a sync: the first change is told at once, and those that follow it ever less often, since each has the list redrawn. */
export function announceThrottled(context: Context, seriesIds: string[], pause = FIRST_PAUSE_MS): void {
  const waiting = held.get(context);
  for (const id of seriesIds) waiting?.add(id);
  if (waiting || seriesIds.length === 0) return;
  const later = new Set<string>();
  held.set(context, later);
  announceSeries(context, seriesIds);
  setTimeout(() => {
    held.delete(context);
    announceThrottled(context, [...later], Math.min(2 * pause, LONGEST_PAUSE_MS));
  }, pause).unref();
}

/**
 * Tells of what another process, such as `applique sync`, writes to the store. The writer's connection can tell,
 * since it does not count its own writes. But starting its thread slows the window's start, so until the
 * first look the reader's connection keeps watch. A store that fails is reported by whoever reads it.
 */
export function watchOtherProcesses(context: Context): void {
  const { store } = context;
  const readersVersion = (): Promise<number | null> => store.read.dataVersion().catch(() => null);
  const atStart = readersVersion();
  let known: number | null = null;
  let closed = false;
  const later = (): NodeJS.Timeout => setTimeout(() => void look(), POLL_MS).unref();
  let timer = later();

  async function look(): Promise<void> {
    const version = await store.write.dataVersion().catch(() => known);
    const changed = known === null ? (await atStart) !== (await readersVersion()) : version !== known;
    if (closed) return;
    if (changed) {
      context.emit({ type: 'series-changed', seriesIds: null });
      context.emit({ type: 'repositories-changed' });
      context.emit({ type: 'accounts-changed' });
    }
    known = version;
    timer = later();
  }

  context.onClose(() => {
    closed = true;
    clearTimeout(timer);
  });
}
