// The table of patches below the cover letter.
import type { ReactNode } from 'react';
import { countReviews } from '../../shared/series/review-trailers';
import { Diffstat } from '../diff/file-parts';
import { ReviewCounts } from '../inbox/facts';
import { VERDICTS } from '../inbox/verdict';
import { IncludeBox } from './choices';
import { useOpenSeries } from './open-series';
import type { Chapter, Jump } from './outline';
import { Discussion, Outcome, WarningSign } from './patch-signs';

export function ContentsEntry({ chapter, jump }: { chapter: Chapter; jump: Jump }): ReactNode {
  const { patch, diff, replies } = chapter;
  const { series, preview } = useOpenSeries();
  return (
    <div className="contents-entry row" data-skipped={series.choices.skipped.includes(patch.id)}>
      <IncludeBox patch={patch} />
      <button className="row grow" title={patch.subject} onClick={() => jump(({ key }) => key === patch.id)}>
        <span className="patch-number">{patch.number}</span>
        <span className="grow clip">{patch.subject}</span>
        <WarningSign patch={patch} />
        <Discussion replies={replies} />
        <ReviewCounts reviews={countReviews(patch.message.match(/^[\w-]+-by: .*/gim) ?? [])} />
        <Diffstat {...diff} />
        <span className="contents-outcome" data-expected={preview !== null}>
          <Outcome patch={patch} />
        </span>
      </button>
    </div>
  );
}

export function MissingEntry({ first, last }: { first: number; last: number }): ReactNode {
  const { icon: Icon, tone } = VERDICTS.incomplete;
  return (
    <p className="contents-entry contents-missing row" data-tone={tone}>
      <Icon aria-hidden />
      <span className="patch-number">{first}</span>
      {first === last ? 'Has not arrived' : `to ${last} have not arrived`}
    </p>
  );
}
