// The signs beside a patch's subject, wherever it is listed.
import { CircleDashed, CircleMinus, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SeriesPatch, ThreadReply } from '../../shared/api/inbox';
import type { PreviewedPatch } from '../../shared/api/landing';
import { Fact, ReplyCount } from '../inbox/facts';
import { Status, VERDICTS, type Look } from '../inbox/verdict';
import { notesOn } from './notes';
import { useOpenSeries } from './open-series';

const OUTCOMES: Record<PreviewedPatch['outcome'], Look> = {
  ...VERDICTS,
  skipped: { label: 'Left out', icon: CircleMinus, tone: 'neutral' },
  'not-reached': { label: 'Not tried', icon: CircleDashed, tone: 'neutral' },
};

/** What would become of a patch. In `brief`, only an icon, and none for the usual case. */
export function Outcome({ patch, brief }: { patch: SeriesPatch; brief?: boolean }): ReactNode {
  const { series, previewOf } = useOpenSeries();
  const outcome = series.choices.skipped.includes(patch.id) ? 'skipped' : previewOf(patch.id)?.outcome;
  if (!outcome) return null;
  if (!brief) return <Status look={OUTCOMES[outcome]} />;
  if (outcome === 'applies' || outcome === 'not-reached') return null;
  const { label, icon: Icon, tone } = OUTCOMES[outcome];
  return (
    <Fact meaning={label} tone={tone}>
      <Icon aria-hidden />
    </Fact>
  );
}

export function WarningSign({ patch }: { patch: SeriesPatch }): ReactNode {
  const warning = notesOn(useOpenSeries(), patch).find(({ kind }) => kind === 'warning');
  if (!warning) return null;
  return (
    <Fact meaning={`Warning: ${warning.text}`} tone="caution">
      <TriangleAlert aria-hidden />
    </Fact>
  );
}

export function Discussion({ replies }: { replies: ThreadReply[] }): ReactNode {
  const { fresh } = useOpenSeries();
  return (
    <ReplyCount
      total={replies.length}
      unread={replies.filter(({ messageId }) => fresh.has(messageId)).length}
    />
  );
}
