import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import type { Landing, LandingOptions } from '../../shared/api/landing';
import { problemOf, type Problem } from '../../shared/problem';
import { place } from '../app/place';
import { runCommand } from '../commands/registry';
import { showToast } from '../controls/toasts';
import { useServiceEvents } from '../service/bridge';
import { call } from '../service/calls';
import { refetchNow } from '../service/freshness';
import { setLandingOptions } from './options';

export type LandingAction =
  { kind: 'apply'; options: LandingOptions } | { kind: 'undo' | 'merge'; landing: Landing };

interface LandingWork {
  start: (action: LandingAction) => void;
  doing: LandingAction['kind'] | null;
  progress: { done: number; total: number } | null;
  problem: Problem | null;
  dismissProblem: () => void;
}

export async function undoLanding({ repositoryId, id, branch }: Landing): Promise<void> {
  await call('undoLanding', { repositoryId, landingId: id });
  showToast({ text: `The landing on ${branch} is undone.` });
}

async function carryOut(seriesId: string, action: LandingAction): Promise<void> {
  if (action.kind === 'apply') {
    await call('applySeries', { seriesId, options: action.options });
    await refetchNow('previewLanding', seriesId);
    return setLandingOptions(seriesId, {});
  }
  const { repositoryId, id: landingId } = action.landing;
  await (action.kind === 'undo'
    ? undoLanding(action.landing)
    : call('mergeLanding', { repositoryId, landingId }));
  await refetchNow('previewLanding', seriesId);
}

export function useLanding(seriesId: string, subject: string): LandingWork {
  const [progress, setProgress] = useState<LandingWork['progress']>(null);
  const isStillOpen = (): boolean => place.get().seriesId === seriesId;
  const work = useMutation({
    mutationFn: (action: LandingAction) => carryOut(seriesId, action),
    onMutate: () => setProgress(null),
    onSuccess() {
      // The button that was pressed is about to go, and the focus would go with it.
      if (isStillOpen() && document.activeElement?.closest('.landing')) runCommand('focus-series');
    },
    onError(error) {
      const { message, next } = problemOf(error);
      if (!isStillOpen()) showToast({ tone: 'bad', text: `${subject}: ${message} ${next}` });
    },
  });
  useServiceEvents(
    (event) => event.type === 'landing-progress' && event.seriesId === seriesId && setProgress(event),
  );
  return {
    start: work.mutate,
    doing: work.isPending ? work.variables.kind : null,
    progress,
    problem: work.error && problemOf(work.error),
    dismissProblem: work.reset,
  };
}
