import { memo, type ReactNode } from 'react';
import { hasInvisible } from '../text/invisible';
import { Exact } from '../text/text';
import './diff.css';
import type { DiffHunk, DiffLine } from './model';
import type { Row } from './rows';
import { cutIntoPieces, type Span } from './spans';
import type { Colouring } from './syntax';
import { useColouring } from './use-colouring';
import { whitespaceErrors } from './whitespace';
import { changedWords } from './words';

interface LineProps {
  hunk: DiffHunk;
  index: number;
  side: 'old' | 'new' | 'both';
  colouring: Colouring | undefined;
  beside?: (line: DiffLine) => ReactNode;
}

/** Most pieces need no element of their own, which counts when a page of them is drawn for each frame. */
function drawPiece({ text, style }: { text: string; style: string }, key: number): ReactNode {
  const shown = hasInvisible(text) ? <Exact key={key} text={text} /> : text;
  if (style === '') return shown;
  return (
    <span
      key={key}
      className={style}
      title={style.includes('whitespace-error') ? 'Whitespace error' : undefined}
    >
      {shown}
    </span>
  );
}

export function drawMarked(text: string, layers: Span[][]): ReactNode {
  return cutIntoPieces(text, layers).map(drawPiece);
}

/** Numbers and signs are drawn by the style sheet, so that copying lines copies only the code. */
function Line({ hunk, index, side, colouring, beside }: LineProps): ReactNode {
  const line = hunk.lines[index];
  if (!line) return <div className="diff-line" data-kind="blank" data-side={side} />;
  const { kind, text, oldNumber, newNumber, remark } = line;
  const layers = [
    colouring?.(hunk, index) ?? [],
    changedWords(hunk, index),
    kind === 'added' && hunk.whitespace ? whitespaceErrors(text, hunk.whitespace) : [],
  ];
  return (
    <div className="diff-line" data-kind={kind} data-side={side}>
      {(side !== 'new' || kind !== 'context') && beside?.(line)}
      {side !== 'new' && <span className="diff-number" data-number={oldNumber} />}
      {side !== 'old' && <span className="diff-number" data-number={newNumber} />}
      <span className="diff-code" data-remark={remark}>
        {drawMarked(text, layers)}
        {text === '' && remark === null && <br />}
      </span>
    </div>
  );
}

/** Keeps a selection in the column where it began. */
function selectWithin(target: EventTarget): void {
  const line = target instanceof Element ? target.closest<HTMLElement>('.diff-line') : null;
  document.documentElement.dataset.selecting = line?.dataset.side ?? 'both';
}

/** Some rows of one hunk. A long hunk is shown as many of these, so that only those in sight exist. */
export const DiffRows = memo(function DiffRows({
  path,
  hunk,
  rows,
  beside,
  below,
}: {
  path: string;
  hunk: DiffHunk;
  rows: Row[];
  /** What goes at the start of a line, and under its row. */
  beside?: (line: DiffLine) => ReactNode;
  below?: (line: DiffLine) => ReactNode;
}): ReactNode {
  const colouring = useColouring(path);
  const sideBySide = rows[0]?.length === 2;
  return (
    <div
      className="diff-rows code"
      data-side-by-side={sideBySide}
      onPointerDown={({ target }) => selectWithin(target)}
    >
      {rows.flatMap((row, at) => [
        ...row.map((index, column) => (
          <Line
            key={at * 2 + column}
            hunk={hunk}
            index={index}
            side={sideBySide ? (column ? 'new' : 'old') : 'both'}
            colouring={colouring}
            beside={beside}
          />
        )),
        ...[...new Set(row)].map((index) => hunk.lines[index] && below?.(hunk.lines[index])),
      ])}
    </div>
  );
});
