// What the landing bar says below itself about a series that has yet to land.
import type { ReactNode } from 'react';
import type { LandingPreview } from '../../shared/api/landing';
import { Button } from '../controls/button';
import { Notice, Tag } from '../controls/notice';
import { count, formatRanges } from '../format/words';
import { notesOn } from '../series/notes';
import { useOpenSeries } from '../series/open-series';
import { setLandingOptions, useLandingOptions } from './options';
import { describeOptions } from './wording';

export function OptionsInUse({ seriesId }: { seriesId: string }): ReactNode {
  const chosen = describeOptions(useLandingOptions(seriesId));
  if (chosen.length === 0) return null;
  return (
    <div className="landing-options row" role="group" aria-label="Options in use">
      {chosen.map((option, index) => (
        <Tag key={index} tone="accent">
          {option}
        </Tag>
      ))}
      <Button variant="link" onPress={() => setLandingOptions(seriesId, {})}>
        Reset options
      </Button>
    </div>
  );
}

/** Stays in sight, since the warnings themselves may be far down the page. */
export function Warnings(): ReactNode {
  const open = useOpenSeries();
  const warned = open.series.patches.filter(
    (patch) =>
      !open.series.choices.skipped.includes(patch.id) &&
      notesOn(open, patch).some(({ kind }) => kind === 'warning'),
  );
  if (warned.length === 0 || open.series.patches.length === 1) return null;
  return (
    <Notice tone="caution">
      Before you apply this, read the warnings on {warned.length === 1 ? 'patch' : 'patches'}{' '}
      {formatRanges(warned.map(({ number }) => number))}.
    </Notice>
  );
}

export function BaseNotice({ preview: { base, verdict } }: { preview: LandingPreview }): ReactNode {
  if (!base || base.foundBy === 'given' || base.foreignCommits === 0 || verdict === 'applied') return null;
  return (
    <Notice tone="caution">
      That base has {count(base.foreignCommits, 'commit')} that your branch lacks, which a merge would bring
      along.
    </Notice>
  );
}
