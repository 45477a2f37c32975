import { FileQuestion } from 'lucide-react';
import type { ReactNode } from 'react';
import { Dialog, showDialog } from '../controls/dialog';
import { LongText } from '../controls/long-text';
import { Blank, Pending } from '../controls/notice';
import { useCall } from '../service/calls';

function AttachmentDialog({ name, ...which }: { messageId: string; index: number; name: string }): ReactNode {
  const query = useCall('getAttachmentText', which);
  return (
    <Dialog title={name} size={query.data === null ? 'normal' : 'full'}>
      {query.data === undefined ? (
        <Pending query={query} doing="Reading the attachment" />
      ) : query.data === null ? (
        <Blank icon={FileQuestion} title="This attachment is not text">
          Only text is shown here. Open this mail in your mail client to save it.
        </Blank>
      ) : (
        <LongText label="The attachment" text={query.data.replaceAll('\r\n', '\n')} />
      )}
    </Dialog>
  );
}

export function showAttachment(messageId: string, index: number, name: string): void {
  showDialog(<AttachmentDialog messageId={messageId} index={index} name={name} />);
}
