// Which UID of which folder is which mail, and \Seen in both directions. While a renumbered folder is
// fetched again, each of its mails waits under the negative of its row, so that no mark of the user's is lost.
import type { Connection } from './connection';
import { EACH } from './keys';
import { regroup, type Regrouped } from './regroup';

export interface SeenFlag {
  uid: number;
  seen: boolean;
}

/** Every copy of a mail is read or unread together. Returns the threads in which something changed. */
export function setSeen(db: Connection, messageIds: string[], seen: boolean): number[] {
  return db.column(
    `UPDATE mails SET seen = ?1 WHERE seen <> ?1 AND message_id IN ${EACH} RETURNING thread`,
    Number(seen),
    JSON.stringify(messageIds),
  );
}

export interface Placement extends SeenFlag {
  source: string;
  /** Null for a mail that was set aside. */
  row: number | null;
}

export function place(db: Connection, { source, uid, row, seen }: Placement): void {
  db.run(
    `INSERT INTO placements (source, uid, mail, seen) VALUES (?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET mail = ?3, seen = ?4`,
    ...[source, uid, row, Number(seen)],
  );
}

/** Hands a mark that waited to the mail's new UID. Returns the threads in which something changed. */
export function resumeMark(db: Connection, { source, uid, row }: Placement, messageId: string): number[] {
  const sql = 'DELETE FROM placements WHERE source = ? AND uid = -? RETURNING wanted';
  const [wanted = null] = db.column<number | null>(sql, source, row);
  if (wanted === null) return [];
  db.run('UPDATE placements SET wanted = ? WHERE source = ? AND uid = ?', wanted, source, uid);
  return setSeen(db, [messageId], wanted === 1);
}

/** The folder's UIDs mean nothing any more. Its mail stays. */
export function voidUids(db: Connection, source: string): void {
  db.run('DELETE FROM placements WHERE source = ? AND mail IS NULL', source);
  db.run('UPDATE OR REPLACE placements SET uid = -mail WHERE source = ? AND uid > 0', source);
}

/** The whole folder has been seen, so what still waits is no longer in it. */
export function endWaiting(db: Connection, source: string): void {
  db.run('DELETE FROM placements WHERE source = ? AND uid < 0', source);
}

/** Spares those that a folder still holds. */
function removeMails(db: Connection, condition: string, value: string): Regrouped {
  const removed = db.all<{ thread: number; message_id: string }>(
    `DELETE FROM mails WHERE ${condition}
     AND NOT EXISTS (SELECT 1 FROM placements WHERE mail = mails.id) RETURNING thread, message_id`,
    value,
  );
  db.run(
    `UPDATE mail_count SET count = count - (SELECT count(DISTINCT value) FROM json_each(?)
     WHERE NOT EXISTS (SELECT 1 FROM mails WHERE message_id = value))`,
    JSON.stringify(removed.map((mail) => mail.message_id)),
  );
  return regroup(
    db,
    removed.map(({ thread }) => thread),
  );
}

export const placementReads = {
  /** What the user has marked here, and the server has yet to hear of. */
  pendingSeen(db: Connection, source: string): SeenFlag[] {
    return db
      .all<{ uid: number; wanted: number }>(
        'SELECT uid, wanted FROM placements INDEXED BY placements_wanted WHERE source = ? AND wanted IS NOT NULL AND uid > 0',
        source,
      )
      .map(({ uid, wanted }) => ({ uid, seen: wanted === 1 }));
  },
};

export const placementWrites = {
  /** The server has these flags now. If the user has changed one again meanwhile, that stays pending. */
  confirmSeen(db: Connection, source: string, flags: SeenFlag[]): void {
    for (const { uid, seen } of flags) {
      const sql =
        'UPDATE placements SET seen = ?1, wanted = nullif(wanted, ?1) WHERE source = ?2 AND uid = ?3';
      db.run(sql, Number(seen), source, uid);
    }
  },

  /** The server's flags. A change that is pending here wins. */
  updateSeen(db: Connection, source: string, flags: SeenFlag[]): Regrouped {
    const threads = [true, false].flatMap((seen) => {
      const uids = flags.filter((flag) => flag.seen === seen).map(({ uid }) => uid);
      const changed = db.column<string | null>(
        `UPDATE placements SET seen = ?1 WHERE source = ?2 AND seen <> ?1 AND uid IN ${EACH}
         RETURNING (SELECT message_id FROM mails WHERE id = mail AND wanted IS NULL)`,
        ...[Number(seen), source, JSON.stringify(uids)],
      );
      return setSeen(
        db,
        changed.flatMap((id) => id ?? []),
        seen,
      );
    });
    return regroup(db, threads);
  },

  /** A mail goes once no folder or file holds it. */
  expunge(db: Connection, source: string, uids: number[]): Regrouped {
    const rows = db.column<number | null>(
      `DELETE FROM placements WHERE source = ? AND uid IN ${EACH} RETURNING mail`,
      source,
      JSON.stringify(uids),
    );
    return removeMails(db, `id IN ${EACH} AND NOT imported`, JSON.stringify(rows));
  },

  /** Takes back the import of a file. */
  forgetSource: (db: Connection, source: string): Regrouped => removeMails(db, 'source = ?', source),
};
