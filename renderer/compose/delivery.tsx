import type { ReactNode } from 'react';
import type { Draft, DraftPreview } from '../../shared/api/compose';
import { Button } from '../controls/button';
import { FormDialog, showDialog } from '../controls/dialog';
import { Notice } from '../controls/notice';
import { attempt } from '../controls/toasts';
import { formatMoment } from '../format/time';
import { count } from '../format/words';
import { call } from '../service/calls';
import { useAccount } from './last-look';

interface Props {
  draft: Draft;
  preview: DraftPreview;
}

function AbandonDialog({ draftId }: { draftId: string }): ReactNode {
  return (
    <FormDialog
      danger
      title="Give up the rest?"
      submitLabel="Give up and edit"
      onSubmit={() => call('abandonSending', { draftId })}
    >
      <p>
        The mails that have gone cannot be taken back. Sending again starts from the first, as a new thread.
      </p>
    </FormDialog>
  );
}

function Interrupted({ draft: { id: draftId, problem }, preview }: Props): ReactNode {
  const { mails } = preview;
  const account = useAccount(preview, true);
  const sent = mails.filter(({ delivery }) => delivery === 'sent').length;
  const unknown = mails.find(({ delivery }) => delivery === 'unknown');

  async function settle(arrived: boolean): Promise<void> {
    await call('settleDelivery', { draftId, arrived });
    if (arrived && account && sent + 1 === mails.length)
      await call('copyToSent', { draftId, accountId: account.id });
  }

  return (
    <Notice tone="caution" role="alert">
      <strong>
        {unknown ? `Did “${unknown.subject}” arrive?` : `${sent} of ${count(mails.length, 'mail')} sent.`}
      </strong>{' '}
      {problem?.message ?? (unknown && 'Appliqué ended while it was on its way.')}{' '}
      {unknown
        ? 'Look in the list’s archive, or ask a recipient: sending it again could double it.'
        : 'The rest will join the same thread.'}
      <div className="row delivery-actions">
        {unknown ? (
          <>
            <Button onPress={() => attempt(settle(true))}>It arrived</Button>
            <Button onPress={() => attempt(settle(false))}>It did not arrive</Button>
          </>
        ) : (
          <Button onPress={() => showDialog(<AbandonDialog draftId={draftId} />)}>Give up the rest…</Button>
        )}
      </div>
    </Notice>
  );
}

function Sent({ draft, preview }: Props): ReactNode {
  const { mails, recipients, refused } = preview;
  const account = useAccount(preview, false);
  const retry = account && (() => attempt(call('copyToSent', { draftId: draft.id, accountId: account.id })));
  return (
    <>
      <Notice tone="good">
        Sent {count(mails.length, 'mail')} to {count(recipients.length - refused.length, 'recipient')},{' '}
        {formatMoment(draft.changedAt)}.
      </Notice>
      {draft.problem && (
        <Notice tone="caution" actions={retry && <Button onPress={retry}>Try again</Button>}>
          <strong>The mail has gone, but your Sent and Drafts folders do not show that yet.</strong>{' '}
          {draft.problem.message}
        </Notice>
      )}
    </>
  );
}

/** How far sending has come, and what the user must decide. */
export function Delivery({ draft, preview }: Props): ReactNode {
  return (
    <>
      {draft.status === 'interrupted' && <Interrupted draft={draft} preview={preview} />}
      {draft.status === 'sent' && <Sent draft={draft} preview={preview} />}
      {preview.refused.length > 0 && (
        <Notice tone="caution">
          <strong>The server refused {preview.refused.join(', ')}.</strong> The others have the mail.
        </Notice>
      )}
    </>
  );
}
