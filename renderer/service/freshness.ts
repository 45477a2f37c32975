// Asks again for whatever an event has outdated.
import type { Query } from '@tanstack/react-query';
import type { CallName, ServiceEvent } from '../../shared/api';
import type { SyncState } from '../../shared/api/accounts';
import { bridge, disconnection } from './bridge';
import { queryClient } from './calls';

/** A sync sends events far faster than anyone reads. */
const PAUSE_MS = 250;

/** The queries being refreshed, and whether each was outdated again meanwhile. */
const refreshing = new Map<Query, boolean>();

async function refreshQuery(query: Query): Promise<void> {
  if (refreshing.has(query)) return void refreshing.set(query, true);
  do {
    // An answer already on its way may predate the change.
    refreshing.set(query, query.state.fetchStatus === 'fetching');
    await queryClient.invalidateQueries({ predicate: (other) => other === query }, { cancelRefetch: false });
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  } while (refreshing.get(query));
  refreshing.delete(query);
}

/** With `seriesIds`, answers about any other one series are left alone. */
export function refresh(names: CallName[], seriesIds: string[] | null = null): void {
  for (const query of queryClient.getQueryCache().getAll()) {
    const [name, { seriesId }] = query.queryKey as [CallName, { seriesId?: string }];
    const concerned = seriesIds === null || seriesId === undefined || seriesIds.includes(seriesId);
    if (concerned && names.includes(name)) void refreshQuery(query);
  }
}

const SERIES_CALLS: CallName[] = ['getOverview', 'listSeries', 'getSeries', 'previewLanding'];

function noteSyncState(state: SyncState): void {
  const key = ['listSyncStates', {}];
  const states = queryClient.getQueryData<SyncState[]>(key);
  if (!states?.some(({ id }) => id === state.id)) return refresh(['listSyncStates']);
  queryClient.setQueryData(
    key,
    states.map((other) => (other.id === state.id ? state : other)),
  );
  if (state.phase !== 'fetching') refresh(['listSyncStates', 'getOverview', 'listSetAside']);
}

function hear(event: ServiceEvent): void {
  switch (event.type) {
    case 'series-changed':
      return refresh([...SERIES_CALLS, 'listSetAside'], event.seriesIds);
    case 'verdicts-changed':
      return refresh(['getOverview', 'listSeries'], event.seriesIds);
    case 'repositories-changed':
      return refresh([...SERIES_CALLS, 'listRepositories', 'listLandings', 'getResolutionStatus']);
    case 'accounts-changed':
      return refresh(['listAccounts', 'listSyncStates']);
    case 'drafts-changed':
      return refresh(['listDrafts', 'previewDraft']);
    case 'sync-state':
      return noteSyncState(event.state);
    default:
      return;
  }
}

export function keepFresh(): void {
  bridge.listen(hear);
  // Events sent before the stream was open are lost.
  disconnection.subscribe(() => {
    if (disconnection.get() !== null) return;
    for (const query of queryClient.getQueryCache().getAll()) void refreshQuery(query);
  });
  // The user may be back from a terminal, having stashed the edits that stood in the way.
  window.addEventListener('focus', () => refresh(['previewLanding', 'previewDraft', 'listRepositories']));
}

/** For a caller that must not go on before the screen shows its change. */
export async function refetchNow(name: CallName, seriesId: string): Promise<void> {
  await queryClient.invalidateQueries({ queryKey: [name, { seriesId }] });
}
