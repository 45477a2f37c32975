import * as z from 'zod';
import type { ByteString } from '../bytes';
import type { Problem } from '../problem';
import { password, server, type AccountProbe, type ServerSettings } from './accounts';
import { REVIEW_TRAILERS } from '../mail/write/review';
import { call, id, line, text } from './call';
import type { Person } from './inbox';

/** The ways to know a commit again once it has been rebased, reworded or amended. */
const commitMarks = z.strictObject({
  commit: line,
  title: text,
  /** A digest of the lines that it adds and deletes. */
  change: line,
  /** Its author and date; null where another commit of the series has the same. */
  authored: line.nullable(),
});
export type CommitMarks = z.infer<typeof commitMarks>;

/** Notes for below the `---` of one patch. */
const remark = z.strictObject({ on: commitMarks, text });
export type Remark = z.infer<typeof remark>;

/** A recipient that the user added, moved or, with `none`, took off. */
const recipientChoice = z.strictObject({ address: line, field: z.enum(['to', 'cc', 'bcc', 'none']) });
export type RecipientChoice = z.infer<typeof recipientChoice>;

const anyText = { recipients: z.array(recipientChoice).max(5000), wrap: z.boolean() };

/** As a series' base, this means that it starts with the branch's first commit. */
export const ROOT_BASE = '--root';

/** Saved as it is typed, so a revision may be unfinished here. It is checked when the mail is written. */
const seriesText = z.strictObject({
  ...anyText,
  kind: z.literal('series'),
  base: line,
  tip: line,
  prefix: line,
  version: z.int().min(1).max(9999),
  coverLetter: z.boolean(),
  subject: line,
  body: text,
  remarks: z.array(remark).max(10_000),
  signOff: z.boolean(),
  recordBase: z.boolean(),
  inReplyTo: line,
  /** The range or tip of the previous revision, for a range-diff; or empty. */
  compareWith: line,
});
export type SeriesText = z.infer<typeof seriesText>;

/** It carries what it quotes, so that it stands whatever becomes of the series. */
const lineComment = z.strictObject({
  patchId: id,
  /** Lines of the patch, from 1: the one commented on, and the header of its hunk. */
  line: z.int().min(1),
  hunkLine: z.int().min(1),
  fileHeader: text,
  hunkHeader: text,
  /** Ends with the line commented on. */
  quoted: z.array(text).max(100),
  text,
});
export type LineComment = z.infer<typeof lineComment>;

export type ReviewTrailer = (typeof REVIEW_TRAILERS)[number];

/** The mail holds body, comments, closing, trailers and patch, in that order. */
const replyText = z.strictObject({
  ...anyText,
  kind: z.literal('reply'),
  subject: line,
  body: text,
  comments: z.array(lineComment).max(5000),
  closing: text,
  trailers: z.array(z.enum(REVIEW_TRAILERS)).max(REVIEW_TRAILERS.length),
  /** The commit to put below a scissors line, or empty. */
  patch: line,
});
export type ReplyText = z.infer<typeof replyText>;

const draftText = z.discriminatedUnion('kind', [seriesText, replyText]);
export type DraftText = z.infer<typeof draftText>;

/** `review` and `series-review` quote only what is commented on; `answer` starts with the whole text. */
const replyPurpose = z.enum(['answer', 'review', 'series-review', 'thanks', 'rebase']);
export type ReplyPurpose = z.infer<typeof replyPurpose>;

export interface Draft {
  id: string;
  /** Null for a reply to a list that has no repository. */
  repositoryId: string | null;
  text: DraftText;
  /** The mail that a reply answers. */
  answers: { seriesId: string; messageId: string; purpose: ReplyPurpose } | null;
  /** Only while `editing` can the text change. */
  status: 'editing' | 'sending' | 'interrupted' | 'sent';
  /** Whether it has been sent, saved to Drafts or exported, so that a new revision can follow it. */
  posted: boolean;
  /** Why sending stopped, or why there is no copy in Sent. */
  problem: Problem | null;
  changedAt: number;
}

