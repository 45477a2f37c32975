// Brings the series of some threads into line with their mails, and touches nothing else.
import type { SeriesRow } from '../../shared/api/inbox';
import { assemble } from '../../shared/series/assemble';
import type { MailFacts } from '../../shared/series/digest';
import type { Posting } from '../../shared/series/posting';
import { reviewCounts } from '../../shared/series/review-trailers';
import { traitsOf } from '../../shared/series/revisions';
import type { Mail } from '../../shared/series/thread';
import type { Connection } from './connection';
import { EACH } from './keys';
import { stateOf, type KeptPosting } from './postings';
import { fileRevision, relink, unfileRevision } from './revision-links';
import { searchTextOf, writeSearchTexts, type SearchText } from './search-text';
import { currentThread } from './threads';
import { restamp } from './verdicts';

/** The part of a row that no filter looks at. */
export type Heading = Pick<SeriesRow, 'listId' | 'subject' | 'tags' | 'author' | 'patchCount' | 'missing'>;

export interface Regrouped {
  seriesIds: string[];
  /** Postings that are new, and revise one that was there before. */
  revisions: { seriesId: string; subject: string; version: number }[];
}

interface StoredMail extends Mail {
  row: number;
  seen: number;
}

interface Before {
  row: number;
  key: string;
  unread: number;
  traits: string;
  json: string;
}

function mailsOf(db: Connection, thread: number): StoredMail[] {
  const rows = db.column<string>(
    `SELECT format('[%d,%d,%s,%d,%s]', id, seen, json_quote(source), position, facts) FROM mails WHERE thread = ?`,
    thread,
  );
  return rows.map((json) => {
    const [row, seen, source, position, facts] = JSON.parse(json) as [
      number,
      number,
      string,
      number,
      MailFacts,
    ];
    return Object.assign(facts, { row, seen, source, position });
  });
}

function writeRow(db: Connection, posting: Posting, thread: number, unread: number): number {
  const { id, postedAt, version, missing, cover, replies, lists, subject, tags, author, total } = posting;
  const { reviewed, acked, tested } = reviewCounts(posting.patches);
  const columns =
    'thread, posted_at, version, state, complete, has_cover, reviewed, acked, tested, replies, unread';
  db.run(
    `INSERT INTO series (key, ${columns}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
     ON CONFLICT (key) DO UPDATE SET (${columns}) = (?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12)`,
    ...[
      id,
      thread,
      postedAt,
      version,
      stateOf(db, posting),
      Number(missing.length === 0),
      Number(cover !== null),
    ],
    ...[reviewed, acked, tested, replies.length, unread],
  );
  const row = db.value<number>('SELECT id FROM series WHERE key = ?', id) as number;
  const heading: Heading = { listId: lists[0]?.id ?? '', subject, tags, author, patchCount: total, missing };
  const parts = [heading, traitsOf(posting), posting].map((part) => JSON.stringify(part));
  db.run('INSERT OR REPLACE INTO postings VALUES (?, ?, ?, ?)', row, ...parts);
  return row;
}

function writeLists(db: Connection, { row, posting }: KeptPosting): void {
  db.run('DELETE FROM series_lists WHERE series = ?', row);
  for (const { id, name } of posting.lists) {
    db.run(
      'INSERT OR IGNORE INTO lists (key, name) VALUES (?1, coalesce(?2, (SELECT name FROM sources WHERE key = ?1), ?1))',
      id,
      name,
    );
    db.run('INSERT INTO series_lists SELECT ?, id FROM lists WHERE key = ?', row, id);
  }
}

class Regrouping {
  readonly #changed = new Set<string>();
  readonly #linked = new Set<number>();
  /** Linking waits until every posting is written, so that each sees the others as they will stay. */
  readonly #toLink: KeptPosting[] = [];
  readonly #texts = new Map<number, SearchText | null>();
  readonly #fresh = new Map<number, Posting>();

  constructor(private readonly db: Connection) {}

  thread(thread: number): void {
    const { db } = this;
    const mails = mailsOf(db, thread);
    const byRef = new Map(mails.map((mail) => [mail.copy + mail.id, mail]));
    const seen = new Set(mails.filter((mail) => mail.seen).map(({ id }) => id));
    const rows = db.all<Before>(
      `SELECT id AS row, key, unread, traits, posting AS json FROM series JOIN postings ON series = id WHERE thread = ?`,
      thread,
    );
    const gone = new Map(rows.map((before) => [before.key, before]));
    const known = new Set(gone.keys());
    for (const posting of assemble(mails)) {
      const before = gone.get(posting.id);
      gone.delete(posting.id);
      const unread = posting.replies.filter(({ mail }) => !seen.has(mail.id)).length;
      if (before?.json === JSON.stringify(posting)) {
        if (before.unread === unread) continue;
        db.run('UPDATE series SET unread = ? WHERE id = ?', unread, before.row);
      } else {
        const kept = { row: writeRow(db, posting, thread, unread), posting };
        writeLists(db, kept);
        this.#texts.set(kept.row, searchTextOf(posting, byRef));
        restamp(db, kept.row, posting);
        this.#refile(kept, before);
        if (!posting.members.some((id) => known.has(id))) this.#fresh.set(kept.row, posting);
      }
      this.#changed.add(posting.id);
    }
    for (const before of gone.values()) this.#remove(before);
  }

  finish(): Regrouped {
    const { db } = this;
    for (const kept of this.#toLink) for (const row of relink(db, kept)) this.#linked.add(row);
    const linked = db.column<string>(
      `SELECT key FROM series WHERE id IN ${EACH}`,
      JSON.stringify([...this.#linked]),
    );
    const revisions = [...this.#fresh]
      .filter(([row]) => db.value('SELECT superseded FROM series WHERE id = ?', row) === 0)
      .filter(([row]) =>
        db
          .column<number>('SELECT older FROM revision_links WHERE newer = ?', row)
          .some((old) => !this.#fresh.has(old)),
      )
      .map(([, { id, subject, version }]) => ({ seriesId: id, subject, version }));
    writeSearchTexts(db, this.#texts);
    return { seriesIds: [...new Set([...this.#changed, ...linked])], revisions };
  }

  #unfile({ row, json }: Before): void {
    for (const linked of unfileRevision(this.db, { row, posting: JSON.parse(json) as Posting }))
      this.#linked.add(linked);
  }

  #refile(kept: KeptPosting, before: Before | undefined): void {
    if (before?.traits !== JSON.stringify(traitsOf(kept.posting))) {
      if (before) this.#unfile(before);
      this.#toLink.push(kept);
    }
    fileRevision(this.db, kept);
  }

  #remove(before: Before): void {
    this.#unfile(before);
    this.db.run('DELETE FROM series WHERE id = ?', before.row);
    this.#texts.set(before.row, null);
    this.#changed.add(before.key);
  }
}

export function regroup(db: Connection, threads: Iterable<number>): Regrouped {
  const regrouping = new Regrouping(db);
  const current = new Set([...new Set(threads)].map((thread) => currentThread(db, thread)));
  for (const thread of current) regrouping.thread(thread);
  return regrouping.finish();
}
