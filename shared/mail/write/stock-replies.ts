// The words with which a reply starts out. The user can change every one.
import type { Person } from '../../api/inbox';
import type { Landing, LandingPreview } from '../../api/landing';
import { oneLine, paragraphs } from './prose';

const SHORT_ID = 12;

/** `date` is the mail's Date header. */
export function attribution({ name, email }: Person, date: string): string {
  const day = oneLine(date).replace(/(\d\d:\d\d)(?::\d\d)?( [-+]\d{4})?.*$/, 'at $1$2');
  return `${day ? `On ${day.slice(0, 60)}, ` : ''}${oneLine(name || email)} wrote:`;
}

export function replySubject(subject: string): string {
  const text = oneLine(subject).slice(0, 2000);
  return /^re: /i.test(text) ? text : `Re: ${text}`;
}

export function thanks({ branch, commits }: Landing): string {
  const lines = commits.map(({ id, subject }) => `  ${id.slice(0, SHORT_ID)} ${oneLine(subject)}`);
  return paragraphs(`Applied to ${branch}, thanks!`, lines.join('\n'));
}

/** `numbers` gives each patch's number by its id. */
export function rebaseRequest(
  { branch, base, troubles }: LandingPreview,
  numbers: ReadonlyMap<string, number>,
): string {
  const places = troubles.map(({ patchId, path, reason }) => {
    const patch = numbers.size > 1 ? ` (patch ${numbers.get(patchId)})` : '';
    return `  ${oneLine(path ?? reason)}${patch}`;
  });
  return paragraphs(
    `This does not apply to ${branch}${base ? `, which is at ${base.id.slice(0, SHORT_ID)}` : ''}. It conflicts in:`,
    [...new Set(places)].join('\n'),
    'Could you rebase it and send a new revision? Thanks!',
  );
}
