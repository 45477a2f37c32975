import type { ByteString } from '../../bytes';
import type { Author } from '../author';
import type { TrailerSettings } from '../trailers';

export interface Dated {
  seconds: number;
  /** As a commit holds it, read as a decimal number: -0730 is -730. */
  zone: number;
}

/** One commit of an outgoing series. Author and message are in the series' encoding. */
export interface OutgoingCommit {
  id: string;
  parent: string | null;
  tree: string;
  /** Null if the commit's author line cannot be read. */
  author: (Author & Dated) | null;
  message: ByteString;
  /** The first line of the message in UTF-8, which names the file. */
  firstLine: ByteString;
  /** Whether the commit object is plain ASCII throughout. */
  plain: boolean;
  /** Its git notes with their headings, beginning with a blank line; or empty. */
  notes: ByteString;
  /**
   * A line that is `---` before a diffstat and else blank, then the diff. Empty for a commit that is
   * shown though it changes nothing. Null for one that is not shown, but still takes a number.
   */
  diff: ByteString | null;
}

export interface CoverContent {
  /** The branch's description, or empty. */
  description: ByteString;
  shortlog: ByteString;
  /** Null unless the series grows from exactly one commit. */
  diffstat: ByteString | null;
}

export interface BaseInfo {
  commit: string;
  /** Patch ids of the commits between the base and the series, oldest first. */
  prerequisites: string[];
}

/** All that is read from the repository. Mail can be written from it any number of times. */
export interface SeriesContent {
  /** Oldest first. */
  commits: OutgoingCommit[];
  encoding: string;
  /** Who is sending, and when. Null if it was not asked for. */
  committer: (Author & Dated) | null;
  /** Seconds since 1970, which make the Message-IDs unique. */
  stamp: number;
  /** Null for no cover letter. */
  cover: CoverContent | null;
  base: BaseInfo | null;
  interdiff: ByteString | null;
  rangeDiff: ByteString | null;
}

export const COVER_MODES = ['message', 'subject', 'auto', 'none'] as const;
export type CoverMode = (typeof COVER_MODES)[number];

export interface Recipients {
  to: ByteString[];
  cc: ByteString[];
  /** Further header lines, without their last newline. */
  headers: ByteString[];
}

export interface MailOptions extends Recipients {
  subjectPrefix: ByteString;
  /** The `2` of `v2`. */
  version: ByteString | null;
  numbered: boolean | 'auto';
  startNumber: number;
  /** No prefix, and the line breaks of the title are kept. */
  keepSubject: boolean;
  thread: 'shallow' | 'deep' | null;
  /** Without angle brackets. */
  inReplyTo: ByteString | null;
  /** The sender, where that is not to be each commit's author. */
  from: Author | 'committer' | null;
  forceInBodyFrom: boolean;
  encodeHeaders: boolean;
  signOff: boolean;
  trailerSettings: TrailerSettings;
  /** Empty for none. */
  signature: ByteString;
  attachment: { boundary: ByteString; disposition: 'attachment' | 'inline' } | null;
  zeroCommit: boolean;
  mboxrd: boolean;
  linePrefix: ByteString;
  coverMode: CoverMode;
  /** Takes the place of the branch's description and of the placeholders. */
  coverText: { subject: ByteString; body: ByteString } | null;
  /** Text for below the `---` of a patch, by commit id. */
  remarks: Record<string, ByteString>;
  suffix: ByteString;
  numberedFiles: boolean;
  maxFileName: number;
  /** Leaves git's ways where a server or reader would stumble over them. Only transport.ts sets it. */
  forTransport: boolean;
}

/** Where one mail stands in its series. */
export interface Position {
  /** 0 for the cover letter. */
  number: number;
  /** Such as `[PATCH v2 1/3] `, or empty. */
  tag: ByteString;
  fileName: ByteString;
  messageId: ByteString | null;
  references: ByteString[];
}

export interface WrittenMail extends Position {
  /** Null for the cover letter. */
  commit: OutgoingCommit | null;
  /** The `From ` line that goes before the mail in a file or mbox. */
  envelope: ByteString;
  /** Headers and body, with LF line ends. Like the envelope, empty for a commit that is not shown. */
  raw: ByteString;
}

/** As much of a mail as a file or an mbox needs. */
export type MailFile = Pick<WrittenMail, 'fileName' | 'envelope' | 'raw' | 'commit'>;

/** A mail that has its place in the series. Writing a long series takes a while, and often one mail will do. */
export interface PendingMail extends Omit<WrittenMail, 'raw'> {
  write: () => ByteString;
}
