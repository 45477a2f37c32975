import type { ReactNode } from 'react';
import { toText } from '../../shared/utf8';
import { Dialog, showDialog } from '../controls/dialog';
import { LongText } from '../controls/long-text';
import { Pending } from '../controls/notice';
import { useCall } from '../service/calls';

function RawMailDialog({ messageId }: { messageId: string }): ReactNode {
  const query = useCall('getRawMail', { messageId });
  return (
    <Dialog title="The original mail" size="full">
      {query.data === undefined ? (
        <Pending query={query} doing="Reading the mail" />
      ) : (
        <LongText label="Headers and body" text={toText(query.data).replaceAll('\r\n', '\n')} />
      )}
    </Dialog>
  );
}

export function showRawMail(messageId: string): void {
  showDialog(<RawMailDialog messageId={messageId} />);
}
