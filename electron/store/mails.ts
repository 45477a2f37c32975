import type { SyncSummary } from '../../shared/api/accounts';
import type { SetAsideMail } from '../../shared/api/inbox';
import type { ByteString } from '../../shared/bytes';
import { Refusal } from '../../shared/problem';
import type { Result } from '../../shared/result';
import type { Digest, Unreadable } from '../../shared/series/digest';
import { attachmentText, openMail } from '../../shared/series/opened-mail';
import type { MailRef } from '../../shared/series/posting';
import { threadKeys } from '../../shared/series/thread';
import { fromBuffer } from '../platform/buffers';
import { codecs } from '../platform/codecs';
import type { Connection } from './connection';
import { place, resumeMark } from './placements';
import { regroup, type Regrouped } from './regroup';
import { joinThread } from './threads';

/** A folder or file. It stands as the list of mail that has no List-Id. */
export interface Origin {
  key: string;
  name: string;
}

export interface IncomingMail {
  /** Null for a mail that could not be had: too large, unless `reason` says otherwise. */
  raw: ByteString | null;
  reason?: string;
  /** Names such a mail, so that it is set aside only once. */
  where?: string;
  uid?: number;
  seen?: boolean;
}

export interface DigestedMail extends Omit<IncomingMail, 'raw'> {
  raw: Uint8Array | null;
  /** What `digestMail` gave, as JSON. */
  digest: string;
}

function setAside(db: Connection, origin: Origin, mail: DigestedMail, { subject, reason }: Unreadable): void {
  const { raw, uid, where } = mail;
  db.run(
    'INSERT OR IGNORE INTO set_aside VALUES (?, ?, ?, ?, ?)',
    origin.key,
    raw === null
      ? (where ?? (uid === undefined ? origin.name : `${origin.name}, UID ${uid}`))
      : codecs.hash('sha1', raw),
    subject,
    mail.reason ?? reason,
    raw,
  );
}

interface Kept {
  row: number;
  isNew: boolean;
  /** Null if nothing changed. */
  thread: number | null;
}

function keep(db: Connection, source: string, mail: DigestedMail, digest: Digest): Kept {
  const { facts, words, paths } = digest;
  const seen = Number(mail.seen ?? false);
  const imported = Number(mail.uid === undefined);
  const copies = db.all<{ id: number; copy: string; thread: number; seen: number }>(
    'SELECT id, copy, thread, seen FROM mails WHERE message_id = ?',
    facts.id,
  );
  const same = copies.find(({ copy }) => copy === facts.copy);
  if (same) {
    db.run(
      `UPDATE mails SET seen = max(seen, ?1), imported = max(imported, ?2)
       WHERE id = ?3 AND (seen < ?1 OR imported < ?2)`,
      seen,
      imported,
      same.id,
    );
    return { row: same.id, isNew: false, thread: seen > same.seen ? same.thread : null };
  }
  const thread = joinThread(db, threadKeys(facts, source));
  const row = db.insert(
    `INSERT INTO mails (message_id, copy, thread, seen, imported, source, position, facts)
     VALUES (?, ?, ?, ?, ?, ?, coalesce(?, (SELECT max(id) + 1 FROM mails), 1), ?)`,
    ...[facts.id, facts.copy, thread, seen, imported, source, mail.uid ?? null, JSON.stringify(facts)],
  );
  db.run('INSERT INTO mail_bodies VALUES (?, ?, ?, ?, ?)', row, words, paths, mail.raw, digest.htmlText);
  return { row, isNew: copies.length === 0, thread };
}

/** With a null `copy`, any mail that has the Message-ID. */
export function rawMail(db: Connection, messageId: string, copy: string | null): ByteString {
  const raw = db.value<Uint8Array>(
    `SELECT raw FROM mails JOIN mail_bodies ON mail = id
     WHERE message_id = ? AND copy = coalesce(?, copy) ORDER BY copy LIMIT 1`,
    messageId,
    copy,
  );
  if (raw) return fromBuffer(raw);
  throw new Refusal({
    code: 'unknown-mail',
    message: `The store has no message ${messageId}.`,
    next: 'Sync the mailbox that has it.',
  });
}

export function htmlText(db: Connection, { id, copy }: MailRef): string {
  const sql = 'SELECT html_text FROM mails JOIN mail_bodies ON mail = id WHERE message_id = ? AND copy = ?';
  return db.value<string | null>(sql, id, copy) ?? '';
}

const MOST_SET_ASIDE_LISTED = 1000;

export const mailReads = {
  rawMail: (db: Connection, messageId: string): ByteString => rawMail(db, messageId, null),

  attachmentText(db: Connection, messageId: string, index: number): string | null {
    return attachmentText(openMail(rawMail(db, messageId, null), codecs), index, codecs);
  },

  /** The latest first. */
  setAsideMails(db: Connection): SetAsideMail[] {
    return db.all(
      `SELECT iif(raw IS NULL, identity, name) AS source, subject, reason
       FROM set_aside JOIN sources ON key = set_aside.source
       ORDER BY set_aside.rowid DESC LIMIT ${MOST_SET_ASIDE_LISTED}`,
    );
  },
};

export const mailWrites = {
  addMails(db: Connection, origin: Origin, mails: DigestedMail[]): Regrouped & { summary: SyncSummary } {
    const summary = { added: 0, known: 0, setAside: 0 };
    const threads: number[] = [];
    db.run('INSERT OR IGNORE INTO sources VALUES (?, ?)', origin.key, origin.name);
    for (const mail of mails) {
      const { uid, seen = false } = mail;
      const digest = JSON.parse(mail.digest) as Result<Digest, Unreadable>;
      const kept = digest.ok ? keep(db, origin.key, mail, digest.value) : null;
      if (!digest.ok) setAside(db, origin, mail, digest.failure);
      summary[kept ? (kept.isNew ? 'added' : 'known') : 'setAside']++;
      if (kept && kept.thread !== null) threads.push(kept.thread);
      if (uid === undefined) continue;
      const placement = { source: origin.key, uid, row: kept?.row ?? null, seen };
      place(db, placement);
      if (digest.ok && !kept?.isNew) threads.push(...resumeMark(db, placement, digest.value.facts.id));
    }
    if (summary.added > 0) db.run('UPDATE mail_count SET count = count + ?', summary.added);
    return { summary, ...regroup(db, threads) };
  },
};
