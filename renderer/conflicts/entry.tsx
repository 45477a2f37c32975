// The ways into resolving, from the landing bar.
import type { UseQueryResult } from '@tanstack/react-query';
import { GitMerge } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SeriesRow } from '../../shared/api/inbox';
import type { LandingOptions } from '../../shared/api/landing';
import type { ResolutionStatus } from '../../shared/api/resolution';
import { useCommand } from '../commands/registry';
import { Button } from '../controls/button';
import { showDialog } from '../controls/dialog';
import { Notice } from '../controls/notice';
import { attempt } from '../controls/toasts';
import { count } from '../format/words';
import { useCall } from '../service/calls';
import './conflicts.css';

/** Nothing announces a step of `git am` in someone's terminal, so the window keeps looking. */
const FOLLOW_MS = 1000;
const MOST_NAMED = 5;

function useStatus(seriesId: string): UseQueryResult<ResolutionStatus> {
  return useCall(
    'getResolutionStatus',
    { seriesId },
    { refetchInterval: ({ state }) => state.data?.kind === 'in-checkout' && FOLLOW_MS },
  );
}

/** The editor is large, and most series never need it. */
async function showResolver(series: SeriesRow, options: LandingOptions): Promise<void> {
  const { ResolveDialog } = await import('./resolve-dialog');
  showDialog(<ResolveDialog series={series} options={options} />);
}

export function ResolveButton({
  series,
  options,
}: {
  series: SeriesRow;
  options: LandingOptions;
}): ReactNode {
  const kind = useStatus(series.id).data?.kind;
  useCommand('resolve', kind !== 'in-checkout' && (() => attempt(showResolver(series, options))));
  return (
    <Button variant="primary" icon={GitMerge} command="resolve" isDisabled={kind === 'in-checkout'}>
      {kind === 'saved' ? 'Go on resolving' : 'Resolve conflicts'}
    </Button>
  );
}

export function CheckoutNotice({ seriesId }: { seriesId: string }): ReactNode {
  const status = useStatus(seriesId).data;
  if (status?.kind !== 'in-checkout') return null;
  const { folder, patch, total, unmerged } = status;
  const files = unmerged.length > MOST_NAMED ? count(unmerged.length, 'file') : unmerged.join(', ');
  const todo = files ? `Resolve and add ${files}` : 'See that all of that patch is staged';
  return (
    <Notice tone="accent">
      <strong>
        git am has stopped at patch {patch} of {total} in {folder}.
      </strong>{' '}
      {todo}, then run <code>git am --continue</code>, <code>--skip</code> or <code>--abort</code>.
    </Notice>
  );
}
