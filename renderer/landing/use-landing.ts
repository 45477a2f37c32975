import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import type { Landing, LandingOptions } from '../../shared/api/landing';
import { problemOf, type Problem } from '../../shared/problem';
import { runCommand } from '../commands/registry';
import type { Tone } from '../controls/notice';
import { showToast } from '../controls/toasts';
import { call } from '../service/calls';
import { refetchNow, refresh } from '../service/freshness';
import { asActivity } from './activity';
import { setLandingOptions } from './options';

export type LandingAction =
  | { kind: 'apply'; options: LandingOptions; resolved?: boolean }
  | { kind: 'undo' | 'merge'; landing: Landing };

interface LandingWork {
  start: (action: LandingAction, onDone?: () => void) => void;
  problem: Problem | null;
  dismissProblem: () => void;
}

export async function undoLanding({ repositoryId, id, branch }: Landing): Promise<void> {
  await call('undoLanding', { repositoryId, landingId: id });
  showToast({ text: `The landing on ${branch} is undone.` });
}

async function carryOut(seriesId: string, action: LandingAction): Promise<void> {
  if (action.kind === 'apply') {
    await call(action.resolved ? 'landResolution' : 'applySeries', { seriesId, options: action.options });
    setLandingOptions(seriesId, {});
  } else if (action.kind === 'undo') await undoLanding(action.landing);
  else
    await call('mergeLanding', { repositoryId: action.landing.repositoryId, landingId: action.landing.id });
  await refetchNow('previewLanding', seriesId);
}

/** What the user has cancelled has not gone wrong. */
export function toneOf({ code }: Problem): Tone {
  return code === 'cancelled' ? 'neutral' : 'bad';
}

export function useLanding(seriesId: string, subject: string): LandingWork {
  const isMounted = useRef(false);
  useEffect(() => {
    isMounted.current = true;
    return () => void (isMounted.current = false);
  }, []);
  const work = useMutation({
    mutationFn: (action: LandingAction) =>
      asActivity(seriesId, action.kind, () => carryOut(seriesId, action)),
    onSuccess() {
      // The button that was pressed is about to go, and the focus would go with it.
      if (isMounted.current && document.activeElement?.closest('.landing')) runCommand('focus-series');
    },
    onError(error) {
      const problem = problemOf(error);
      // The cause may be that the branch has moved.
      refresh(['getResolution']);
      // What would show it has gone, even if the user has come back to the series since.
      if (!isMounted.current)
        showToast({ tone: toneOf(problem), text: `${subject}: ${problem.message} ${problem.next}` });
    },
  });
  return {
    start: (action, onDone) => work.mutate(action, { onSuccess: onDone }),
    problem: work.error && problemOf(work.error),
    dismissProblem: work.reset,
  };
}
