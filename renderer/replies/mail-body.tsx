import { useMemo, useState, type ReactNode } from 'react';
import { count } from '../format/words';
import { Linked } from '../text/text';
import {
  changesIn,
  isFurniture,
  isShownElsewhere,
  passagesOf,
  SIGNATURE,
  type Change,
  type Passage,
} from './passages';
import './replies.css';

/** The end of a quote is what the answer is about. */
const QUOTE_TAIL = 4;

/** Lines of a mail from `from` on, with links, and with the colours of a diff where they hold one. */
export function MailText({
  lines,
  from = 0,
  faint,
}: {
  lines: string[];
  from?: number;
  faint?: boolean;
}): ReactNode {
  const runs: { change: Change; text: string }[] = [];
  for (const [index, change] of changesIn(lines).entries()) {
    if (index < from) continue;
    const text = `${lines[index]}${index < lines.length - 1 ? '\n' : ''}`;
    const run = runs.at(-1);
    if (run?.change === change) run.text += text;
    else runs.push({ change, text });
  }
  return (
    <pre className={faint ? 'faint' : undefined}>
      {runs.map(({ change, text }, index) => (
        <span key={index} data-change={change}>
          <Linked text={text} />
        </span>
      ))}
    </pre>
  );
}

/** Without one level of marks, and without blank lines at either end. */
function unquoted(quote: string[]): string[] {
  const says = (line: string): boolean => /[^>\s]/.test(line);
  return quote
    .slice(quote.findIndex(says), quote.findLastIndex(says) + 1)
    .map((line) => line.replace(/^ ?> ?/, ''));
}

function Quote({ lines, isLast }: { lines: string[]; isLast: boolean }): ReactNode {
  const [open, setOpen] = useState(false);
  const foldable = lines.length - (isLast ? 0 : QUOTE_TAIL);
  const folded = open || foldable < 3 ? 0 : foldable;
  if (lines.length === 0) return null;
  return (
    <blockquote className="quote">
      {foldable >= 3 && (
        <button className="unfold" aria-expanded={open} onClick={() => setOpen(!open)}>
          {open ? 'Hide' : 'Show'} {count(foldable, 'quoted line')}
        </button>
      )}
      <MailText lines={lines} from={folded} />
    </blockquote>
  );
}

/** A mail's text with its long quotes folded. `without` names the passages that stand in the diff. */
export function MailBody({ text, without }: { text: string; without?: ReadonlySet<number> }): ReactNode {
  const passages = useMemo(() => passagesOf(text), [text]);
  function show({ quoted, lines }: Passage, index: number): ReactNode {
    if (isShownElsewhere({ quoted, lines }, index, without)) return null;
    if (quoted)
      return (
        <Quote
          key={index}
          lines={unquoted(lines)}
          isLast={(passages[index + 1]?.lines[0] ?? '--').trimEnd() === '--'}
        />
      );
    if (lines[0] === SIGNATURE)
      return (
        <details key={index} className="signature">
          <summary>Signature</summary>
          <MailText lines={lines} from={1} />
        </details>
      );
    return <MailText key={index} lines={lines} faint={isFurniture({ quoted, lines })} />;
  }
  return <div className="mail-body">{passages.map(show)}</div>;
}
