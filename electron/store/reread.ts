// What the store knows of a mail was worked out by the rules of the release that stored it. A migration
// that comes with new rules has every mail read again: newest first, and in steps, so the store stays in use.
import type { Result } from '../../shared/result';
import type { Digest, Unreadable } from '../../shared/series/digest';
import { threadKeys } from '../../shared/series/thread';
import type { Connection } from './connection';
import { EACH } from './keys';
import { regroup } from './regroup';
import { joinThread } from './threads';

/** The mails up to this row are still to be read again. */
export const rereadTables = `
  CREATE TABLE reread (last_mail INTEGER NOT NULL) STRICT;`;

/** For a migration. A stale series is filed under no key, so old traits are never compared with new ones. */
export const REREAD_ALL_MAIL = `
  DELETE FROM reread;
  INSERT INTO reread SELECT id FROM mails ORDER BY id DESC LIMIT 1;
  DELETE FROM series_keys;
  UPDATE series SET stale = 1;
  UPDATE series_stamps SET basis = NULL;`;

const MAILS_IN_A_STEP = 250;
const BYTES_IN_A_STEP = 4 * 1024 * 1024;

interface OldMail {
  row: number;
  copy: string;
}

/** Returns its thread. Its name stays, since the user's marks go by that, and so does all else if it cannot be read now. */
function rewrite(db: Connection, { row, copy }: OldMail, digest: Result<Digest, Unreadable>): number[] {
  const sql = 'SELECT message_id AS id, thread, source FROM mails WHERE mails.id = ? AND copy = ?';
  const stored = db.get<{ id: string; thread: number; source: string }>(sql, row, copy);
  if (!stored || !digest.ok) return stored ? [stored.thread] : [];
  const { words, paths, htmlText } = digest.value;
  const facts = { ...digest.value.facts, id: stored.id, copy };
  db.run('UPDATE mails SET facts = ? WHERE id = ?', JSON.stringify(facts), row);
  db.run(
    `UPDATE mail_bodies SET (words, paths, html_text) = (?1, ?2, ?3)
     WHERE mail = ?4 AND (words, paths, html_text) IS NOT (?1, ?2, ?3)`,
    ...[words, paths, htmlText, row],
  );
  return [joinThread(db, threadKeys(facts, stored.source))];
}

export const rereadReads = {
  /** The next step's, by falling row. */
  mailsToReread(db: Connection): (OldMail & { raw: Uint8Array })[] {
    return db.all(
      `SELECT id AS row, copy, raw FROM (
         SELECT id, copy, sum(size) OVER (ORDER BY id DESC) - size AS before FROM (
           SELECT id, copy, length(raw) AS size FROM mails JOIN mail_bodies ON mail = id
           WHERE id <= (SELECT last_mail FROM reread) ORDER BY id DESC LIMIT ${MAILS_IN_A_STEP}))
       JOIN mail_bodies ON mail = id WHERE before < ${BYTES_IN_A_STEP} ORDER BY id DESC`,
    );
  },
};

export const rereadWrites = {
  /** Ends a step, which another process may have taken too. Each `digest` is what `digestMail` gave, as JSON. */
  rewriteMails(db: Connection, mails: (OldMail & { digest: string })[]): string[] {
    const threads = mails.flatMap((mail) =>
      rewrite(db, mail, JSON.parse(mail.digest) as Result<Digest, Unreadable>),
    );
    db.run(`UPDATE series SET stale = 1 WHERE thread IN ${EACH}`, JSON.stringify(threads));
    db.run('UPDATE reread SET last_mail = min(last_mail, ?)', Math.min(...mails.map(({ row }) => row)) - 1);
    return regroup(db, threads).seriesIds;
  },
};
