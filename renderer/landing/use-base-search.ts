import { useState } from 'react';
import type { LandingOptions } from '../../shared/api/landing';
import type { LandingProgress } from '../../shared/landing-progress';
import { useServiceEvents } from '../service/bridge';
import { cancelWork } from './activity';
import { setLandingOptions } from './options';

interface BaseSearch {
  progress: LandingProgress;
  cancel: () => void;
}

/** Null unless the preview that is awaited has to find the base first. */
export function useBaseSearch(
  seriesId: string,
  options: LandingOptions,
  awaited: boolean,
): BaseSearch | null {
  const [done, setDone] = useState(0);
  const searching = awaited && options.base === 'auto';
  useServiceEvents((event) => {
    if (event.type === 'landing-progress' && event.seriesId === seriesId && event.stage === 'base')
      setDone(event.done);
  });
  function cancel(): void {
    cancelWork(seriesId);
    setLandingOptions(seriesId, { ...options, base: undefined, newBranch: undefined });
  }
  return searching ? { progress: { stage: 'base', done, total: 0 }, cancel } : null;
}
