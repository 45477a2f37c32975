import type { Recipient, SeriesText } from '../../../shared/api/compose';
import {
  describedCover,
  BODY_PLACEHOLDER,
  SUBJECT_PLACEHOLDER,
} from '../../../shared/mail/write/cover-letter';
import { oneLine } from '../../../shared/mail/write/prose';
import { isRefusal, Refusal } from '../../../shared/problem';
import { fromText, toText } from '../../../shared/utf8';
import type { DraftFacts, StoredDraft } from '../../store/drafts';
import type { Context } from '../context';
import { repositoryWithId } from '../repositories/routing';
import { atDesk, repositoryAt } from './composition';
import { foundIn } from './recipients';
import { composerSettings } from './series-mail';
import { countPatches, readRange, resolveEnds } from './series-range';

export interface NewDraft extends Pick<DraftFacts, 'repositoryId' | 'answers' | 'inherited' | 'references'> {
  text: StoredDraft['text'];
}

export async function newSeries(context: Context, repositoryId: string, range: string): Promise<NewDraft> {
  const target = repositoryWithId(await context.store.read.repositories(), repositoryId).branch;
  return atDesk(context, repositoryId, async (desk) => {
    const repository = repositoryAt(desk);
    const { base, tip } = await readRange(repository, range, target);
    const length = await countPatches(repository, await resolveEnds(repository, { base, tip }), 2);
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
      .filter(({ email }) => email.includes('@') && email !== author.email);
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
