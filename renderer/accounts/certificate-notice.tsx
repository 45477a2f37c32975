import type { ReactNode } from 'react';
import type { AccountProbe } from '../../shared/api/accounts';
import { Notice } from '../controls/notice';

export function CertificateNotice({
  probe,
}: {
  probe: Extract<AccountProbe, { outcome: 'untrusted-certificate' }>;
}): ReactNode {
  return (
    <Notice tone="caution" role="alert">
      <strong>This server’s certificate is not trusted:</strong> {probe.reason}.
      <p>It was issued to {probe.subject}, and has the SHA-256 fingerprint</p>
      <pre>{probe.fingerprint}</pre>
      Your password has not been sent. Trust it only if this is the fingerprint that the server’s keeper
      gives.
    </Notice>
  );
}
