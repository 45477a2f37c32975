import type { ServerSettings } from '../../shared/api/accounts';
import type { Draft, DraftText, MailEntry, MailParts, Recipient } from '../../shared/api/compose';
import type { Person } from '../../shared/api/inbox';
import type { ByteString } from '../../shared/bytes';
import type { Problem } from '../../shared/problem';
import type { Connection } from './connection';

/** What we know of a draft, apart from what the user typed. */
export interface DraftFacts extends Pick<Draft, 'repositoryId' | 'answers'> {
  /** The recipients that it starts with: of the mail that it answers, or of the previous revision. */
  inherited: Recipient[];
  references: ByteString[];
  /** How it last left us: sent, saved to Drafts or exported. */
  posted: { range: string | null; messageId: string; recipients: Recipient[] } | null;
  /** The account in whose Drafts folder it stands, and under which key. */
  savedTo: { accountId: string; key: string } | null;
  problem: Problem | null;
}

export interface StoredDraft extends DraftFacts {
  id: string;
  text: DraftText;
  changedAt: number;
  /** Both zero until sending starts. */
  mailCount: number;
  sentCount: number;
}

/** A mail with its final bytes. */
export interface FinalMail extends Omit<MailEntry, 'delivery'> {
  messageId: ByteString;
  raw: ByteString;
  parts: MailParts;
}

/** Fixed when sending starts, so that it can go on later whatever becomes of the branch. */
export interface Dispatch {
  edition: string;
  from: Person;
  envelopeFrom: string;
  recipients: Recipient[];
}

type Delivery = NonNullable<MailEntry['delivery']>;

export interface QueuedMail extends MailEntry {
  delivery: Delivery;
  refused: string[];
}

export interface StoredSmtpServer {
  server: ServerSettings;
  sealedPassword: string | null;
}

export const draftTables = `
  CREATE TABLE drafts (
    id TEXT PRIMARY KEY,
    text TEXT NOT NULL,
    facts TEXT NOT NULL,
    changed_at INTEGER NOT NULL
  ) STRICT;
  CREATE TABLE dispatches (draft TEXT PRIMARY KEY, dispatch TEXT NOT NULL) STRICT;
  CREATE TABLE outgoing_mails (
    draft TEXT NOT NULL,
    position INTEGER NOT NULL,
    delivery TEXT NOT NULL DEFAULT 'waiting',
    refused TEXT NOT NULL DEFAULT '[]',
    entry TEXT NOT NULL,
    mail TEXT NOT NULL,
    PRIMARY KEY (draft, position)
  ) STRICT;
  CREATE TABLE smtp_servers (repository TEXT PRIMARY KEY, server TEXT NOT NULL) STRICT;`;

const DRAFTS = `SELECT id, text, facts, changed_at AS changedAt,
    (SELECT count(*) FROM outgoing_mails WHERE draft = drafts.id) AS mailCount,
    (SELECT count(*) FROM outgoing_mails WHERE draft = drafts.id AND delivery = 'sent') AS sentCount
  FROM drafts`;

type Row = Omit<StoredDraft, keyof DraftFacts | 'text'> & Record<'text' | 'facts', string>;

function draftOf({ text, facts, ...rest }: Row): StoredDraft {
  return { ...(JSON.parse(facts) as DraftFacts), text: JSON.parse(text) as DraftText, ...rest };
}

function json<Value>(db: Connection, sql: string, ...values: (string | number)[]): Value | null {
  return JSON.parse(db.value<string>(sql, ...values) ?? 'null') as Value | null;
}

export const draftReads = {
  /** The latest first. */
  drafts: (db: Connection): StoredDraft[] => db.all<Row>(`${DRAFTS} ORDER BY rowid DESC`).map(draftOf),

  draft: (db: Connection, id: string): StoredDraft | null =>
    db.all<Row>(`${DRAFTS} WHERE id = ?`, id).map(draftOf)[0] ?? null,

  dispatch(db: Connection, id: string): (Dispatch & { mails: QueuedMail[] }) | null {
    const dispatch = json<Dispatch>(db, 'SELECT dispatch FROM dispatches WHERE draft = ?', id);
    const mails = db
      .all<{ delivery: Delivery; refused: string; entry: string }>(
        'SELECT delivery, refused, entry FROM outgoing_mails WHERE draft = ? ORDER BY position',
        id,
      )
      .map(({ delivery, refused, entry }) => ({
        ...(JSON.parse(entry) as MailEntry),
        delivery,
        refused: JSON.parse(refused) as string[],
      }));
    return dispatch && { ...dispatch, mails };
  },

  outgoingMail: (db: Connection, id: string, position: number): FinalMail | null =>
    json(db, 'SELECT mail FROM outgoing_mails WHERE draft = ? AND position = ?', id, position),

  smtpServer: (db: Connection, repository: string): StoredSmtpServer | null =>
    json(db, 'SELECT server FROM smtp_servers WHERE repository = ?', repository),
};

