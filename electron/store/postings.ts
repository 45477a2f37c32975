import type { SeriesChoices, SeriesState } from '../../shared/api/inbox';
import { Refusal } from '../../shared/problem';
import type { Posting } from '../../shared/series/posting';
import type { Connection } from './connection';
import { EACH } from './keys';

/** A posting with its row in `series`. */
export interface KeptPosting {
  row: number;
  posting: Posting;
}

export function postingAt(db: Connection, row: number): Posting {
  return JSON.parse(db.value<string>('SELECT posting FROM postings WHERE series = ?', row) ?? '') as Posting;
}

/** The series that holds a mail, or under which it stands. A series' id changes when an earlier mail arrives. */
export function findRow(db: Connection, messageId: string): number | null {
  const id = messageId.replace(/[<>\0- ]/g, '');
  const direct = db.value<number>('SELECT id FROM series WHERE key = ?', id);
  if (direct !== undefined) return direct;
  const kept = db
    .column<number>(
      `SELECT id FROM series WHERE thread IN (SELECT thread FROM mails WHERE message_id = ?)
       ORDER BY posted_at, key`,
      id,
    )
    .map((row) => ({ row, posting: postingAt(db, row) }));
  const holder =
    kept.find(({ posting }) => posting.members.includes(id)) ??
    // A patch in a reply is nearer to its own replies than the series is.
    [...kept.filter(({ posting }) => posting.inReply), ...kept].find(({ posting }) =>
      posting.replies.some(({ mail }) => mail.id === id),
    );
  return holder?.row ?? null;
}

export function requireRow(db: Connection, seriesId: string): number {
  const row = findRow(db, seriesId);
  if (row !== null) return row;
  throw new Refusal({
    code: 'unknown-series',
    message: `No series holds the message ${seriesId}.`,
    next: 'Check the Message-ID, or sync the mailbox that has it.',
  });
}

export function requirePosting(db: Connection, seriesId: string): KeptPosting {
  const row = requireRow(db, seriesId);
  return { row, posting: postingAt(db, row) };
}

/** Where mails that were marked apart have become one series, the latest mark counts. */
function latestMark(db: Connection, table: string, column: string, { members }: Posting): string | undefined {
  const sql = `SELECT ${column} FROM ${table} WHERE message_id IN ${EACH} ORDER BY +serial DESC LIMIT 1`;
  return db.value<string>(sql, JSON.stringify(members));
}

export function stateOf(db: Connection, posting: Posting): SeriesState {
  return (latestMark(db, 'states', 'state', posting) ?? 'new') as SeriesState;
}

export function choicesOf(db: Connection, posting: Posting): SeriesChoices {
  const stored = latestMark(db, 'choices', 'choices', posting);
  return stored === undefined
    ? { skipped: [], trailers: {}, messages: {} }
    : (JSON.parse(stored) as SeriesChoices);
}
