// The index of words has one document for each series, so that a search may span its mails.
import type { Person } from '../../shared/api/inbox';
import type { Posting } from '../../shared/series/posting';
import type { Connection } from './connection';
import { EACH } from './keys';

export interface SearchText {
  subject: string;
  people: string;
  /** The mails whose words and paths belong to it. */
  mailRows: number[];
}

/** `mails` are by copy and Message-ID, run together. */
export function searchTextOf(
  posting: Posting,
  mails: Map<string, { row: number; sender: Person }>,
): SearchText {
  const { subject, tags, author, cover, patches, replies } = posting;
  const posted = [...(cover ? [cover] : []), ...patches.map(({ mail }) => mail)];
  const stored = (refs: typeof posted): { row: number; sender: Person }[] =>
    refs.flatMap(({ id, copy }) => mails.get(copy + id) ?? []);
  const people = [
    author,
    ...patches.map((patch) => patch.author),
    ...stored(posted).map(({ sender }) => sender),
  ];
  return {
    subject: [...new Set([subject, ...tags, ...patches.map(({ title }) => title)])].join('\n'),
    people: [...new Set(people.map(({ name, email }) => `${name} ${email}`))].join('\n'),
    mailRows: stored([...posted, ...replies.map(({ mail }) => mail)]).map(({ row }) => row),
  };
}

/**
 * By row in `series`; null for one that has gone. FTS5 writes out all that it holds whenever another
 * write comes between or a rowid goes down, so these are done together and in order.
 */
export function writeSearchTexts(db: Connection, texts: Map<number, SearchText | null>): void {
  const inOrder = [...texts].sort(([one], [other]) => one - other);
  for (const [row] of inOrder) db.run('DELETE FROM series_text WHERE rowid = ?', row);
  for (const [row, text] of inOrder) {
    if (!text) continue;
    const { paths = '', words = '' } =
      db.get<{ paths: string; words: string }>(
        `SELECT group_concat(paths, ' ') AS paths, group_concat(words, ' ') AS words FROM mail_bodies WHERE mail IN ${EACH}`,
        JSON.stringify(text.mailRows),
      ) ?? {};
    const sql = 'INSERT INTO series_text (rowid, subject, people, paths, words) VALUES (?, ?, ?, ?, ?)';
    db.run(sql, row, text.subject, text.people, paths, words);
  }
}
