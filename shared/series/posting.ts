import type { Note, OfferedTrailer, Person } from '../api/inbox';
import type { Declarations, PatchFacts } from './digest';

/** Names one stored mail. */
export interface MailRef {
  id: string;
  copy: string;
}

export type GivenTrailer = Pick<OfferedTrailer, 'line' | 'messageId' | 'sender' | 'doubt'>;

export interface PostedPatch extends PatchFacts {
  id: string;
  mail: MailRef;
  /** Which of its mail's patches it is. */
  index: number;
  number: number;
  given: GivenTrailer[];
}

export interface PostedReply {
  mail: MailRef;
  parentId: string;
  patchId: string | null;
  depth: number;
}

/** One posting of a series, as the mail alone has it. Kept in the store as JSON: a change needs a migration. */
export interface Posting extends Declarations {
  /** The Message-ID of its first mail. */
  id: string;
  /** Those of all its own mails. The user's states and choices are kept by these. */
  members: string[];
  /** The lists that carried it, or failing that its source. */
  lists: { id: string; name: string | null }[];
  subject: string;
  tags: string[];
  author: Person;
  version: number;
  total: number;
  missing: number[];
  postedAt: number;
  /** The mails that it was sent in reply to. */
  parents: string[];
  /** Where it is a partial revision, the series that it revises. */
  revises: string | null;
  inReply: boolean;
  cover: MailRef | null;
  patches: PostedPatch[];
  replies: PostedReply[];
  notes: Note[];
}
