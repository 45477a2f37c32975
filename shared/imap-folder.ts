// What the IMAP code and the store tell each other about a folder.
import type { UidRanges } from './uid-ranges';

/** A folder at one moment. */
export interface FolderStatus {
  uidNext: number | null;
  exists: number;
  /** In decimal, since it may need 64 bits. Null without CONDSTORE. */
  modseq: string | null;
}

export interface FolderChanges {
  /** Mail to have; some of it may be here already. */
  offered: UidRanges;
  gone: UidRanges;
  seen: UidRanges;
  unseen: UidRanges;
}

/** The status at the start of the last sync that finished, and the starting date that it had. */
export interface Checkpoint extends FolderStatus {
  since: string | null;
}
