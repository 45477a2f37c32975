import { X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Draft } from '../../shared/api/compose';
import { Button, Spinner } from '../controls/button';
import { DialogFrame, showDialog, useCloseDialog } from '../controls/dialog';
import { attempt } from '../controls/toasts';
import { Composer } from './composer';
import { useDrafts } from './edits';

interface Props {
  /** The dialog opens before the draft is there, so that no key typed meanwhile acts on the series. */
  opening: Promise<Draft>;
  onClosed?: (draft: Draft) => void;
}

function ReplyDialog({ opening, onClosed }: Props): ReactNode {
  const close = useCloseDialog();
  const [id, setId] = useState<string | null>(null);
  const draft = useDrafts()?.find((one) => one.id === id);
  useEffect(() => {
    attempt(opening.then((opened) => setId(opened.id)));
    opening.catch(close);
    return () => void opening.then(onClosed, () => undefined);
  }, [opening, onClosed, close]);
  const discarded = id !== null && !draft;
  useEffect(() => {
    if (discarded) close();
  }, [discarded, close]);

  return (
    <DialogFrame title="Reply" size="wide" holdsInput>
      <div className="reply-frame">
        {draft ? (
          <Composer draft={draft} index={0} onSent={close}>
            <Button variant="quiet" icon={X} aria-label="Close, and keep the draft" onPress={close} />
          </Composer>
        ) : (
          <div className="blank faint" role="status">
            <Spinner /> Starting the reply…
          </div>
        )}
      </div>
    </DialogFrame>
  );
}

export function showReply(opening: Promise<Draft>, onClosed?: Props['onClosed']): void {
  showDialog(<ReplyDialog opening={opening} onClosed={onClosed} />);
}
