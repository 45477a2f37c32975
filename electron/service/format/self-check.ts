// Receives our own mail as plain `git am` would, in memory, and compares the outcome with the commits.
import { describeFailure, describeParseFailure } from '../../../shared/apply/describe';
import { splitLines, trim, type ByteString } from '../../../shared/bytes';
import { cleanMessage, commitMessage } from '../../../shared/mail/commit-message';
import { mailinfo, type MailInfo } from '../../../shared/mail/mailinfo';
import { unpackMail } from '../../../shared/mail/mbox';
import { collapseSpace } from '../../../shared/mail/subject';
import { BODY_PLACEHOLDER, SUBJECT_PLACEHOLDER } from '../../../shared/mail/write/cover-letter';
import { signedOffOnce, signOffLine } from '../../../shared/mail/write/patch-mail';
import { formatPerson } from '../../../shared/mail/write/person';
import type {
  MailOptions,
  OutgoingCommit,
  SeriesContent,
  WrittenMail,
} from '../../../shared/mail/write/types';
import { parsePatch } from '../../../shared/patch/parse';
import type { Problem } from '../../../shared/problem';
import { toText } from '../../../shared/utf8';
import { Draft } from '../../git/draft';
import { patchTree, prefetchFor } from '../../git/patch-tree';
import type { Repository } from '../../git/repository';
import { Tree } from '../../git/tree';
import { codecs } from '../../platform/codecs';

export interface Finding extends Problem {
  /** `altered`: the trees are right, but a message or author is not, which the user may accept. */
  severity: 'error' | 'altered' | 'warning';
  /** The mail's number in the series; 0 for the cover letter. */
  number: number;
}

type Fault = Omit<Finding, 'number'>;

const LEAVE_OUT_OPTIONS =
  'Leave out paths and diff options that hide changes, and any diff in the text above the patch.';

const error = (code: string, message: string, next: string): Fault => ({
  severity: 'error',
  code,
  message,
  next,
});

function coverFaults({ subject, message, patch }: MailInfo): Fault[] {
  const text = `${subject}\n${message}${patch}`;
  const left = [SUBJECT_PLACEHOLDER, BODY_PLACEHOLDER].find((placeholder) => text.includes(placeholder));
  if (subject && !left) return [];
  return [
    error(
      'cover-placeholder',
      left ? `It still says ${left}.` : 'It has no subject.',
      'Write its subject and text, in the composer or with `git branch --edit-description`.',
    ),
  ];
}

async function treeFaults(
  repository: Repository,
  commit: OutgoingCommit,
  patch: ByteString,
): Promise<Fault[]> {
  const wrong = (cause: string): Fault[] => [error('wrong-tree', cause, LEAVE_OUT_OPTIONS)];
  const files = parsePatch(patch);
  if (!files.ok) return wrong(describeParseFailure(files.failure));
  if (files.value.length === 0) return wrong('It holds no diff that git am would find.');
  const draft = new Draft(repository);
  const base = await Tree.ofCommit(draft, commit.parent);
  // Our repository has each binary file's new content, but a recipient has only what the mail holds.
  await prefetchFor(
    base,
    files.value.map((file) => ({ ...file, binary: null })),
  );
  const { plan, tree } = patchTree(base, files.value, {});
  if (plan.failures[0]) return wrong(`It would not apply. ${describeFailure(plan.failures[0])}`);
  if (tree.id === commit.tree) return [];
  const [change] = await tree.changesTo(await Tree.ofCommit(draft, commit.id));
  return wrong(
    `Applied, it would not give the commit's tree: ${toText(change?.path ?? 'a folder')} differs.`,
  );
}

const words = (text: ByteString): ByteString => trim(collapseSpace(text));

function messageFaults(expected: ByteString, received: ByteString): Fault[] {
  if (expected === received) return [];
  if (words(expected) === words(received)) {
    const message = 'git am would change the spacing of its title.';
    return [{ severity: 'warning', code: 'respaced-message', message, next: 'Keep the title on one line.' }];
  }
  const kept = new Set(splitLines(received));
  const lost = splitLines(expected).find((line) => !kept.has(line));
  return [
    {
      severity: 'altered',
      code: 'altered-message',
      message: `git am would record another message${lost ? `, without the line '${toText(trim(lost))}'` : ''}.`,
      next: 'Reword the commit: git am drops a leading [tag] or Re:, and all from a line that starts like a diff or with ---.',
    },
  ];
}

function authorFaults({ author }: OutgoingCommit, info: MailInfo): Fault[] {
  const [expected, received] = [author, info.author].map((one) => words(one ? formatPerson(one) : 'nobody'));
  if (expected === received) return [];
  const message = `git am would credit ${toText(received ?? '')}, not ${toText(expected ?? '')}.`;
  return [{ severity: 'altered', code: 'altered-author', message, next: "Correct the commit's author." }];
}

async function faultsOf(
  repository: Repository,
  { raw, commit }: WrittenMail,
  content: SeriesContent,
  options: MailOptions,
): Promise<Fault[]> {
  if (commit && !commit.diff) {
    const next = 'Drop the commit from the series, or leave out the option that hides its changes.';
    return [error('empty-patch', 'It changes nothing, and git am would stop at it.', next)];
  }
  const read = mailinfo(unpackMail(raw, {}), { subject: options.keepSubject ? 'none' : 'all-tags' }, codecs);
  if (!read.ok)
    return [error('unreadable-mail', 'git am could not read it.', "Check the commit's encoding.")];
  if (!commit) return coverFaults(read.value);
  const trailer = signOffLine(content, options);
  const message = cleanMessage(commit.message);
  const expected = trailer === null ? message : signedOffOnce(message, trailer, options.trailerSettings);
  return [
    ...(await treeFaults(repository, commit, read.value.patch)),
    ...messageFaults(cleanMessage(expected), commitMessage(read.value)),
    ...authorFaults(commit, read.value),
  ];
}

const GAP: Fault = {
  severity: 'warning',
  code: 'gap-in-series',
  message: 'It was not made on top of the patch before it, so it was checked on its own parent.',
  next: 'Rebase the series to be sure that it applies in one run.',
};

/** `mails` are the final bytes. Each patch must turn its commit's parent into exactly that commit. */
export async function selfCheck(
  repository: Repository,
  mails: readonly WrittenMail[],
  content: SeriesContent,
  options: MailOptions,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [index, mail] of mails.entries()) {
    const { commit, number } = mail;
    const previous = mails[index - 1]?.commit;
    const gap = previous && previous.id !== commit?.parent ? [GAP] : [];
    const name = commit ? `Patch ${number} (${commit.id.slice(0, 12)})` : 'The cover letter';
    for (const fault of [...(await faultsOf(repository, mail, content, options)), ...gap])
      findings.push({ ...fault, number, message: `${name}: ${fault.message}` });
  }
  return findings;
}
