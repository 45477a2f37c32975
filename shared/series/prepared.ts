import type { Note, Prerequisite } from '../api/inbox';
import type { ByteString } from '../bytes';
import type { Author } from '../mail/author';

/** How to make commits of a series, on top of the choices that the user has stored for it. */
export interface PrepareOptions {
  /** Patch numbers such as `1,3-5`, in place of the stored choice. They need not wait for the other patches. */
  pick?: string;
  /** Trailers from replies: those beyond doubt and those accepted (the default), all on offer, or none. */
  reviews?: 'trusted' | 'all' | 'none';
  /** Switches each trailer on offer that holds this text on or off, over all else. The last that fits decides. */
  trailerSwitches?: { text: string; included: boolean }[];
  /** The committer, to add as Signed-off-by. */
  signOff?: Author | null;
  /** A URL with `%s` for the Message-ID, to add as a Link trailer. */
  linkTemplate?: string | null;
  messageIdTrailer?: boolean;
}

export interface PreparedPatch {
  /** As `SeriesPatch.id`. */
  id: string;
  /** Null for a patch file that had none. */
  messageId: string | null;
  number: number;
  /** Text, for showing. */
  subject: string;
  /** In UTF-8, as is the message. */
  author: Author;
  /** The Date header, for `parseDate`; null if there is none. */
  date: ByteString | null;
  /** Whole and cleaned: exactly what the commit records. */
  message: ByteString;
  /** From the `---` line on, with every CR that was sent. Empty if the mail holds no diff. */
  patch: ByteString;
  notes: Note[];
}

/** A series ready to plan and land. */
export interface PreparedSeries {
  id: string;
  listId: string;
  subject: string;
  version: number;
  postedAt: number;
  /** Changes when the patches or the choice among them do. */
  stamp: string;
  /** The patches to land, in order. */
  patches: PreparedPatch[];
  /** Ids of the patches that were left out. */
  skipped: string[];
  /** Wanted patches that have not arrived. Unless this is empty, the series must not land. */
  missing: number[];
  baseCommit: string | null;
  prerequisites: Prerequisite[];
  /** The cover letter as the message of a merge: no shortlog, diffstat or signature. */
  cover: { messageId: string; message: ByteString } | null;
  notes: Note[];
}
