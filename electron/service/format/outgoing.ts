// The one way from a gathered series to mail that may leave this machine.

import { MAX_MAIL_SIZE, MAX_SERIES_LENGTH } from '../../../shared/limits';
import { layOutForTransport, writeForTransport, type UnsafeText } from '../../../shared/mail/write/transport';
import type { MailOptions, SeriesContent, WrittenMail } from '../../../shared/mail/write/types';
import { Refusal } from '../../../shared/problem';
import type { Result } from '../../../shared/result';
import { toText } from '../../../shared/utf8';
import type { Repository } from '../../git/repository';
import { mapInTurns } from '../../platform/turns';
import { selfCheck, type Finding } from './self-check';

export interface CheckedSeries {
  mails: WrittenMail[];
  /** What did not stop it. */
  findings: Finding[];
}

const UNSAFE: Record<UnsafeText['kind'], [cause: string, next: string]> = {
  'control-character': ['holds a line break or control character', 'Give each value on one line, by itself.'],
  malformed: ['is not well formed', 'Correct it, or leave it out.'],
  'reserved-header': ['is one that Appliqué writes itself', 'Leave it out, or use the option made for it.'],
  'unfit-headers': [
    'is too long or holds a control character',
    'Correct the address, or give each by itself.',
  ],
};

export function unlessUnsafe<Value>(result: Result<Value, UnsafeText>): Value {
  if (result.ok) return result.value;
  const { kind, field, text } = result.failure;
  const [cause, next] = UNSAFE[kind];
  const message = `The ${field} ${JSON.stringify(toText(text).slice(0, 80))} ${cause}.`;
  throw new Refusal({ code: 'unsafe-header', message, next });
}

function checkSize({ raw, number }: WrittenMail): void {
  if (raw.length <= MAX_MAIL_SIZE) return;
  throw new Refusal({
    code: 'mail-too-large',
    message: `Patch ${number} is larger than ${MAX_MAIL_SIZE / 2 ** 20} MiB.`,
    next: 'Publish the branch, and ask for it to be pulled.',
  });
}

function checkLength({ commits }: SeriesContent): void {
  if (commits.length > 0 && commits.length <= MAX_SERIES_LENGTH) return;
  throw new Refusal({
    code: commits.length === 0 ? 'no-commits' : 'series-too-long',
    message: `The range holds ${commits.length === 0 ? 'no' : `more than ${MAX_SERIES_LENGTH}`} commits.`,
    next: 'Name the commits to send, such as main..topic or -3.',
  });
}

/** Refuses unless plain `git am` would make the same trees, and (unless accepted) the same messages and authors. */
export async function checkedMails(
  repository: Repository,
  content: SeriesContent,
  options: MailOptions,
  { acceptAltered = false } = {},
): Promise<CheckedSeries> {
  checkLength(content);
  const pending = unlessUnsafe(layOutForTransport(content, options));
  const mails = await mapInTurns(pending, (mail) => unlessUnsafe(writeForTransport(mail)));
  mails.forEach(checkSize);
  const findings = await selfCheck(repository, mails, content, options);
  const worst =
    findings.find(({ severity }) => severity === 'error') ??
    findings.find(({ severity }) => severity === 'altered' && !acceptAltered);
  if (worst) throw new Refusal({ code: worst.code, message: worst.message, next: worst.next });
  return { mails, findings };
}
