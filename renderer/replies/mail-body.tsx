import { useMemo, useState, type ReactNode } from 'react';
import { count } from '../format/words';
import { Linked } from '../text/text';
import { isFurniture, passagesOf, SIGNATURE, type Passage } from './passages';
import './replies.css';

/** The end of a quote is what the answer is about. */
const QUOTE_TAIL = 4;

function Quote({ lines, isLast }: { lines: string[]; isLast: boolean }): ReactNode {
  const [open, setOpen] = useState(false);
  const foldable = lines.length - (isLast ? 0 : QUOTE_TAIL);
  const folded = open || foldable < 3 ? 0 : foldable;
  return (
    <blockquote className="quote">
      {foldable >= 3 && (
        <button className="unfold" aria-expanded={open} onClick={() => setOpen(!open)}>
          {open ? 'Hide' : 'Show'} {count(foldable, 'quoted line')}
        </button>
      )}
      <pre>
        <Linked
          text={lines
            .slice(folded)
            .map((line) => line.replace(/^ ?> ?/, ''))
            .join('\n')}
        />
      </pre>
    </blockquote>
  );
}

/** A mail's text with its long quotes folded. Passages in `without` are left out, with the quotes that they answer. */
export function MailBody({ text, without }: { text: string; without?: ReadonlySet<number> }): ReactNode {
  const passages = useMemo(() => passagesOf(text), [text]);
  function show({ quoted, lines }: Passage, index: number): ReactNode {
    if (without?.has(quoted ? index + 1 : index)) return null;
    if (quoted)
      return (
        <Quote
          key={index}
          lines={lines}
          isLast={(passages[index + 1]?.lines[0] ?? '--').trimEnd() === '--'}
        />
      );
    if (lines[0] === SIGNATURE)
      return (
        <details key={index} className="signature">
          <summary>Signature</summary>
          <pre>
            <Linked text={lines.slice(1).join('\n')} />
          </pre>
        </details>
      );
    return (
      <pre key={index} className={isFurniture({ quoted, lines }) ? 'faint' : undefined}>
        <Linked text={lines.join('\n')} />
      </pre>
    );
  }
  return <div className="mail-body">{passages.map(show)}</div>;
}
