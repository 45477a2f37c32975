import { createContext, use } from 'react';
import type { SeriesChoices, SeriesDetail } from '../../shared/api/inbox';
import type { LandingPreview, PreviewedPatch } from '../../shared/api/landing';

/** What every part of the open series needs to know. */
export interface OpenSeries {
  series: SeriesDetail;
  /** Null without a repository, and undefined until it is known. */
  preview: LandingPreview | null | undefined;
  previewOf: (patchId: string) => PreviewedPatch | undefined;
  /** The replies that were unread when the series was opened, or that came since. */
  fresh: ReadonlySet<string>;
  choose: (change: Partial<SeriesChoices>) => Promise<void>;
}

export const OpenSeriesContext = createContext<OpenSeries | null>(null);

export function useOpenSeries(): OpenSeries {
  const open = use(OpenSeriesContext);
  if (!open) throw new Error('No series is open.');
  return open;
}
