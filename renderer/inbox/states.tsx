import { Archive, Clock, Eye, GitCommitHorizontal, Inbox, type LucideIcon } from 'lucide-react';
import type { SeriesState } from '../../shared/api/inbox';
import { marks } from '../app/place';
import { showDialog } from '../controls/dialog';
import { Picker } from '../controls/picker';
import { attempt, showToast } from '../controls/toasts';
import { count } from '../format/words';
import { call, queryClient, queryOf } from '../service/calls';

export const STATES: Record<SeriesState, { label: string; icon: LucideIcon }> = {
  new: { label: 'New', icon: Inbox },
  reviewing: { label: 'Reviewing', icon: Eye },
  waiting: { label: 'Waiting', icon: Clock },
  applied: { label: 'Applied', icon: GitCommitHorizontal },
  archived: { label: 'Archived', icon: Archive },
};

export const stateNames = Object.keys(STATES) as SeriesState[];

export async function setState(seriesIds: string[], state: SeriesState): Promise<void> {
  const [seriesId] = seriesIds;
  // One key archives, so a slip must be as quick to take back.
  const before =
    seriesId !== undefined && seriesIds.length === 1
      ? (await queryClient.fetchQuery(queryOf('getSeries', { seriesId }))).state
      : state;
  await call('setState', { seriesIds, state });
  marks.set(new Set());
  showToast({
    text: `${count(seriesIds.length, 'series', 'series')} set to ${STATES[state].label}.`,
    action:
      before === state
        ? undefined
        : {
            label: `Back to ${STATES[before].label}`,
            run: () => attempt(call('setState', { seriesIds, state: before })),
          },
  });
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
