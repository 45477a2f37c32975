import { useState, type ReactNode } from 'react';
import { MailBody } from './mail-body';
import { splitCover } from './passages';

/** Git's shortlog and diffstat are folded, since the table of patches below says the same. */
export function CoverLetter({ text }: { text: string }): ReactNode {
  const [open, setOpen] = useState(false);
  const [before, generated, after] = splitCover(text);
  return (
    <section className="mail-body" aria-label="Cover letter">
      <MailBody text={before} />
      {generated !== '' && (
        <div>
          <button className="unfold" aria-expanded={open} onClick={() => setOpen(!open)}>
            {open ? 'Hide' : 'Show'} the shortlog and diffstat
          </button>
          {open && <pre>{generated}</pre>}
        </div>
      )}
      <MailBody text={after} />
    </section>
  );
}
