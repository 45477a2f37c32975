// The two lines at the start of the landing bar.
import { CircleAlert, CircleCheck, FolderGit2, type LucideIcon } from 'lucide-react';
import type { Landing, LandingOptions } from '../../shared/api/landing';
import type { Problem } from '../../shared/problem';
import type { Tone } from '../controls/notice';
import { formatMoment } from '../format/time';
import { count } from '../format/words';
import { VERDICTS } from '../inbox/verdict';
import type { OpenSeries } from '../series/open-series';
import { describeMissing, describePreview, describeSuccessor } from './wording';

interface Headline {
  /** Null while something is awaited. */
  icon: LucideIcon | null;
  tone: Tone;
  title: string;
  detail: string;
}

function landedHeadline({ commits, branch, landedAt }: Landing): Headline {
  return {
    icon: CircleCheck,
    tone: 'good',
    title: `Landed on ${branch}`,
    detail: `${count(commits.length, 'commit')}, ${formatMoment(landedAt)}`,
  };
}

export function headlineOf(
  { series, preview }: OpenSeries,
  failure: Problem | null,
  options: LandingOptions,
): Headline {
  if (failure)
    return {
      icon: CircleAlert,
      tone: 'bad',
      title: 'Could not be tried',
      detail: 'Nothing has been changed.',
    };
  if (preview?.landing) return landedHeadline(preview.landing);
  if (preview) return { ...VERDICTS[preview.verdict], ...describePreview(series, preview, options) };
  if (series.missing.length > 0)
    return { ...VERDICTS.incomplete, title: 'Incomplete', detail: describeMissing(series) };
  if (series.verdict === 'superseded' && preview === null)
    return {
      ...VERDICTS.superseded,
      title: describeSuccessor(series),
      detail: 'There is a later revision of this series.',
    };
  // Its row has said this much already.
  if (preview === undefined && series.verdict) {
    const look = VERDICTS[series.verdict];
    return { ...look, title: look.label, detail: 'Trying the series…' };
  }
  if (preview === undefined)
    return {
      icon: null,
      tone: 'neutral',
      title: 'Trying the series…',
      detail: 'Your checkout is not touched.',
    };
  return {
    icon: FolderGit2,
    tone: 'neutral',
    title: 'No repository for this list',
    detail: 'Choose one to see whether this series applies.',
  };
}
