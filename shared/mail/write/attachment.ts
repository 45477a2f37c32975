// The frame of --attach and --inline: message and diffstat in one part, the diff in another.
import type { ByteString } from '../../bytes';
import type { MailOptions } from './types';

type Attachment = NonNullable<MailOptions['attachment']>;

const boundaryOf = ({ boundary }: Attachment): ByteString => '-'.repeat(12) + boundary;

/** The mail's last headers, and the start of its body up to the message. */
export function openParts(attachment: Attachment): ByteString {
  return [
    'MIME-Version: 1.0',
    `Content-Type: multipart/mixed; boundary="${boundaryOf(attachment)}"`,
    '',
    'This is a multi-part message in MIME format.',
    `--${boundaryOf(attachment)}`,
    'Content-Type: text/plain; charset=UTF-8; format=fixed',
    'Content-Transfer-Encoding: 8bit',
    '\n',
  ].join('\n');
}

/** Begins the second part after the diffstat. Like git, it begins none if there is no diffstat. */
export function attachDiff(diff: ByteString, attachment: Attachment, fileName: ByteString): ByteString {
  if (/^(?:\x1b\[[0-9;]*m)?(?:diff |Submodule |$)/.test(diff)) return diff;
  const start = `\n${diff}`.indexOf('\n\n') + 1;
  const opening = [
    `\n--${boundaryOf(attachment)}`,
    `Content-Type: text/x-patch; name="${fileName}"`,
    'Content-Transfer-Encoding: 8bit',
    `Content-Disposition: ${attachment.disposition}; filename="${fileName}"`,
    '\n',
  ].join('\n');
  return diff.slice(0, start) + opening + diff.slice(start);
}

export function closeParts(attachment: Attachment): ByteString {
  return `\n--${boundaryOf(attachment)}--\n\n\n`;
}
