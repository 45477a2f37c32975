import type { VerdictKind } from '../../shared/api/inbox';
import type { Posting } from '../../shared/series/posting';
import { fromText } from '../../shared/utf8';
import { codecs } from '../platform/codecs';
import type { Connection } from './connection';
import { EACH } from './keys';
import { choicesOf } from './postings';

export interface Verdict {
  seriesId: string;
  /** That of the prepared series which was tried. */
  stamp: string;
  /** Names what it was tried on, such as a repository and its tip. */
  basis: string;
  verdict: VerdictKind | null;
}

export interface JudgingScope {
  /** Null for every list. */
  listIds: string[] | null;
  exceptListIds?: string[];
  basis: string;
  limit: number;
  among?: string[];
}

/** Drops the verdict if it was for other patches, or another choice among them. */
export function restamp(db: Connection, row: number, posting: Posting): void {
  const patches = posting.patches.map(({ mail }) => mail.copy);
  const tried = JSON.stringify([
    patches,
    posting.lists[0]?.id,
    posting.baseCommit,
    choicesOf(db, posting).skipped,
  ]);
  const changed = db.run(
    `INSERT INTO series_stamps (series, stamp) VALUES (?1, ?2)
     ON CONFLICT DO UPDATE SET stamp = ?2, basis = NULL WHERE stamp <> ?2`,
    row,
    codecs.hash('sha1', fromText(tried)).slice(0, 16),
  );
  if (changed > 0) db.run('UPDATE series SET tried = NULL WHERE id = ? AND tried IS NOT NULL', row);
}

export const verdictReads = {
  /** Newest first. A series on several lists goes by the one that its row names. */
  seriesToJudge(
    db: Connection,
    { listIds, exceptListIds = [], basis, limit, among }: JudgingScope,
  ): string[] {
    const list = `(SELECT min(lists.key) FROM series_lists JOIN lists ON lists.id = list WHERE series = series.id)`;
    return db.column(
      `SELECT key FROM series CROSS JOIN series_stamps stamps ON stamps.series = series.id
       WHERE complete AND state <> 'archived' AND basis IS NOT ?1
         AND (?2 = 'null' OR ${list} IN (SELECT value FROM json_each(?2)))
         AND (?3 = '[]' OR ${list} NOT IN (SELECT value FROM json_each(?3)))
         AND ${among ? `key IN ${EACH}` : '?4 IS NOT NULL'}
       ORDER BY posted_at DESC, key DESC LIMIT ?5`,
      basis,
      JSON.stringify(listIds),
      JSON.stringify(exceptListIds),
      JSON.stringify(among ?? []),
      limit,
    );
  },
};

export const verdictWrites = {
  setVerdicts(db: Connection, verdicts: Verdict[]): void {
    for (const { seriesId, stamp, basis, verdict } of verdicts) {
      const current = db.run(
        'UPDATE series_stamps SET basis = ? WHERE series = (SELECT id FROM series WHERE key = ?) AND stamp = ?',
        basis,
        seriesId,
        stamp,
      );
      if (current > 0) db.run('UPDATE series SET tried = ? WHERE key = ?', verdict, seriesId);
    }
  },

  clearVerdicts(db: Connection): void {
    db.run('UPDATE series_stamps SET basis = NULL WHERE basis IS NOT NULL');
    db.run('UPDATE series SET tried = NULL WHERE tried IS NOT NULL');
  },
};
