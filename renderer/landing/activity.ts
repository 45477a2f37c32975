// What is being done with each series. It outlasts the landing bar, since the user may read on meanwhile.
import type { ByteString } from '../../shared/bytes';
import type { LandingProgress } from '../../shared/landing-progress';
import { createStore, useStore } from '../app/store';
import { attempt } from '../controls/toasts';
import { bridge } from '../service/bridge';
import { call } from '../service/calls';

/** A hook may run a whole build, of whose output the end matters. */
const MOST_OUTPUT = 64 * 1024;

export interface Activity {
  doing: 'apply' | 'undo' | 'merge' | null;
  progress: LandingProgress | null;
  hookOutput: ByteString;
}

const IDLE: Activity = { doing: null, progress: null, hookOutput: '' };

const bySeries = createStore<ReadonlyMap<string, Activity>>(new Map());

function change(seriesId: string, part: Partial<Activity>): void {
  const all = bySeries.get();
  bySeries.set(new Map(all).set(seriesId, { ...IDLE, ...all.get(seriesId), ...part }));
}

export function useActivity(seriesId: string): Activity {
  return useStore(bySeries).get(seriesId) ?? IDLE;
}

export async function asActivity(
  seriesId: string,
  doing: Activity['doing'],
  work: () => Promise<unknown>,
): Promise<void> {
  let hookOutput = '';
  let hasBase = false;
  change(seriesId, { ...IDLE, doing });
  const stopListening = bridge.listen((event) => {
    if (!('seriesId' in event) || event.seriesId !== seriesId) return;
    if (event.type === 'landing-progress') {
      // Once the landing has its base, news of a search is about a preview.
      if (event.stage !== 'base' || !hasBase) change(seriesId, { progress: event });
      hasBase ||= event.stage !== 'base';
    }
    if (event.type !== 'hook-output') return;
    hookOutput = (hookOutput + event.bytes).slice(-MOST_OUTPUT);
    change(seriesId, { hookOutput });
  });
  try {
    await work();
  } finally {
    stopListening();
    change(seriesId, { doing: null, progress: null });
  }
}

export function dismissHookOutput(seriesId: string): void {
  change(seriesId, { hookOutput: '' });
}

export function canCancel({ progress }: Activity): boolean {
  return progress !== null && progress.stage !== 'writing';
}

export function cancelWork(seriesId: string): void {
  attempt(call('cancelLanding', { seriesId }));
}
