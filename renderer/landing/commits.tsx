import { FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Landing } from '../../shared/api/landing';
import { IconButton } from '../controls/button';
import { copyText } from '../controls/toasts';
import { shortId } from '../format/words';
import { showRawMail } from '../replies/raw-mail-dialog';
import './landing.css';

export function Commits({ commits }: Pick<Landing, 'commits'>): ReactNode {
  return (
    <ol className="commits">
      {commits.map(({ id, subject, messageId }) => (
        <li key={id} className="row">
          <span className="grow clip">
            <button
              className="unfold code"
              title="Copy the commit id"
              onClick={() => copyText(id, 'the commit id')}
            >
              {shortId(id)}
            </button>
            {subject}
          </span>
          {messageId !== null && (
            <IconButton
              label={`Show the mail of ${shortId(id)}`}
              icon={FileText}
              onPress={() => showRawMail(messageId)}
            />
          )}
        </li>
      ))}
    </ol>
  );
}
