// How far each IMAP folder has been synced, and how the store differs from what the server reports.
import type { Checkpoint, FolderChanges } from '../../shared/imap-folder';
import { Refusal } from '../../shared/problem';
import { tooLarge } from '../../shared/series/digest';
import { rangesOf, without, type UidRanges } from '../../shared/uid-ranges';
import type { Connection } from './connection';
import { endWaiting, voidUids, type SeenFlag } from './placements';

export const imapFolderTables = `
  CREATE TABLE imap_folders (source TEXT PRIMARY KEY, uid_validity TEXT NOT NULL, checkpoint TEXT) STRICT;`;

/** The work follows the ranges, so a small change costs little in a folder of any size. */
function uidsWithin(db: Connection, source: string, ranges: UidRanges, condition = 'true'): number[] {
  const sql = `SELECT json_group_array(uid) FROM json_each(?) CROSS JOIN placements
    WHERE source = ? AND uid BETWEEN value ->> 0 AND value ->> 1 AND ${condition}`;
  return JSON.parse(db.value<string>(sql, JSON.stringify(ranges), source) ?? '[]') as number[];
}

function checkUidValidity(db: Connection, source: string, uidValidity: string): void {
  if (db.value('SELECT uid_validity FROM imap_folders WHERE source = ?', source) === uidValidity) return;
  throw new Refusal({
    code: 'connection-lost',
    message: `The server renumbered ${source} while it was being synced.`,
    next: 'Sync again.',
  });
}

export const imapFolderReads = {
  folderState(db: Connection, source: string): { uidValidity: string; checkpoint: Checkpoint | null } | null {
    const row = db.get<{ uidValidity: string; checkpoint: string | null }>(
      'SELECT uid_validity AS uidValidity, checkpoint FROM imap_folders WHERE source = ?',
      source,
    );
    return row ? { ...row, checkpoint: JSON.parse(row.checkpoint ?? 'null') as Checkpoint | null } : null;
  },

  compareFolder(
    db: Connection,
    source: string,
    { offered, gone, seen, unseen }: FolderChanges,
  ): { missing: UidRanges; gone: number[]; marks: SeenFlag[] } {
    return {
      missing: without(offered, rangesOf(uidsWithin(db, source, offered))),
      gone: uidsWithin(db, source, gone),
      marks: [
        ...uidsWithin(db, source, seen, 'NOT seen').map((uid) => ({ uid, seen: true })),
        ...uidsWithin(db, source, unseen, 'seen').map((uid) => ({ uid, seen: false })),
      ],
    };
  },
};

export const imapFolderWrites = {
  /** Under a new UIDVALIDITY, all that was known of the folder is void. Its mail stays. */
  restartFolder(db: Connection, source: string, uidValidity: string): void {
    const changed = db.run(
      `INSERT INTO imap_folders VALUES (?1, ?2, NULL)
       ON CONFLICT DO UPDATE SET uid_validity = ?2, checkpoint = NULL WHERE uid_validity <> ?2`,
      source,
      uidValidity,
    );
    if (changed > 0) voidUids(db, source);
  },

  /** Fails the transaction if another process has restarted the folder, where our UIDs would name other mail. */
  checkUidValidity,

  saveCheckpoint(db: Connection, source: string, uidValidity: string, checkpoint: Checkpoint): void {
    checkUidValidity(db, source, uidValidity);
    db.run('UPDATE imap_folders SET checkpoint = ? WHERE source = ?', JSON.stringify(checkpoint), source);
    endWaiting(db, source);
    // A folder has a checkpoint only when the server held nothing back.
    db.run(
      'DELETE FROM set_aside WHERE source = ? AND raw IS NULL AND reason <> ?',
      source,
      tooLarge().reason,
    );
  },
};
