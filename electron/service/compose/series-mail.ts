import type { Recipient, SeriesText } from '../../../shared/api/compose';
import { trim } from '../../../shared/bytes';
import { BODY_PLACEHOLDER, SUBJECT_PLACEHOLDER } from '../../../shared/mail/write/cover-letter';
import { divideMessage, endLine, tidyLines } from '../../../shared/mail/write/message-parts';
import { prose } from '../../../shared/mail/write/prose';
import { placeRemarks } from '../../../shared/mail/write/remarks';
import { layOutForTransport, writeForTransport } from '../../../shared/mail/write/transport';
import type { MailOptions, SeriesContent, WrittenMail } from '../../../shared/mail/write/types';
import type { Problem } from '../../../shared/problem';
import { sameAddress } from '../../../shared/series/sender';
import { fromText, toText } from '../../../shared/utf8';
import type { Repository } from '../../git/repository';
import type { StoredDraft } from '../../store/drafts';
import { mapInTurns } from '../../platform/turns';
import { seriesKey } from '../format/drafts';
import { checkedMails, unlessUnsafe } from '../format/outgoing';
import type { FormatSettings } from '../format/request';
import { adaptForSending, mailOptionsOf, readFormatSettings } from '../format/settings';
import { digestOf, repositoryAt, type ComposedMail, type Composition, type Desk } from './composition';
import { partsOf } from './mail-parts';
import { addressObstacles, configuredRecipients, headerRecipients, settleRecipients } from './recipients';
import { readSender, type Sender } from './send-config';
import { readSource, type SeriesSource } from './series-source';

/** The format.* settings, less those that would give a list anything but plain, inline patches. */
export async function composerSettings(repository: Repository): Promise<FormatSettings> {
  const settings = await readFormatSettings(repository);
  adaptForSending(settings);
  settings.mail.attachment = null;
  return settings;
}

function optionsFor(
  text: SeriesText,
  settings: FormatSettings,
  { marks }: SeriesSource,
  sender: Sender,
  recipients: Recipient[],
): MailOptions {
  const remarks = [...placeRemarks(text.remarks, marks).byCommit].map(
    ([commit, remark]): [string, string] => [commit, endLine(fromText(prose(remark.text, text.wrap)))],
  );
  return {
    ...mailOptionsOf(settings),
    ...headerRecipients(recipients),
    from: { name: fromText(sender.name), email: sender.email },
    subjectPrefix: fromText(text.prefix.trim()),
    version: text.version === 1 ? null : String(text.version),
    signOff: text.signOff,
    inReplyTo: fromText(text.inReplyTo.trim().replace(/^<|>$/g, '')) || null,
    coverText: {
      subject: fromText(text.subject.trim()) || SUBJECT_PLACEHOLDER,
      body: fromText(prose(text.body, text.wrap)) || BODY_PLACEHOLDER,
    },
    remarks: Object.fromEntries(remarks),
  };
}

/** A second apart, as `git send-email` dates them, so that readers sort them in order. */
function datedNow(content: SeriesContent, { zone }: Sender, asFiles = false): SeriesContent {
  const stamp = Date.now();
  const seconds = Math.floor(stamp / 1000) - content.commits.length;
  return {
    ...content,
    stamp,
    committer: content.committer && { ...content.committer, seconds, zone },
    commits: content.commits.map((commit, index) =>
      asFiles || !commit.author
        ? commit
        : { ...commit, author: { ...commit.author, seconds: seconds + index + 1, zone } },
    ),
  };
}

function unwrittenCover({ coverLetter, subject, body }: SeriesText): Problem[] {
  const lacks = [subject.trim() ? '' : 'subject', body.trim() ? '' : 'text'].filter(Boolean);
  if (!coverLetter || lacks.length === 0) return [];
  const message = `The cover letter has no ${lacks.join(' and no ')} yet.`;
  return [{ code: 'cover-placeholder', message, next: 'Write it, or switch the cover letter off.' }];
}

function missingRangeDiff({ compareWith }: SeriesText, { rangeDiff }: SeriesContent): Problem[] {
  if (compareWith.trim() === '' || rangeDiff !== null) return [];
  const message = 'Without a cover letter there is no place for the range-diff.';
  return [{ code: 'no-range-diff', message, next: 'Switch the cover letter on to include it.' }];
}

function strayRemarks({ remarks }: SeriesText, { marks }: SeriesSource): Problem[] {
  return placeRemarks(remarks, marks).stray.map(({ on }) => ({
    code: 'stray-notes',
    message: `Your notes on '${on.title}' are left out, since that commit is no longer in the series.`,
    next: 'Put them on another patch if they still hold.',
  }));
}

export async function composeSeries(desk: Desk, draft: StoredDraft, text: SeriesText): Promise<Composition> {
  const repository = repositoryAt(desk);
  const [settings, sender] = await Promise.all([
    composerSettings(repository),
    readSender(desk.place, desk.config),
  ]);
  const source = await readSource(repository, text, settings);
  const { content, range, asked } = source;
  const found = [
    ...configuredRecipients(desk.config, settings.mail),
    ...asked.recipients,
    ...source.named.filter((person) => !sameAddress(person, sender)),
    ...draft.inherited,
  ];
  const recipients = settleRecipients(found, text.recipients);
  const options = optionsFor(text, settings, source, sender, recipients);
  const pending = unlessUnsafe(layOutForTransport(datedNow(content, sender), options));
  const marks = new Map(source.marks.map((one) => [one.commit, one]));
  const entryOf = ({ tag, commit }: Pick<WrittenMail, 'tag' | 'commit'>): Composition['entries'][number] => ({
    subject: toText(
      tag + (commit ? divideMessage(commit.message).title.join(' ') : options.coverText?.subject),
    ),
    marks: marks.get(commit?.id ?? '') ?? null,
  });
  const composed = (mail: WrittenMail): ComposedMail => {
    const { commit, raw, fileName, envelope, messageId } = mail;
    const parts = commit
      ? partsOf(raw, '---\n', options.remarks[commit.id] ?? '', commit.diff ?? '')
      : partsOf(raw, '', tidyLines(options.coverText?.body ?? ''), '');
    return { ...entryOf(mail), messageId: messageId ?? '', raw, fileName, envelope, commit, parts };
  };
  const notes = content.commits.map((commit) => trim(commit.notes));
  return {
    edition: digestOf([range, notes, content.cover, content.base, content.rangeDiff, options, recipients]),
    sender,
    recipients,
    entries: await mapInTurns(pending, entryOf),
    range,
    key: seriesKey(repository, { commits: content.commits, branch: text.tip.trim() }),
    obstacles: [...addressObstacles(recipients), ...unwrittenCover(text)],
    warnings: [...asked.warnings, ...missingRangeDiff(text, content), ...strayRemarks(text, source)],
    mailAt: (index) => (pending[index] ? composed(unlessUnsafe(writeForTransport(pending[index]))) : null),
    async finish({ acceptAltered, asFiles }) {
      const dated = datedNow(content, sender, asFiles);
      const { mails, findings } = await checkedMails(repository, dated, options, { acceptAltered });
      return { mails: await mapInTurns(mails, composed), findings };
    },
  };
}
