import type { ByteString } from '../../shared/bytes';
import { Refusal } from '../../shared/problem';

/**
 * A mail with LF line ends, as IMAP and SMTP want it. Servers drop or change a CR or NUL of the
 * mail's own, so one that no transfer encoding protects is refused.
 */
export function wireForm(mail: ByteString): ByteString {
  if (/[\r\0]/.test(mail)) {
    throw new Refusal({
      code: 'needs-encoding',
      message: 'A mail holds a CR or NUL byte, which mail servers would change.',
      next: 'Write it with a transfer encoding: quoted-printable or base64.',
    });
  }
  return (mail.endsWith('\n') ? mail : `${mail}\n`).replaceAll('\n', '\r\n');
}
