import type { CSSProperties, ReactNode } from 'react';
import { WRAP_COLUMN } from '../../shared/mail/write/prose';
import './compose.css';

interface Props {
  label: string;
  placeholder?: string;
  value: string;
  onChange: (value: string) => void;
  /** The least height, in lines. */
  rows?: number;
  autoFocus?: boolean;
}

function focusAtEnd(area: HTMLTextAreaElement | null): void {
  area?.focus();
  area?.setSelectionRange(area.value.length, area.value.length);
}

/** Grows with its text, which an unseen copy measures. */
export function WritingArea({ label, value, onChange, rows = 2, autoFocus, ...area }: Props): ReactNode {
  return (
    <div
      className="writing-area code"
      data-text={value}
      style={{ '--columns': WRAP_COLUMN } as CSSProperties}
    >
      <textarea
        {...area}
        ref={autoFocus ? focusAtEnd : undefined}
        aria-label={label}
        rows={rows}
        spellCheck={false}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </div>
  );
}
