import { GitCompareArrows } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { SeriesDetail } from '../../shared/api/inbox';
import { Dialog } from '../controls/dialog';
import { FieldRow, SelectField } from '../controls/fields';
import { LongText } from '../controls/long-text';
import { Blank, Pending, Tag } from '../controls/notice';
import { drawMarked } from '../diff/diff-rows';
import { formatMoment } from '../format/time';
import { useCall } from '../service/calls';
import { readRangeDiff, type RangeDiff } from './range-diff';
import './revisions.css';

const RELATION_TONES = { same: 'neutral', changed: 'caution', dropped: 'bad', new: 'good' } as const;

function drawLine({ lines, marksOf }: RangeDiff, index: number): ReactNode {
  const line = lines[index];
  if (!line) return null;
  if (line.kind === 'pair') {
    return (
      <div className="range-pair row">
        <Tag tone={RELATION_TONES[line.relation]}>{line.relation}</Tag>
        <span className="faint">
          {[line.oldNumber, line.newNumber].filter((number) => number !== '-').join(' → ')}
        </span>
        <strong className="clip">{line.subject}</strong>
      </div>
    );
  }
  return (
    <div className="diff-line range-line" data-kind={line.outer}>
      <span className="diff-code">{drawMarked(line.text || ' ', marksOf(index))}</span>
    </div>
  );
}

function Lines({ text }: { text: string }): ReactNode {
  const rangeDiff = useMemo(() => readRangeDiff(text), [text]);
  return <LongText label="Range-diff" text={text} renderLine={(_, index) => drawLine(rangeDiff, index)} />;
}

export function RangeDiffDialog({ series: { id, revisions } }: { series: SeriesDetail }): ReactNode {
  const later = Math.max(
    1,
    revisions.findIndex((revision) => revision.id === id),
  );
  const [fromId, setFromId] = useState(revisions[later - 1]?.id ?? id);
  const [toId, setToId] = useState(revisions[later]?.id ?? id);
  const query = useCall('getRangeDiff', { fromId, toId }, { enabled: fromId !== toId, staleTime: 0 });
  const options = revisions.map((revision): [string, string] => [
    revision.id,
    `v${revision.version}, ${formatMoment(revision.postedAt)}`,
  ]);
  return (
    <Dialog title="Compare revisions" size="full">
      <FieldRow columns="260px 260px 1fr">
        <SelectField label="From" options={options} value={fromId} onChange={setFromId} />
        <SelectField label="To" options={options} value={toId} onChange={setToId} />
        <p className="field-hint range-legend">
          The first sign says what the later revision adds or drops. The second is the patch’s own.
        </p>
      </FieldRow>
      {fromId === toId ? (
        <Blank icon={GitCompareArrows} title="That is the same revision twice">
          Choose two different ones above.
        </Blank>
      ) : query.data === undefined ? (
        <Pending query={query} doing="Comparing" />
      ) : (
        <Lines key={`${fromId} ${toId}`} text={query.data} />
      )}
    </Dialog>
  );
}
