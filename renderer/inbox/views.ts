import { keepPreviousData } from '@tanstack/react-query';
import type { Overview, View } from '../../shared/api/inbox';
import { goTo, place } from '../app/place';
import { useStore } from '../app/store';
import { attempt, showToast } from '../controls/toasts';
import { call, useCall } from '../service/calls';
import { refresh } from '../service/freshness';

export const ALL_SERIES = 'All series';

export interface CountedViews extends Overview {
  /** Of {@link ALL_SERIES}. The lists do not add up to it, since a series can be on several. */
  total: number;
}

/** The views as counted within the chosen list. */
export function useOverview(): CountedViews | undefined {
  const { listId } = useStore(place);
  const { data } = useCall('getOverview', { listId }, { placeholderData: keepPreviousData });
  const all = data?.views.find(({ builtIn, query }) => builtIn && query === '');
  return data && { ...data, total: all?.count ?? 0, views: data.views.filter((view) => view !== all) };
}

/** A view that is saved under a new name gives up the one that it had. */
export async function saveView(name: string, query: string, formerName = name): Promise<void> {
  await call('saveView', { name, query });
  if (formerName !== name) await call('removeView', { name: formerName });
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
