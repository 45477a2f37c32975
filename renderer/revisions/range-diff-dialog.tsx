import { GitCompareArrows } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { SeriesDetail } from '../../shared/api/inbox';
import { Dialog } from '../controls/dialog';
import { FieldRow, SelectField } from '../controls/fields';
import { LongText } from '../controls/long-text';
import { Blank, Pending, Tag } from '../controls/notice';
import { formatMoment } from '../format/time';
import { useCall } from '../service/calls';
import { Exact } from '../text/text';
import { readRangeDiffLine } from './range-diff';
import './revisions.css';

const RELATION_TONES = { same: 'neutral', changed: 'caution', dropped: 'bad', new: 'good' } as const;

function renderLine(text: string): ReactNode {
  const line = readRangeDiffLine(text);
  if (line.kind === 'pair') {
    return (
      <div className="range-pair row">
        <Tag tone={RELATION_TONES[line.relation]}>{line.relation}</Tag>
        <span className="faint">
          {line.oldNumber} → {line.newNumber}
        </span>
        <strong className="clip">{line.subject}</strong>
      </div>
    );
  }
  return (
    <div className="diff-line range-line" data-kind={line.outer}>
      <span className="diff-code">
        <Exact text={line.text || ' '} />
      </span>
    </div>
  );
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
        <LongText key={`${fromId} ${toId}`} label="Range-diff" text={query.data} renderLine={renderLine} />
      )}
    </Dialog>
  );
}
