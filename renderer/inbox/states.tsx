import { Archive, Clock, Eye, GitCommitHorizontal, Inbox, type LucideIcon } from 'lucide-react';
import type { SeriesRow, SeriesState } from '../../shared/api/inbox';
import { marks } from '../app/place';
import { createStore } from '../app/store';
import { showDialog } from '../controls/dialog';
import { Picker } from '../controls/picker';
import { attempt, showToast } from '../controls/toasts';
import { count } from '../format/words';
import { call } from '../service/calls';

export const STATES: Record<SeriesState, { label: string; icon: LucideIcon }> = {
  new: { label: 'New', icon: Inbox },
  reviewing: { label: 'Reviewing', icon: Eye },
  waiting: { label: 'Waiting', icon: Clock },
  applied: { label: 'Applied', icon: GitCommitHorizontal },
  archived: { label: 'Archived', icon: Archive },
};

export const stateNames = Object.keys(STATES) as SeriesState[];

type EarlierStates = Pick<SeriesRow, 'id' | 'state'>[];

const MOST_TAKEN_BACK = 50;

/** One key archives, and three keys a whole list, so a slip must be as quick to take back. The latest is last. */
export const stateChanges = createStore<EarlierStates[]>([]);

function tell(text: string, action?: { label: string; run: () => void }): void {
  showToast({ topic: 'state', text, action });
}

function describe(states: EarlierStates): string {
  const [only, ...others] = new Set(states.map(({ state }) => state));
  return only && others.length === 0 ? STATES[only].label : 'their earlier states';
}

export async function takeBackState(): Promise<void> {
  const earlier = stateChanges.get().at(-1);
  if (!earlier) return;
  stateChanges.set(stateChanges.get().slice(0, -1));
  for (const state of stateNames) {
    const seriesIds = earlier.filter((series) => series.state === state).map(({ id }) => id);
    if (seriesIds.length > 0) await call('setState', { seriesIds, state });
  }
  tell(`${count(earlier.length, 'series', 'series')} set back to ${describe(earlier)}.`);
}

export async function setState(seriesIds: string[], state: SeriesState): Promise<void> {
  const changed = (await call('getStates', { seriesIds })).filter((series) => series.state !== state);
  await call('setState', { seriesIds, state });
  marks.set(new Set());
  if (changed.length > 0) stateChanges.set([...stateChanges.get(), changed].slice(-MOST_TAKEN_BACK));
  tell(
    `${count(seriesIds.length, 'series', 'series')} set to ${STATES[state].label}.`,
    changed.length > 0 ? { label: 'Take back', run: () => attempt(takeBackState()) } : undefined,
  );
}

export function pickState(seriesIds: string[]): void {
  const choices = stateNames.map((state) => {
    const { label, icon: Icon } = STATES[state];
    return {
      id: state,
      label,
      icon: <Icon aria-hidden className="faint" />,
      choose: () => attempt(setState(seriesIds, state)),
    };
  });
  showDialog(
    <Picker
      title="Set state"
      placeholder={`Set the state of ${count(seriesIds.length, 'series', 'series')}`}
      choices={choices}
    />,
  );
}
