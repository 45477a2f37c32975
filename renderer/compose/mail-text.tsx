import type { ReactNode } from 'react';
import type { MailParts } from '../../shared/api/compose';
import { Exact } from '../text/text';
import { OutgoingDiff } from './outgoing-diff';

export function Fixed({ text, faint }: { text: string; faint?: boolean }): ReactNode {
  if (text.trim() === '') return null;
  return (
    <pre className={faint ? 'mail-text faint' : 'mail-text'}>
      <Exact text={text.replace(/^\n+/, '').trimEnd()} />
    </pre>
  );
}

/** A mail's body. Children take the place of the text that the user writes. */
export function MailText({ parts, children }: { parts: MailParts; children?: ReactNode }): ReactNode {
  return (
    <>
      <Fixed text={parts.above} />
      {children || <Fixed text={parts.written} />}
      <Fixed text={parts.below} />
      {parts.diff !== '' && (
        <div>
          <OutgoingDiff diff={parts.diff} />
        </div>
      )}
      <Fixed faint text={parts.closing} />
    </>
  );
}

export function SubjectLine({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="header-line">
      <span className="header-name">Subject</span>
      <div className="row subject-line">{children}</div>
    </div>
  );
}
