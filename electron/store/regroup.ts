// Brings the series of some threads into line with their mails, and touches nothing else.
import type { SeriesRow } from '../../shared/api/inbox';
import { assemble } from '../../shared/series/assemble';
import type { MailFacts } from '../../shared/series/digest';
import type { Posting } from '../../shared/series/posting';
import { reviewCounts } from '../../shared/series/review-trailers';
import { traitsOf } from '../../shared/series/traits';
import type { Mail } from '../../shared/series/thread';
import type { Connection } from './connection';
import { postingAt, stateOf, type KeptPosting } from './postings';
import { dropLinks, markSuperseded, olderRows, relink } from './revision-links';
import { searchTextOf, writeSearchTexts, type SearchText } from './search-text';
import { fileKeys, unfileKeys } from './series-keys';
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

interface Unread {
  /** How many replies are. */
  unread: number;
  /** 1 if its first mail is. */
  unopened: number;
}

interface Before extends Unread {
  row: number;
  key: string;
  stale: number;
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

function writeRow(db: Connection, posting: Posting, thread: number, { unread, unopened }: Unread): number {
  const { id, postedAt, version, missing, cover, replies } = posting;
  const { reviewed, acked, tested } = reviewCounts(posting.patches);
  const columns =
    'thread, posted_at, version, state, complete, has_cover, reviewed, acked, tested, replies, unread, unopened';
  db.run(
    `INSERT INTO series (key, ${columns}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
     ON CONFLICT (key) DO UPDATE SET (${columns}) = (?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13), stale = 0`,
    ...[id, thread, postedAt, version, stateOf(db, posting)],
    ...[Number(missing.length === 0), Number(cover !== null)],
    ...[reviewed, acked, tested, replies.length, unread, unopened],
  );
  return db.value<number>('SELECT id FROM series WHERE key = ?', id) as number;
}

function headingOf({ lists, subject, tags, author, total, missing }: Posting): Heading {
  return { listId: lists[0]?.id ?? '', subject, tags, author, patchCount: total, missing };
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
  /** Linking waits until every posting is written, so that each sees the others as they will stay. */
  readonly #toLink = new Map<number, Posting | null>();
  readonly #relinked = new Set<number>();
  readonly #texts = new Map<number, SearchText | null>();
  readonly #fresh = new Map<number, Posting>();

  constructor(private readonly db: Connection) {}

  thread(thread: number): void {
    const { db } = this;
    const mails = mailsOf(db, thread);
    const byRef = new Map(mails.map((mail) => [mail.copy + mail.id, mail]));
    const seen = new Set(mails.filter((mail) => mail.seen).map(({ id }) => id));
    const rows = db.all<Before>(
      `SELECT id AS row, key, unread, unopened, stale, traits, posting AS json
       FROM series JOIN postings ON series = id WHERE thread = ?`,
      thread,
    );
    const gone = new Map(rows.map((before) => [before.key, before]));
    const known = new Set(gone.keys());
    for (const posting of assemble(mails)) {
      const before = gone.get(posting.id);
      gone.delete(posting.id);
      const unread = posting.replies.filter(({ mail }) => !seen.has(mail.id)).length;
      const unopened = Number(!seen.has(posting.id));
      const json = JSON.stringify(posting);
      if (before?.json === json && !before.stale) {
        if (before.unread === unread && before.unopened === unopened) continue;
        db.run('UPDATE series SET unread = ?, unopened = ? WHERE id = ?', unread, unopened, before.row);
      } else {
        const row = writeRow(db, posting, thread, { unread, unopened });
        this.#write({ row, posting }, json, before);
        this.#texts.set(row, searchTextOf(posting, byRef));
        if (!posting.members.some((id) => known.has(id))) this.#fresh.set(row, posting);
      }
      this.#changed.add(posting.id);
    }
    for (const before of gone.values()) this.#remove(before);
  }

  finish(): Regrouped {
    const { db } = this;
    for (const [row, posting] of this.#toLink) {
      for (const at of relink(db, { row, posting: posting ?? postingAt(db, row) })) this.#relinked.add(at);
    }
    const relinked = markSuperseded(db, this.#relinked);
    const revisions = [...this.#fresh]
      .filter(([row]) => this.#relinked.has(row) && olderRows(db, row).some((old) => !this.#fresh.has(old)))
      .filter(([row]) => db.value('SELECT superseded FROM series WHERE id = ?', row) === 0)
      .map(([, { id, subject, version }]) => ({ seriesId: id, subject, version }));
    writeSearchTexts(db, this.#texts);
    return { seriesIds: [...new Set([...this.#changed, ...relinked])], revisions };
  }

  #write(kept: KeptPosting, json: string, before: Before | undefined): void {
    const { db } = this;
    const { row, posting } = kept;
    const traits = traitsOf(posting);
    const [heading = '', traitsJson = ''] = [headingOf(posting), traits].map((part) => JSON.stringify(part));
    db.run('INSERT OR REPLACE INTO postings VALUES (?, ?, ?, ?)', row, heading, traitsJson, json);
    writeLists(db, kept);
    restamp(db, row, posting);
    if (before?.traits === traitsJson && !before.stale) return;
    if (before) this.#unfile(before);
    this.#linkLater(fileKeys(db, row, traits));
    this.#toLink.set(row, posting);
  }

  #linkLater(rows: number[]): void {
    for (const row of rows) if (!this.#toLink.has(row)) this.#toLink.set(row, null);
  }

  /** Its stored traits may be those of an earlier release. */
  #unfile({ row, json }: Before): void {
    this.#linkLater(unfileKeys(this.db, row, traitsOf(JSON.parse(json) as Posting)));
  }

  #remove(before: Before): void {
    this.#unfile(before);
    this.#toLink.delete(before.row);
    for (const row of dropLinks(this.db, before.row)) this.#relinked.add(row);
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
