import { Fragment, useEffect, useState, type ReactNode } from 'react';
import type { Draft, DraftPreview, SmtpChoice } from '../../shared/api/compose';
import { problemOf, Refusal } from '../../shared/problem';
import { Button } from '../controls/button';
import { FormDialog, showDialog } from '../controls/dialog';
import { TextField } from '../controls/fields';
import { Notice } from '../controls/notice';
import { attempt, showToast } from '../controls/toasts';
import { addressOf, count } from '../format/words';
import { call, useCall } from '../service/calls';
import { Exact } from '../text/text';
import { AccountField, useAccount, useLastLook } from './last-look';
import { ServerDialog } from './server-dialog';
import { FIELD_NAMES } from './wording';

const focus = (element: HTMLElement | null): void => element?.focus();

function Envelope({ preview, children }: { preview: DraftPreview; children: ReactNode }): ReactNode {
  const waiting = preview.mails.filter(({ delivery }) => delivery !== 'sent');
  return (
    <dl className="envelope" ref={focus} tabIndex={0} aria-label="What goes to whom">
      <dt>From</dt>
      <dd>{addressOf(preview.from)}</dd>
      {Object.entries(FIELD_NAMES).map(([field, name]) => {
        const here = preview.recipients.filter((one) => one.field === field);
        return (
          <Fragment key={field}>
            {here.length > 0 && <dt>{name}</dt>}
            {here.map((one) => (
              <dd key={one.email} className="row">
                <span className="grow">
                  <Exact text={addressOf(one)} />
                </span>
                <span className="faint clip">{one.sources.join(', ')}</span>
              </dd>
            ))}
          </Fragment>
        );
      })}
      <dt>Through</dt>
      <dd className="row">{children}</dd>
      <dt>{waiting.length === 1 ? 'Mail' : 'Mails'}</dt>
      {waiting.map(({ subject }, index) => (
        <dd key={index} className="clip">
          <Exact text={subject} />
        </dd>
      ))}
    </dl>
  );
}

function Route({ draftId, choice }: { draftId: string; choice: SmtpChoice | null }): ReactNode {
  return (
    <>
      <span className="clip">{choice ? `${choice.server.host}:${choice.server.port}` : 'No server yet'}</span>
      {choice?.fromGitConfig && <span className="faint">sendemail.smtpServer</span>}
      <Button variant="link" onPress={() => showDialog(<ServerDialog draftId={draftId} choice={choice} />)}>
        {choice ? 'Change…' : 'Choose a server…'}
      </Button>
    </>
  );
}

function Progress({ draftId }: { draftId: string }): ReactNode {
  const mails = useCall('previewDraft', { draftId, index: 0 }).data?.mails ?? [];
  const sent = mails.filter(({ delivery }) => delivery === 'sent').length;
  return (
    <span className="faint" role="status">
      {mails[0]?.delivery ? `${sent} of ${mails.length} sent` : 'Connecting…'}
    </span>
  );
}

/** The last look. Leaving it while it sends stops after the mail that is on its way. */
export function SendDialog({ draft, onSent }: { draft: Draft; onSent?: () => void }): ReactNode {
  const draftId = draft.id;
  const { preview, passed, acceptAltered, report, lookAgain } = useLastLook(draft);
  const choice = useCall('getSmtpServer', { draftId }, { staleTime: 0 }).data ?? null;
  const account = useAccount(preview, true);
  const [password, setPassword] = useState<string | null>(null);
  const [sending, setSending] = useState(false);
  const waiting = preview?.mails.filter(({ delivery }) => delivery !== 'sent').length ?? 0;
  useEffect(() => () => attempt(call('stopSending', { draftId })), [draftId]);

  /** Once some mail has gone, the composer tells the rest of the story. */
  async function explain(error: unknown): Promise<void> {
    const problem = problemOf(error);
    if (problem.code === 'draft-changed') lookAgain();
    if (problem.code.endsWith('-password') && choice?.server.login === 'password') setPassword('');
    const now = (await call('listDrafts', {})).find(({ id }) => id === draftId);
    if (now?.problem?.message === problem.message) return;
    const next = 'Open Change… to see it, and to trust it if it is the right one.';
    throw new Refusal(problem.code === 'untrusted-certificate' ? { ...problem, next } : problem);
  }

  async function send({ edition }: DraftPreview): Promise<void> {
    setSending(true);
    try {
      await call('sendDraft', {
        draftId,
        edition,
        accountId: account?.id ?? null,
        password: password || null,
        acceptAltered,
      });
      showToast({ text: `Sent ${count(waiting, 'mail')}.` });
      onSent?.();
    } catch (error) {
      await explain(error);
    } finally {
      setSending(false);
    }
  }

  return (
    <FormDialog
      title="A last look"
      submitLabel={waiting > 0 ? `Send ${count(waiting, 'mail')}` : 'Send'}
      canSubmit={passed && choice !== null && Boolean(preview?.recipients.length)}
      onSubmit={() => preview && send(preview)}
      aside={sending && <Progress draftId={draftId} />}
    >
      {report}
      {preview?.recipients.length === 0 && (
        <Notice tone="caution">
          <strong>It has no recipient.</strong> Go back and add one.
        </Notice>
      )}
      {preview && (
        <Envelope preview={preview}>
          <Route draftId={draftId} choice={choice} />
        </Envelope>
      )}
      {preview && (
        <AccountField label="Keep a copy in the Sent folder of" account={account} none="No account" />
      )}
      {password !== null && (
        <TextField
          autoFocus
          required
          type="password"
          label={`Password for ${choice?.server.user}`}
          hint="Kept only until Appliqué quits."
          value={password}
          onChange={setPassword}
        />
      )}
    </FormDialog>
  );
}
