import { keepPreviousData } from '@tanstack/react-query';
import type { Overview, View } from '../../shared/api/inbox';
import { goTo, place } from '../app/place';
import { useStore } from '../app/store';
import { attempt, showToast } from '../controls/toasts';
import { call, useCall } from '../service/calls';
import { refresh } from '../service/freshness';

export const ALL_SERIES = 'All series';

/** The views as counted within the chosen list, without any that only repeats {@link ALL_SERIES}. */
export function useOverview(): Overview | undefined {
  const { listId } = useStore(place);
  const { data } = useCall('getOverview', { listId }, { placeholderData: keepPreviousData });
  return data && { ...data, views: data.views.filter(({ builtIn, query }) => !builtIn || query !== '') };
}

export async function saveView(name: string, query: string): Promise<void> {
  await call('saveView', { name, query });
  refresh(['getOverview']);
  goTo({ viewName: name, search: '' });
}

export async function removeView({ name, query }: View): Promise<void> {
  await call('removeView', { name });
  refresh(['getOverview']);
  goTo({ viewName: null });
  showToast({
    text: `Removed the view “${name}”.`,
    action: { label: 'Put it back', run: () => attempt(saveView(name, query)) },
  });
}