export interface Recipient extends Person {
  field: 'to' | 'cc' | 'bcc';
  /** Where it came from: `sendemail.to`, `Acked-by`, `v1`. */
  sources: string[];
}

export interface MailEntry {
  subject: string;
  /** Null for a cover letter or a reply. */
  marks: CommitMarks | null;
  /** Null until sending starts. `unknown` is also the state of the mail that is on its way. */
  delivery: 'waiting' | 'unknown' | 'sent' | null;
}

/** One mail's body, cut at the text that the user writes. */
export interface MailParts {
  above: string;
  written: string;
  below: string;
  diff: ByteString;
  closing: string;
}

export interface DraftPreview {
  /** Changes whenever what would be sent does. Sending needs the one that the user saw. */
  edition: string;
  from: Person;
  recipients: Recipient[];
  /** Addresses that the server would not take. */
  refused: string[];
  mails: MailEntry[];
  /** The mail asked for, or the last one; `raw` is what goes to the server. */
  shown: (MailParts & { index: number; raw: ByteString }) | null;
  /** What must be put right before it can leave. */
  obstacles: Problem[];
  warnings: Problem[];
}

export interface SmtpChoice {
  /** An empty user means no login. */
  server: ServerSettings;
  fromGitConfig: boolean;
}

/** What the self-check found that need not stop the mail. */
export interface CheckFinding extends Problem {
  /** The tree is right, but git am would record another message or author. */
  altered: boolean;
}

const draftId = id;
const acceptAltered = z.boolean();

export const composeCalls = {
  /** The latest first. */
  listDrafts: call({}).returns<Draft[]>(),
  /** `range` is a branch, `base..tip`, or `--root tip`. */
  startSeries: call({ repositoryId: id, range: line.min(1) }).returns<Draft>(),
  startRevision: call({ draftId }).returns<Draft>(),
  startReply: call({ seriesId: id, messageId: id, purpose: replyPurpose }).returns<Draft>(),
  editDraft: call({ draftId, text: draftText }).returns<void>(),
  /** What was saved on a server stays there. */
  removeDraft: call({ draftId }).returns<void>(),
  previewDraft: call({ draftId, index: z.int().min(0) }).returns<DraftPreview>(),
  /** Runs the self-check, as saving, exporting and sending also do. Refuses mail that fails it. */
  checkDraft: call({ draftId }).returns<CheckFinding[]>(),
  saveToDrafts: call({ draftId, accountId: id, acceptAltered }).returns<{
    folder: string;
    rewraps: boolean;
  }>(),
  /** Gives the path of the mbox, or of the folder. */
  exportDraft: call({
    draftId,
    folder: line.min(1),
    form: z.enum(['mbox', 'files']),
    replace: z.boolean(),
    acceptAltered,
  }).returns<string>(),
  getSmtpServer: call({ draftId }).returns<SmtpChoice | null>(),
  /** Logs in, and keeps the settings if that works. Null goes back to git's configuration. */
  setSmtpServer: call({
    draftId,
    server: server.extend({ user: line }).nullable(),
    password: password.nullable(),
  }).returns<Extract<AccountProbe, { outcome: 'untrusted-certificate' }> | null>(),
  /** Sends the mails that are waiting, in order. The account gets the copies in Sent. */
  sendDraft: call({
    draftId,
    edition: id,
    accountId: id.nullable(),
    acceptAltered,
    password: password.nullable(),
  }).returns<void>(),
  /** Takes effect after the mail that is on its way. */
  stopSending: call({ draftId }).returns<void>(),
  /** The user's answer about the mail whose delivery is unknown. */
  settleDelivery: call({ draftId, arrived: z.boolean() }).returns<void>(),
  /** Gives up the unsent mails, so that the draft can be edited and sent anew. */
  abandonSending: call({ draftId }).returns<void>(),
  copyToSent: call({ draftId, accountId: id }).returns<void>(),
};
