import { trimEnd, type ByteString } from '../bytes';
import type { MailInfo } from './mailinfo';

/** As `git stripspace`: no blanks at line ends, no blank line at either end or after another, a last LF. */
export function cleanMessage(text: ByteString): ByteString {
  let cleaned = '';
  let gap = '';
  for (const line of text.split('\n').map(trimEnd)) {
    if (line) cleaned += `${gap}${line}\n`;
    gap = line || !cleaned ? '' : '\n';
  }
  return cleaned;
}

/** The message that `git am` records for a mail. */
export function commitMessage({ subject, message }: Pick<MailInfo, 'subject' | 'message'>): ByteString {
  return cleanMessage(`${subject ?? ''}\n\n${message}`);
}
