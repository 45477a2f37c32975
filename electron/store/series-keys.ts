// Finds the series that share a key of `revisionKeys`.
import { patchIdsOf } from '../../shared/series/fingerprint';
import type { Posting } from '../../shared/series/posting';
import { diffKey, revisionKeys, type Traits } from '../../shared/series/traits';
import type { Connection } from './connection';
import { EACH, numericKey } from './keys';
import { postingAt } from './postings';

/** A key that more series than this share, such as a robot's title, tells nothing and is passed over. */
export const MOST_SHARERS = 100;

const SHARERS = `(SELECT count(*) FROM (SELECT 1 FROM series_keys WHERE key = value LIMIT ${MOST_SHARERS + 2}))`;

const keysOf = (traits: Traits): string => JSON.stringify([...new Set(revisionKeys(traits).map(numericKey))]);

function rowsUnder(db: Connection, keys: string, condition: string): number[] {
  return db.column(
    `SELECT DISTINCT series FROM (SELECT value FROM json_each(?) WHERE ${condition} LIMIT -1)
     CROSS JOIN series_keys ON key = value`,
    keys,
  );
}

export function rowsSharingKeys(db: Connection, row: number, traits: Traits): number[] {
  return rowsUnder(db, keysOf(traits), `${SHARERS} BETWEEN 2 AND ${MOST_SHARERS}`).filter((at) => at !== row);
}

/** Returns the rows under a key that this has made too common. Their links must be worked out anew. */
export function fileKeys(db: Connection, row: number, traits: Traits): number[] {
  const keys = keysOf(traits);
  db.run('INSERT OR IGNORE INTO series_keys SELECT value, ? FROM json_each(?)', row, keys);
  return rowsUnder(db, keys, `${SHARERS} = ${MOST_SHARERS + 1}`);
}

/** Returns the rows under a key that counts again. */
export function unfileKeys(db: Connection, row: number, traits: Traits): number[] {
  const keys = keysOf(traits);
  db.run(`DELETE FROM series_keys WHERE series = ? AND key IN ${EACH}`, row, keys);
  return rowsUnder(db, keys, `${SHARERS} = ${MOST_SHARERS}`);
}

/** The latest series that has a patch with this patch id. */
export function seriesWithDiff(db: Connection, diffId: string): Posting | undefined {
  return db
    .column<number>(
      `SELECT id FROM series WHERE id IN (SELECT series FROM series_keys WHERE key = ?)
       ORDER BY posted_at DESC, key LIMIT 3`,
      numericKey(diffKey(diffId)),
    )
    .map((row) => postingAt(db, row))
    .find(({ patches }) => patches.flatMap(patchIdsOf).includes(diffId));
}
