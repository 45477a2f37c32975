import { useState } from 'react';
import type { Overview } from '../../shared/api/inbox';
import { DEMO_LIST_ID } from '../../shared/demo';
import { runCommand, useCommand } from '../commands/registry';
import { attempt, showToast } from '../controls/toasts';
import { call } from '../service/calls';
import { refresh } from '../service/freshness';
import { goTo } from './place';

async function removeDemo(): Promise<void> {
  goTo({ listId: null, seriesId: null });
  await call('removeDemo', {});
  showToast({
    text: 'Removed the demo.',
    action: { label: 'Put it back', run: () => runCommand('try-demo') },
  });
}

/** Offers the demo's commands, and returns whether it is being built. */
export function useDemo(overview: Overview | undefined): boolean {
  const [building, setBuilding] = useState(false);
  async function start(): Promise<void> {
    setBuilding(true);
    try {
      const { listId, seriesId } = await call('startDemo', {});
      goTo({ listId, seriesId, viewName: null, search: '' });
      refresh(['getOverview', 'listSeries', 'listRepositories']);
    } finally {
      setBuilding(false);
    }
  }
  const isThere = overview?.lists.some(({ id }) => id === DEMO_LIST_ID);
  useCommand('try-demo', !building && (() => attempt(start())));
  useCommand('remove-demo', isThere && (() => attempt(removeDemo())));
  return building;
}
