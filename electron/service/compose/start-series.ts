import type { Recipient, SeriesText } from '../../../shared/api/compose';
import {
  describedCover,
  BODY_PLACEHOLDER,
  SUBJECT_PLACEHOLDER,
} from '../../../shared/mail/write/cover-letter';
import { oneLine } from '../../../shared/mail/write/prose';
import { isRefusal, Refusal } from '../../../shared/problem';
import { fromText, toText } from '../../../shared/utf8';
import { readHead, shortName } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { listRevisions } from '../../git/revisions';
import type { DraftFacts, StoredDraft } from '../../store/drafts';
import type { Context } from '../context';
import { repositoryWithId } from '../repositories/routing';
import { isMailbox } from './addresses';
import { atDesk, commitNamed, repositoryAt } from './composition';
import { foundIn } from './recipients';
import { composerSettings } from './series-mail';

export interface NewDraft extends Pick<DraftFacts, 'repositoryId' | 'answers' | 'inherited' | 'references'> {
  text: StoredDraft['text'];
}

async function commitsBetween(
  repository: Repository,
  base: string,
  tip: string,
  most: number,
): Promise<number> {
  const range = `${await commitNamed(repository, base, 'base')}..${await commitNamed(repository, tip, 'branch')}`;
  return (await listRevisions(repository.place, ['--no-merges', `--max-count=${most}`, range, '--'])).length;
}

/** The target branch, else the branch's upstream, else just its last commit. */
async function likelyBase(repository: Repository, tip: string, target: string): Promise<string> {
  await commitNamed(repository, tip, 'branch');
  const upstream = await repository.ask(['for-each-ref', '--format=%(upstream:short)', `refs/heads/${tip}`]);
  for (const base of [target, toText(upstream)]) {
    const ahead = await commitsBetween(repository, base, tip, 1).catch(() => 0);
    if (ahead > 0) return base;
  }
  return `${tip}~1`;
}

/** HEAD would follow the user to another branch. */
async function lastingName(repository: Repository, tip: string): Promise<string> {
  const head = tip === 'HEAD' ? await readHead(repository) : null;
  return head?.ref ? shortName(head.ref) : tip;
}

export async function newSeries(context: Context, repositoryId: string, range: string): Promise<NewDraft> {
  const target = repositoryWithId(await context.store.read.repositories(), repositoryId).branch;
  return atDesk(context, repositoryId, async (desk) => {
    const repository = repositoryAt(desk);
    const [first = '', second] = range.trim().split('..', 2);
    const tip = await lastingName(repository, second === undefined ? first : second || 'HEAD');
    const base = second === undefined ? await likelyBase(repository, tip, target) : first;
    const length = await commitsBetween(repository, base, tip, 2);
    const { mail, request } = await composerSettings(repository);
    const description = desk.config.get(`branch.${fromText(tip)}.description`) ?? '';
    const { subject, body } = describedCover(description, mail.coverMode);
    const configured = desk.config.get('format.coverLetter') !== undefined && request.coverLetter !== 'auto';
    const text: SeriesText = {
      kind: 'series',
      base,
      tip,
      prefix: oneLine(toText(mail.subjectPrefix)),
      version: 1,
      coverLetter: configured ? request.coverLetter === true : length > 1,
      subject: subject === SUBJECT_PLACEHOLDER ? '' : oneLine(toText(subject)),
      body: body === BODY_PLACEHOLDER ? '' : toText(body),
      remarks: [],
      signOff: mail.signOff,
      recordBase: request.base !== null,
      inReplyTo: '',
      compareWith: '',
      recipients: [],
      wrap: true,
    };
    return { text, repositoryId, answers: null, inherited: [], references: [] };
  });
}

/** Those who answered it, if the list has brought it back. */
async function reviewersOf({ store }: Context, messageId: string, version: number): Promise<Recipient[]> {
  try {
    const { replies, author } = await store.read.getSeries(messageId);
    const people = replies
      .map((reply) => reply.from)
      .filter(({ email }) => isMailbox(email) && email !== author.email);
    return foundIn(
      `replied to v${version}`,
      'cc',
      people.map(({ name, email }) => ({ name: oneLine(name), email })),
    );
  } catch (error) {
    if (isRefusal(error)) return [];
    throw error;
  }
}

export async function newRevision(context: Context, previous: StoredDraft): Promise<NewDraft> {
  const { text, posted, repositoryId } = previous;
  if (text.kind !== 'series' || !posted?.range) {
    throw new Refusal({
      code: 'not-posted',
      message: 'Only a series that has been sent, saved to Drafts or exported can have a new revision.',
      next: 'Go on editing this one, or set its version by hand.',
    });
  }
  const inherited = [
    ...posted.recipients.map((one) => ({ ...one, sources: [`v${text.version}`] })),
    ...(await reviewersOf(context, posted.messageId, text.version)),
  ];
  const removed = text.recipients.filter(({ field }) => field === 'none');
  const stillOff = removed.filter(({ address }) => !posted.recipients.some(({ email }) => email === address));
  return {
    text: { ...text, version: text.version + 1, compareWith: posted.range, recipients: stillOff },
    repositoryId,
    answers: null,
    inherited,
    references: [],
  };
}
