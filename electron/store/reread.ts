// What the store knows of a mail was worked out by the rules of the release that stored it. A migration
// that comes with new rules has every mail read again: newest first, and in steps, so the store stays in use.
import { digestMail } from '../../shared/series/digest';
import { threadKeys } from '../../shared/series/thread';
import { fromBuffer } from '../platform/buffers';
import { codecs } from '../platform/codecs';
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

interface MailRow {
  row: number;
  id: string;
  copy: string;
  thread: number;
  source: string;
}

/** Returns its thread. Its name stays, since the user's marks go by that; and one that cannot be read now stays whole. */
function rereadMail(db: Connection, { row, id, copy, thread, source }: MailRow): number {
  const raw = db.value<Uint8Array>('SELECT raw FROM mail_bodies WHERE mail = ?', row);
  const digest = raw && digestMail(fromBuffer(raw), codecs);
  if (!digest?.ok) return thread;
  const { words, paths } = digest.value;
  const facts = { ...digest.value.facts, id, copy };
  db.run('UPDATE mails SET facts = ? WHERE id = ?', JSON.stringify(facts), row);
  db.run(
    'UPDATE mail_bodies SET words = ?1, paths = ?2 WHERE mail = ?3 AND (words <> ?1 OR paths <> ?2)',
    words,
    paths,
    row,
  );
  return joinThread(db, threadKeys(facts, source));
}

export const rereadReads = {
  /** About how many: mail that has been removed since is counted too. */
  mailsToReread: (db: Connection): number => db.value<number>('SELECT last_mail FROM reread') ?? 0,
};

export const rereadWrites = {
  /** One step. Any number of processes may take them. */
  rereadMails(db: Connection): { left: number; seriesIds: string[] } {
    const mails = db.all<MailRow>(
      `SELECT id AS row, message_id AS id, copy, thread, source FROM mails
       WHERE mails.id <= (SELECT last_mail FROM reread) ORDER BY mails.id DESC LIMIT ${MAILS_IN_A_STEP}`,
    );
    const threads = mails.map((mail) => rereadMail(db, mail));
    db.run(`UPDATE series SET stale = 1 WHERE thread IN ${EACH}`, JSON.stringify(threads));
    const left = (mails[MAILS_IN_A_STEP - 1]?.row ?? 1) - 1;
    db.run('UPDATE reread SET last_mail = ?', left);
    return { left, seriesIds: regroup(db, threads).seriesIds };
  },
};
