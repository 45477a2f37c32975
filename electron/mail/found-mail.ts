import type { ByteString } from '../../shared/bytes';
import { MAX_MAIL_SIZE } from '../../shared/limits';
import { nextLine } from '../../shared/mail/headers';

/** What every source yields. `where` tells the user which mail is meant, should it be set aside. */
export type FoundMail =
  { where: string; raw: ByteString; seen: boolean } | { where: string; unreadable: string };

export const TOO_LARGE = `It is larger than ${MAX_MAIL_SIZE >> 20} MiB.`;

/**
 * Where the headers end in CRLF, one CR on each line was put there by transport or an editor.
 * Where they do not, a CR in the body belongs to the patched file.
 */
export function withoutTransportCr(mail: ByteString): ByteString {
  return mail[nextLine(mail, 0) - 2] === '\r' ? mail.replaceAll('\r\n', '\n') : mail;
}
