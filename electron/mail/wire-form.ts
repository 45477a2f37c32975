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

const CR = 0x0d;
const LF = 0x0a;

/**
 * A fetched mail with LF line ends, as `withoutTransportCr` would give it. This uses up `source`:
 * working in place takes a fifth of the time of replacing in a string, and this is the main thread.
 */
export function fromWire(source: Buffer): ByteString {
  if (source[source.indexOf(LF) - 1] !== CR) return source.toString('latin1');
  let length = 0;
  for (let at = 0, end = source.length; at < end; at++) {
    const byte = source[at] ?? 0;
    if (byte !== CR || source[at + 1] !== LF) source[length++] = byte;
  }
  return source.toString('latin1', 0, length);
}
