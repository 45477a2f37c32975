// What the composer shows is cut from the final bytes, so it cannot differ from what is sent.
import type { MailParts } from '../../../shared/api/compose';
import type { ByteString } from '../../../shared/bytes';
import { openMail } from '../../../shared/series/opened-mail';
import { toText } from '../../../shared/utf8';
import { codecs } from '../../platform/codecs';

export function decodedBody(raw: ByteString): ByteString {
  const mail = openMail(raw, codecs);
  return mail.body ? mail.content(mail.body) : '';
}

/** The user's text follows the first `lead`, and the commit's diff ends the mail but for its signature. */
export function partsOf(
  raw: ByteString,
  lead: ByteString,
  written: ByteString,
  shown: ByteString,
): MailParts {
  const body = decodedBody(raw);
  const diff = shown.slice(Math.max(0, shown.indexOf('\ndiff --git ') + 1));
  const found = `\n${body}`.indexOf(`\n${lead}${written}`);
  const start = found < 0 ? 0 : found + lead.length;
  const end = found < 0 ? 0 : start + written.length;
  const diffAt = body.lastIndexOf(diff);
  const [diffStart, diffEnd] = diffAt < end ? [body.length, body.length] : [diffAt, diffAt + diff.length];
  return {
    above: toText(body.slice(0, start)),
    written: toText(body.slice(start, end)),
    below: toText(body.slice(end, diffStart)),
    diff: body.slice(diffStart, diffEnd),
    closing: toText(body.slice(diffEnd)),
  };
}
