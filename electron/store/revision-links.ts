import { patchIdsOf } from '../../shared/series/fingerprint';
import type { Posting } from '../../shared/series/posting';
import {
  compareRevisions,
  isRevisionOf,
  revisionKeys,
  traitsOf,
  type Traits,
} from '../../shared/series/revisions';
import type { Connection } from './connection';
import { EACH, numericKey } from './keys';
import { findRow, postingAt, type KeptPosting } from './postings';

/** A key that more series than this share, such as a robot's title, is looked up among the latest only. */
const MOST_CANDIDATES = 100;

export interface Revision extends Traits {
  row: number;
}

const diffKey = (diffId: string): number => numericKey(`diff ${diffId}`);

function keysOf(posting: Posting): string {
  const diffs = posting.patches.flatMap(patchIdsOf).map(diffKey);
  return JSON.stringify([...revisionKeys(traitsOf(posting)).filed.map(numericKey), ...diffs]);
}

function revisionAt(db: Connection, row: number): Revision {
  const traits = db.value<string>('SELECT traits FROM postings WHERE series = ?', row) ?? '';
  return { ...(JSON.parse(traits) as Traits), row };
}

export function linkedRows(db: Connection, row: number): number[] {
  return db.column(
    'SELECT older FROM revision_links WHERE newer = ?1 UNION SELECT newer FROM revision_links WHERE older = ?1',
    row,
  );
}

function isUnlinked(db: Connection, members: string[]): boolean {
  return (
    db.value(`SELECT 1 FROM unlinked WHERE message_id IN ${EACH}`, JSON.stringify(members)) !== undefined
  );
}

function foundRevisions(db: Connection, own: Revision): Revision[] {
  if (isUnlinked(db, own.members)) return [];
  const rows = db.column<number>(
    `SELECT DISTINCT filed.series FROM json_each(?) sought CROSS JOIN series_keys filed
     ON filed.key = sought.value AND filed.series IN
       (SELECT series FROM series_keys WHERE key = sought.value ORDER BY series DESC LIMIT ${MOST_CANDIDATES})
     WHERE filed.series <> ?`,
    JSON.stringify(revisionKeys(own).sought.map(numericKey)),
    own.row,
  );
  return rows
    .map((row) => revisionAt(db, row))
    .filter((other) =>
      compareRevisions(own, other) < 0 ? isRevisionOf(other, own) : isRevisionOf(own, other),
    )
    .filter((other) => !isUnlinked(db, other.members));
}

function manualRevisions(db: Connection, { row, posting }: KeptPosting): Revision[] {
  return db
    .column<string>(`SELECT other FROM manual_links WHERE one IN ${EACH}`, JSON.stringify(posting.members))
    .flatMap((id) => findRow(db, id) ?? [])
    .filter((other) => other !== row)
    .map((other) => revisionAt(db, other));
}

function markSuperseded(db: Connection, rows: number[]): void {
  if (rows.length === 0) return;
  db.run(
    `UPDATE series SET superseded = EXISTS (SELECT 1 FROM revision_links WHERE older = series.id) WHERE id IN ${EACH}`,
    JSON.stringify(rows),
  );
}

/** Returns the rows that it was linked to. */
function dropLinks(db: Connection, row: number): number[] {
  const linked = linkedRows(db, row);
  if (linked.length === 0) return [];
  db.run('DELETE FROM revision_links WHERE older = ?1 OR newer = ?1', row);
  markSuperseded(db, [row, ...linked]);
  return linked;
}

/** Works out a posting's links anew. Returns the rows that it was or is linked to. */
export function relink(db: Connection, kept: KeptPosting): number[] {
  const before = dropLinks(db, kept.row);
  const own = { ...traitsOf(kept.posting), row: kept.row };
  const others = [...foundRevisions(db, own), ...manualRevisions(db, kept)];
  for (const other of others) {
    const [older, newer] = compareRevisions(own, other) < 0 ? [own, other] : [other, own];
    db.run('INSERT OR IGNORE INTO revision_links VALUES (?, ?)', older.row, newer.row);
  }
  const after = others.map(({ row }) => row);
  if (after.length > 0) markSuperseded(db, [kept.row, ...after]);
  return [...before, ...after];
}

export function fileRevision(db: Connection, { row, posting }: KeptPosting): void {
  db.run('INSERT OR IGNORE INTO series_keys SELECT value, ? FROM json_each(?)', row, keysOf(posting));
}

/** Returns the rows that it was linked to. */
export function unfileRevision(db: Connection, { row, posting }: KeptPosting): number[] {
  db.run(`DELETE FROM series_keys WHERE series = ? AND key IN ${EACH}`, row, keysOf(posting));
  return dropLinks(db, row);
}

/** Every revision that links lead to, this one too, oldest first. */
export function familyOf(db: Connection, row: number): Revision[] {
  const rows = new Set([row]);
  for (const member of rows) for (const linked of linkedRows(db, member)) rows.add(linked);
  const family = [...rows].map((member) => revisionAt(db, member));
  return family.sort((one, other) => (one.id < other.id ? -1 : 1)).sort(compareRevisions);
}

/** The latest series that has a patch with this `git patch-id`. */
export function seriesWithDiff(db: Connection, diffId: string): Posting | undefined {
  return db
    .column<number>(
      `SELECT id FROM series WHERE id IN (SELECT series FROM series_keys WHERE key = ?)
       ORDER BY posted_at DESC, key LIMIT 3`,
      diffKey(diffId),
    )
    .map((row) => postingAt(db, row))
    .find(({ patches }) => patches.flatMap(patchIdsOf).includes(diffId));
}
