import { randomUUID } from 'node:crypto';
import type { Recipient, ReplyText } from '../../../shared/api/compose';
import type { ByteString } from '../../../shared/bytes';
import { commitMessage } from '../../../shared/mail/commit-message';
import { mailinfo } from '../../../shared/mail/mailinfo';
import { encodeForTransport } from '../../../shared/mail/write/body-encoding';
import { endLine } from '../../../shared/mail/write/message-parts';
import { oneLine, paragraphs } from '../../../shared/mail/write/prose';
import { belowScissors, writeReply } from '../../../shared/mail/write/reply';
import { replyWords } from '../../../shared/mail/write/review';
import { writeSeries } from '../../../shared/mail/write/series';
import type { OutgoingCommit } from '../../../shared/mail/write/types';
import { Refusal, type Problem } from '../../../shared/problem';
import { fromText } from '../../../shared/utf8';
import { codecs } from '../../platform/codecs';
import type { StoredDraft } from '../../store/drafts';
import { gatherSeries } from '../format/gather';
import { checkedMails } from '../format/outgoing';
import type { Finding } from '../format/self-check';
import { mailOptionsOf } from '../format/settings';
import {
  commitNamed,
  digestOf,
  repositoryAt,
  type ComposedMail,
  type Composition,
  type Desk,
} from './composition';
import { partsOf } from './mail-parts';
import { addressObstacles, configuredRecipients, headerRecipients, settleRecipients } from './recipients';
import { readSender, type Sender } from './send-config';
import { composerSettings } from './series-mail';

interface EnclosedPatch {
  commit: OutgoingCommit;
  /** From the scissors line on. */
  text: ByteString;
  check: (reply: ByteString, acceptAltered: boolean) => Promise<Finding[]>;
}

/** All that `git am --scissors` would make a commit from. */
function received(raw: ByteString): string {
  const read = mailinfo(raw, { subject: 'all-tags', scissors: true }, codecs);
  return JSON.stringify(read.ok ? [read.value.author, commitMessage(read.value), read.value.patch] : raw);
}

async function enclose(desk: Desk, revision: string): Promise<EnclosedPatch | null> {
  if (revision.trim() === '') return null;
  const repository = repositoryAt(desk);
  const id = await commitNamed(repository, revision, 'patch');
  const settings = await composerSettings(repository);
  const one = { revisions: [`${id}^!`], paths: [], root: true, coverLetter: false, base: null };
  const content = await gatherSeries(repository, { ...settings.request, ...one });
  const options = { ...mailOptionsOf(settings), from: null, to: [], cc: [], headers: [] };
  const [mail] = writeSeries(content, options);
  if (!mail?.commit?.diff) {
    const message = `${revision} is a merge, or changes nothing.`;
    throw new Refusal({ code: 'empty-patch', message, next: 'Name another commit.' });
  }
  return {
    commit: mail.commit,
    text: belowScissors(mail.commit, mail.raw),
    // The patch's own mail is checked against the commit, and the reply against that mail.
    async check(reply, acceptAltered) {
      const { mails, findings } = await checkedMails(repository, content, options, { acceptAltered });
      if (received(reply) === received(mails[0]?.raw ?? '')) return findings;
      throw new Refusal({
        code: 'wrong-tree',
        message: 'git am --scissors would not make that commit from this reply.',
        next: 'Above the patch, take out or indent any diff, and any line that starts with ---.',
      });
    },
  };
}

function writeMail(
  draft: StoredDraft,
  subject: string,
  body: ByteString,
  sender: Sender,
  all: Recipient[],
): Pick<ComposedMail, 'messageId' | 'raw'> {
  const messageId = `${randomUUID()}@${sender.email.split('@')[1]}`;
  const from = { ...sender, name: fromText(sender.name), seconds: Math.floor(Date.now() / 1000) };
  const { references } = draft;
  const mail = {
    ...headerRecipients(all),
    headers: [],
    from,
    subject: fromText(subject),
    messageId,
    references,
    body,
  };
  return { messageId, raw: encodeForTransport(writeReply(mail)) };
}

function nothingSaid(body: ByteString): Problem[] {
  if (body.split('\n').some((line) => !/^(?:>|\[\.\.\.\]$|$)| wrote:$/.test(line))) return [];
  return [
    {
      code: 'empty-reply',
      message: 'The reply says nothing yet.',
      next: 'Write something, or give a trailer.',
    },
  ];
}

export async function composeReply(desk: Desk, draft: StoredDraft, text: ReplyText): Promise<Composition> {
  const [sender, patch] = await Promise.all([readSender(desk.place, desk.config), enclose(desk, text.patch)]);
  const recipients = settleRecipients(
    [...draft.inherited, ...configuredRecipients(desk.config, null)],
    text.recipients,
  );
  const trailers = text.trailers.map((key) => `${key}: ${sender.name} <${sender.email}>`).join('\n');
  const words = fromText(replyWords(text));
  const body = endLine(paragraphs(words, fromText(trailers), patch?.text ?? ''));
  const entry = { subject: oneLine(text.subject).trim(), marks: null };
  const write = (): ComposedMail => {
    const mail = writeMail(draft, entry.subject, body, sender, recipients);
    const parts = partsOf(mail.raw, '', endLine(words), patch?.commit.diff ?? '');
    const envelope = `From ${sender.email} Mon Sep 17 00:00:00 2001\n`;
    return {
      ...entry,
      ...mail,
      parts,
      envelope,
      commit: null,
      fileName: `reply-${draft.id.slice(0, 8)}.eml`,
    };
  };
  return {
    edition: digestOf([entry, body, sender, recipients]),
    sender,
    recipients,
    entries: [entry],
    range: null,
    key: `reply ${draft.id}`,
    obstacles: [...addressObstacles(recipients), ...nothingSaid(body)],
    warnings: [],
    mailAt: write,
    async finish({ acceptAltered }) {
      const mail = write();
      return { mails: [mail], findings: (await patch?.check(mail.raw, acceptAltered)) ?? [] };
    },
  };
}