function dropDispatch(db: Connection, id: string): void {
  db.run('DELETE FROM outgoing_mails WHERE draft = ?', id);
  db.run('DELETE FROM dispatches WHERE draft = ?', id);
}

export const draftWrites = {
  addDraft(db: Connection, id: string, text: DraftText, facts: DraftFacts): void {
    const values = [id, JSON.stringify(text), JSON.stringify(facts), Date.now()];
    db.run('INSERT INTO drafts VALUES (?, ?, ?, ?)', ...values);
  },

  /** False if the draft is gone, or its sending has started. */
  editDraft(db: Connection, id: string, text: DraftText): boolean {
    const sql = `UPDATE drafts SET text = ?, changed_at = ?
      WHERE id = ? AND text ->> 'kind' = ? AND id NOT IN (SELECT draft FROM dispatches)`;
    return db.run(sql, JSON.stringify(text), Date.now(), id, text.kind) > 0;
  },

  noteDraft(db: Connection, id: string, change: Partial<DraftFacts>): void {
    const facts = { ...json<DraftFacts>(db, 'SELECT facts FROM drafts WHERE id = ?', id), ...change };
    db.run('UPDATE drafts SET facts = ?, changed_at = ? WHERE id = ?', JSON.stringify(facts), Date.now(), id);
  },

  removeDraft(db: Connection, id: string): void {
    dropDispatch(db, id);
    db.run('DELETE FROM drafts WHERE id = ?', id);
  },

  /** False if another process has started to send it. */
  startDispatch(db: Connection, id: string, dispatch: Dispatch, mails: FinalMail[]): boolean {
    if (db.run('INSERT OR IGNORE INTO dispatches VALUES (?, ?)', id, JSON.stringify(dispatch)) === 0)
      return false;
    for (const [position, { subject, marks, messageId, raw, parts }] of mails.entries()) {
      const entry = JSON.stringify({ subject, marks });
      const sql = 'INSERT INTO outgoing_mails (draft, position, entry, mail) VALUES (?, ?, ?, ?)';
      db.run(sql, id, position, entry, JSON.stringify({ subject, marks, messageId, raw, parts }));
    }
    return true;
  },

  dropDispatch,

  /** Only if no mail has gone, or may have. Returns whether that was so. */
  dropUnsent(db: Connection, id: string): boolean {
    if (db.get("SELECT 1 FROM outgoing_mails WHERE draft = ? AND delivery != 'waiting'", id)) return false;
    dropDispatch(db, id);
    return true;
  },

  /** Compare and swap, so that two processes cannot both take a mail. */
  moveDelivery(
    db: Connection,
    id: string,
    position: number,
    [from, to]: [Delivery, Delivery],
    refused: string[] = [],
  ): boolean {
    const sql = `UPDATE outgoing_mails SET delivery = ?, refused = ?
      WHERE draft = ? AND position = ? AND delivery = ?`;
    return db.run(sql, to, JSON.stringify(refused), id, position, from) > 0;
  },

  /** For a server that replaced a Message-ID: the mails that follow must name the new one. */
  renameOutgoing(db: Connection, id: string, before: ByteString, after: ByteString): void {
    for (const position of db.column<number>('SELECT position FROM outgoing_mails WHERE draft = ?', id)) {
      const mail = draftReads.outgoingMail(db, id, position);
      if (!mail) continue;
      const end = mail.raw.indexOf('\n\n');
      const raw = mail.raw.slice(0, end).replaceAll(`<${before}>`, () => `<${after}>`) + mail.raw.slice(end);
      const renamed = { ...mail, raw, messageId: mail.messageId === before ? after : mail.messageId };
      const sql = 'UPDATE outgoing_mails SET mail = ? WHERE draft = ? AND position = ?';
      db.run(sql, JSON.stringify(renamed), id, position);
    }
  },

  setSmtpServer(db: Connection, repository: string, server: StoredSmtpServer | null): void {
    if (server)
      db.run('INSERT OR REPLACE INTO smtp_servers VALUES (?, ?)', repository, JSON.stringify(server));
    else db.run('DELETE FROM smtp_servers WHERE repository = ?', repository);
  },
};
