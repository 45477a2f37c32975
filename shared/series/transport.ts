import type { ByteString } from '../bytes';

/** Mail from the wire, or saved on Windows, has CRLF in its headers too, which tells those CRs from a patched file's own. */
export function withoutTransportCr(mail: ByteString): ByteString {
  const isWire =
    mail[mail.indexOf('\n') - 1] === '\r' || /^From [^\n]*\n[^\n]*\r\n/.test(mail.slice(0, 2000));
  return isWire ? mail.replaceAll('\r\n', '\n') : mail;
}
