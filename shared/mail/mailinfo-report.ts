// What `git mailinfo` prints of a mail.
import type { ByteString } from '../bytes';
import type { MailFault, MailInfo } from './mailinfo';

/** The summary that git prints, and `am` keeps in its `info` file. */
export function infoText({ author, subject, date }: MailInfo): ByteString {
  const lines = [
    ...(author ? [`Author: ${author.name}`, `Email: ${author.email}`] : []),
    // An encoded subject can have several lines, if it is not cleaned.
    ...(subject?.split('\n').map((line) => `Subject: ${line}`) ?? []),
    ...(date === null ? [] : [`Date: ${date}`]),
  ];
  return [...lines, '', ''].join('\n');
}

export function warningText({ crlfWarnings }: MailInfo): ByteString {
  return 'warning: quoted CRLF detected\n'.repeat(crlfWarnings);
}

const FIELD_NAMES = { from: 'From', subject: 'Subject', date: 'Date' };

export function faultText(fault: MailFault, patchFile: ByteString): ByteString {
  switch (fault.kind) {
    case 'empty':
      return `error: empty patch: '${patchFile}'\n`;
    case 'charset':
      return `error: cannot convert from ${fault.from} to ${fault.to}\n`;
    case 'nested-too-deep':
      return 'error: Too many boundaries to handle\n';
    case 'nul-in-header':
      return `error: a NUL byte in '${FIELD_NAMES[fault.name]}' is not allowed.\n`;
    case 'encoded-word':
      // Git fails here without a word.
      return "hint: A header has '=?' that does not begin a whole RFC 2047 encoded word.\n";
  }
}
