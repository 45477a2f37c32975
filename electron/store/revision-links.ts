// The links between revisions. They depend only on which postings are stored, never on their order.
import { compareRevisions, linkBetween, type RevisionLink } from '../../shared/series/revisions';
import { traitsOf, type Traits } from '../../shared/series/traits';
import type { Connection } from './connection';
import { EACH } from './keys';
import { findRow, type KeptPosting } from './postings';
import { rowsSharingKeys } from './series-keys';

export interface Revision extends Traits {
  row: number;
}

interface LinkTo extends RevisionLink {
  other: Revision;
}

const rivalAs = (same: string, other: string): string => `
  SELECT 1 FROM revision_links rival CROSS JOIN series ON id = rival.${other}
  WHERE rival.${same} = link.${same} AND rival.sure AND version = (SELECT version FROM series WHERE id = link.${other})`;

/** Every link but the guesses that a sure link to the same version contradicts. */
const STANDING_LINKS = `(SELECT * FROM revision_links link
  WHERE sure OR NOT (EXISTS (${rivalAs('newer', 'older')}) OR EXISTS (${rivalAs('older', 'newer')})))`;

export function revisionAt(db: Connection, row: number): Revision {
  const traits = db.value<string>('SELECT traits FROM postings WHERE series = ?', row) ?? '';
  return { ...(JSON.parse(traits) as Traits), row };
}

/** The rows that it supersedes, or if not `supersedes`, those of which it is one patch sent again. */
export function olderRows(db: Connection, row: number, supersedes = true): number[] {
  const sql = `SELECT older FROM ${STANDING_LINKS} WHERE newer = ? AND supersedes = ?`;
  return db.column(sql, row, Number(supersedes));
}

export function newerRows(db: Connection, row: number, supersedes = true): number[] {
  const sql = `SELECT newer FROM ${STANDING_LINKS} WHERE older = ? AND supersedes = ?`;
  return db.column(sql, row, Number(supersedes));
}

function isUnlinked(db: Connection, members: string[]): boolean {
  return (
    db.value(`SELECT 1 FROM unlinked WHERE message_id IN ${EACH}`, JSON.stringify(members)) !== undefined
  );
}

const inOrder = (one: Revision, other: Revision): [Revision, Revision] =>
  compareRevisions(one, other) < 0 ? [one, other] : [other, one];

function foundLinks(db: Connection, own: Revision): LinkTo[] {
  const links = rowsSharingKeys(db, own.row, own).flatMap((row) => {
    const other = revisionAt(db, row);
    const link = linkBetween(...inOrder(own, other));
    return link && !isUnlinked(db, other.members) ? [{ ...link, other }] : [];
  });
  return links.length > 0 && isUnlinked(db, own.members) ? [] : links;
}

function manualLinks(db: Connection, { row, posting }: KeptPosting): LinkTo[] {
  return db
    .column<string>(`SELECT other FROM manual_links WHERE one IN ${EACH}`, JSON.stringify(posting.members))
    .flatMap((id) => findRow(db, id) ?? [])
    .filter((other) => other !== row)
    .map((other) => ({ other: revisionAt(db, other), sure: true, supersedes: true }));
}

/** Returns the rows that it was linked to. */
export function dropLinks(db: Connection, row: number, condition = 'true'): number[] {
  const sql = `DELETE FROM revision_links WHERE (older = ?1 OR newer = ?1) AND ${condition} RETURNING older + newer - ?1`;
  return db.column(sql, row);
}

/** A stale series cannot be found again, so its links last until its own turn comes. */
const NOT_TO_STALE = 'NOT EXISTS (SELECT 1 FROM series WHERE id IN (older, newer) AND stale)';

/** Works out a posting's links anew. Returns the rows whose links that changed, for `markSuperseded`. */
export function relink(db: Connection, kept: KeptPosting): number[] {
  const before = dropLinks(db, kept.row, NOT_TO_STALE);
  const own = { ...traitsOf(kept.posting), row: kept.row };
  const links = [...foundLinks(db, own), ...manualLinks(db, kept)];
  for (const { other, sure, supersedes } of links) {
    const [older, newer] = inOrder(own, other);
    const values = [older.row, newer.row, Number(sure), Number(supersedes)];
    db.run('INSERT OR REPLACE INTO revision_links VALUES (?, ?, ?, ?)', ...values);
  }
  const others = [...before, ...links.map(({ other }) => other.row)];
  return others.length > 0 ? [kept.row, ...others] : [];
}

/** Takes the rows whose links changed, which may also settle a guess beside them. Returns the ids of all those. */
export function markSuperseded(db: Connection, rows: Iterable<number>): string[] {
  return db.column(
    `UPDATE series AS marked
     SET superseded = EXISTS (SELECT 1 FROM ${STANDING_LINKS} WHERE older = marked.id AND supersedes)
     WHERE id IN (SELECT value FROM json_each(?1) UNION
       SELECT older FROM json_each(?1) CROSS JOIN revision_links ON newer = value WHERE NOT sure)
     RETURNING key`,
    JSON.stringify([...rows]),
  );
}

/** Every revision that links lead to, this one too, oldest first. Two patches taken from one series are not kin. */
export function familyOf(db: Connection, row: number): Revision[] {
  const reach = (excerptStep: typeof olderRows): number[] => {
    const rows = new Set([row]);
    for (const at of rows) {
      for (const next of [...olderRows(db, at), ...newerRows(db, at), ...excerptStep(db, at, false)])
        rows.add(next);
    }
    return [...rows];
  };
  const family = [...new Set([...reach(olderRows), ...reach(newerRows)])].map((at) => revisionAt(db, at));
  return family.sort((one, other) => (one.id < other.id ? -1 : 1)).sort(compareRevisions);
}
