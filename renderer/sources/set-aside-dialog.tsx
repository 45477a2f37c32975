import { MailCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Dialog } from '../controls/dialog';
import { Blank, Pending } from '../controls/notice';
import { useCall } from '../service/calls';

export function SetAsideDialog(): ReactNode {
  const query = useCall('listSetAside', {}, { staleTime: 0 });
  return (
    <Dialog title="Mail set aside" size="wide">
      {!query.data ? (
        <Pending query={query} doing="Looking" />
      ) : query.data.length === 0 ? (
        <Blank icon={MailCheck} title="Nothing was set aside">
          Mail that cannot be read is listed here, with the reason.
        </Blank>
      ) : (
        <>
          <p className="faint">
            These could not be read. They are untouched where they came from, so you can open them there or
            ask the sender to post again.
          </p>
          <ul className="set-aside" tabIndex={0} aria-label="Mail set aside">
            {query.data.map(({ subject, reason, source }, index) => (
              <li key={index}>
                <strong>{subject ?? 'No subject'}</strong>
                <p>{reason}</p>
                <code className="faint">{source}</code>
              </li>
            ))}
          </ul>
        </>
      )}
    </Dialog>
  );
}
