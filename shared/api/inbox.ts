import * as z from 'zod';
import type { ByteString } from '../bytes';
import { call, id, ids, line, text } from './call';

export interface Person {
  name: string;
  email: string;
}

const seriesState = z.enum(['new', 'reviewing', 'waiting', 'applied', 'archived']);
export type SeriesState = z.infer<typeof seriesState>;

/** `incomplete` and `superseded` come from the mail alone; the others need a repository. */
export type VerdictKind = 'applies' | 'three-way' | 'conflicts' | 'incomplete' | 'applied' | 'superseded';

export interface MailList {
  /** The List-Id, or the folder or file for mail that has none. */
  id: string;
  name: string;
  seriesCount: number;
}

/** A view is a named search. */
export interface View {
  name: string;
  query: string;
  builtIn: boolean;
  count: number;
}

export interface Overview {
  mailCount: number;
  setAsideCount: number;
  lists: MailList[];
  views: View[];
}

/** One posting of a series. Times are milliseconds since 1970; all strings are text. */
export interface SeriesRow {
  id: string;
  listId: string;
  /** Without the bracketed prefix. */
  subject: string;
  /** The prefix's other words: RFC, RESEND, net-next. */
  tags: string[];
  author: Person;
  version: number;
  /** How many patches it should have, and which of those have not arrived. */
  patchCount: number;
  missing: number[];
  reviews: { reviewed: number; acked: number; tested: number };
  replyCount: number;
  unreadCount: number;
  /** Its own first mail is unread; `unreadCount` is of the replies. */
  unopened: boolean;
  postedAt: number;
  state: SeriesState;
  /** Null until it has been tried on a repository. */
  verdict: VerdictKind | null;
}

export interface OfferedTrailer {
  /** Names it in {@link SeriesChoices}. */
  key: string;
  /** The whole line: `Reviewed-by: Name <address>`. */
  line: string;
  /** The reply that gave it. */
  messageId: string;
  sender: Person;
  /** Why it is left out unless the user accepts it. */
  doubt: 'other-address' | 'earlier-revision' | 'suggestion' | null;
  included: boolean;
}

/** Where we know better than git, or where the user should look before landing. */
export interface Note {
  kind: 'change' | 'warning';
  code: string;
  text: string;
}

export interface SeriesPatch {
  /** The Message-ID, with a suffix where one mail carries several patches. */
  id: string;
  messageId: string;
  number: number;
  subject: string;
  author: Person;
  authoredAt: number;
  /** What the sender wrote above the patch, or in the mail that it is attached to. */
  preface: string;
  /** The commit message with the included trailers; `previewLanding` adds the repository's own. */
  message: string;
  /** What the author wrote between `---` and the diffstat. */
  commentary: string;
  /** The diff, for shared/patch to parse. */
  patch: ByteString;
  trailers: OfferedTrailer[];
  notes: Note[];
}

export interface ThreadReply {
  messageId: string;
  /** The mail that it answers. */
  parentId: string;
  /** The patch under which it stands, or null for the cover letter. */
  patchId: string | null;
  depth: number;
  from: Person;
  subject: string;
  sentAt: number;
  text: string;
  attachments: { name: string; size: number }[];
  unread: boolean;
}

export interface Prerequisite {
  patchId: string;
  /** The series that holds it, if the store has one. */
  series: { id: string; subject: string } | null;
}

const seriesChoices = z.strictObject({
  /** Ids of the patches to leave out. */
  skipped: ids,
  /** Trailers switched on or off by hand. */
  trailers: z.record(z.string(), z.boolean()),
  /** Commit messages edited by hand, by patch id. */
  messages: z.record(z.string(), text),
});
export type SeriesChoices = z.infer<typeof seriesChoices>;

export interface SeriesDetail extends SeriesRow {
  cover: { messageId: string; text: string } | null;
  patches: SeriesPatch[];
  /** In reading order: each after its parent. */
  replies: ThreadReply[];
  /** Every revision, this one too, oldest first. */
  revisions: { id: string; version: number; subject: string; postedAt: number }[];
  baseCommit: string | null;
  prerequisites: Prerequisite[];
  notes: Note[];
  choices: SeriesChoices;
}

export interface SetAsideMail {
  source: string;
  subject: string | null;
  reason: string;
}

const listId = id.nullable();

export const inboxCalls = {
  /** Views are counted within the list, or over all lists for null. */
  getOverview: call({ listId }).returns<Overview>(),
  /** Newest first. The query holds words and filters; the empty one is every series. */
  listSeries: call({
    listId,
    query: line,
    offset: z.int().min(0),
    limit: z.int().min(1).max(1000),
  }).returns<{ total: number; rows: SeriesRow[] }>(),
  /** Where a series stands in that listing, or null if it is not there. */
  locateSeries: call({ listId, query: line, seriesId: id }).returns<number | null>(),
  getSeries: call({ seriesId: id }).returns<SeriesDetail>(),
  getRawMail: call({ messageId: id }).returns<ByteString>(),
  /** `index` counts within {@link ThreadReply.attachments}. Null for one that is not text. */
  getAttachmentText: call({ messageId: id, index: z.int().min(0) }).returns<string | null>(),
  getStates: call({ seriesIds: ids }).returns<Pick<SeriesRow, 'id' | 'state'>[]>(),
  setState: call({ seriesIds: ids, state: seriesState }).returns<void>(),
  setChoices: call({ seriesId: id, choices: seriesChoices }).returns<void>(),
  markRead: call({ seriesIds: ids, read: z.boolean() }).returns<void>(),
  linkRevisions: call({ seriesId: id, otherId: id }).returns<void>(),
  unlinkRevision: call({ seriesId: id }).returns<void>(),
  saveView: call({ name: line.min(1), query: line }).returns<void>(),
  removeView: call({ name: line }).returns<void>(),
  listSetAside: call({}).returns<SetAsideMail[]>(),
};
