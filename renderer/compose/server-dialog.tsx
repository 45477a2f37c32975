import { useState, type ReactNode } from 'react';
import type { OutputOf } from '../../shared/api';
import type { ServerSettings } from '../../shared/api/accounts';
import type { SmtpChoice } from '../../shared/api/compose';
import { CertificateNotice } from '../accounts/certificate-notice';
import { ServerFields } from '../accounts/server-fields';
import { usePasswordHint } from '../accounts/use-password-hint';
import { Button } from '../controls/button';
import { FormDialog, useCloseDialog } from '../controls/dialog';
import { attempt } from '../controls/toasts';
import { call } from '../service/calls';
import { refresh } from '../service/freshness';

const SMTP_PORTS = { tls: 465, starttls: 587, none: 25 };

const BLANK: ServerSettings = {
  host: '',
  port: SMTP_PORTS.tls,
  security: 'tls',
  user: '',
  login: 'password',
  command: '',
  fingerprint: null,
};

export function ServerDialog({ draftId, choice }: { draftId: string; choice: SmtpChoice | null }): ReactNode {
  const [server, setServer] = useState(choice?.server ?? BLANK);
  const [password, setPassword] = useState('');
  const [untrusted, setUntrusted] = useState<OutputOf<'setSmtpServer'>>(null);
  const close = useCloseDialog();

  async function save(chosen: ServerSettings | null): Promise<'stay' | null> {
    const objection = await call('setSmtpServer', { draftId, server: chosen, password: password || null });
    setUntrusted(objection);
    refresh(['getSmtpServer']);
    return objection && 'stay';
  }

  return (
    <FormDialog
      title="Server for sending"
      submitLabel={untrusted ? 'Trust and save' : 'Connect and save'}
      deliberate={Boolean(untrusted)}
      onSubmit={() => save({ ...server, fingerprint: untrusted?.fingerprint ?? server.fingerprint })}
      aside={
        choice?.fromGitConfig === false && (
          <Button variant="link" onPress={() => attempt(save(null).then(close))}>
            Forget this server
          </Button>
        )
      }
    >
      <p className="faint">An SMTP server. What you save here goes before git’s sendemail settings.</p>
      <ServerFields
        loginOptional
        server={server}
        onChange={(changed) => {
          setServer(changed);
          setUntrusted(null);
        }}
        usualPorts={SMTP_PORTS}
        password={password}
        onPasswordChange={setPassword}
        passwordHint={usePasswordHint()}
      />
      {untrusted && <CertificateNotice probe={untrusted} />}
    </FormDialog>
  );
}
