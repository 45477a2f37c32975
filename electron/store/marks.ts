// What the user says of a series. Each write returns the ids of the series that it changed.
import type { SeriesChoices, SeriesState } from '../../shared/api/inbox';
import type { Connection } from './connection';
import { EACH } from './keys';
import { setSeen } from './placements';
import { findRow, postingAt, requirePosting, type KeptPosting } from './postings';
import { regroup } from './regroup';
import { dropLinks, familyOf, markSuperseded, newerRows, olderRows, relink } from './revision-links';
import { restamp } from './verdicts';

/** A series of a selection may have been expunged since; that must not stop the others. */
function* present(db: Connection, seriesIds: string[]): Generator<KeptPosting> {
  for (const seriesId of seriesIds) {
    const row = findRow(db, seriesId);
    if (row !== null) yield { row, posting: postingAt(db, row) };
  }
}

function linkByHand(db: Connection, one: KeptPosting, other: KeptPosting): void {
  db.run('INSERT OR IGNORE INTO manual_links VALUES (?1, ?2), (?2, ?1)', one.posting.id, other.posting.id);
  markSuperseded(db, relink(db, one));
}

export const markWrites = {
  setState(db: Connection, seriesIds: string[], state: SeriesState): string[] {
    return Array.from(present(db, seriesIds), ({ row, posting }) => {
      const members = JSON.stringify(posting.members);
      db.run(
        'INSERT OR REPLACE INTO states (message_id, state) SELECT value, ? FROM json_each(?)',
        state,
        members,
      );
      db.run('UPDATE series SET state = ? WHERE id = ?', state, row);
      return posting.id;
    });
  },

  setChoices(db: Connection, seriesId: string, choices: SeriesChoices): string[] {
    const { row, posting } = requirePosting(db, seriesId);
    db.run(
      'INSERT OR REPLACE INTO choices (message_id, choices) VALUES (?, ?)',
      posting.id,
      JSON.stringify(choices),
    );
    restamp(db, row, posting);
    return [posting.id];
  },

  markRead(db: Connection, seriesIds: string[], read: boolean): string[] {
    const marked = Array.from(present(db, seriesIds), ({ posting }) => {
      const messageIds = [...posting.members, ...posting.replies.map(({ mail }) => mail.id)];
      db.run(
        `UPDATE placements SET wanted = ?1 WHERE coalesce(wanted, seen) <> ?1
         AND mail IN (SELECT id FROM mails WHERE message_id IN ${EACH})`,
        Number(read),
        JSON.stringify(messageIds),
      );
      return { id: posting.id, threads: setSeen(db, messageIds, read) };
    }).filter(({ threads }) => threads.length > 0);
    const { seriesIds: others } = regroup(
      db,
      marked.flatMap(({ threads }) => threads),
    );
    return [...new Set([...marked.map(({ id }) => id), ...others])];
  },

  linkRevisions(db: Connection, seriesId: string, otherId: string): string[] {
    const one = requirePosting(db, seriesId);
    const other = requirePosting(db, otherId);
    if (one.row !== other.row) linkByHand(db, one, other);
    return familyOf(db, one.row).map(({ id }) => id);
  },

  /** From now on it is linked only by hand. The revisions that it leaves stay linked to each other. */
  unlinkRevision(db: Connection, seriesId: string): string[] {
    const kept = requirePosting(db, seriesId);
    const family = familyOf(db, kept.row);
    const linked = [...olderRows(db, kept.row), ...newerRows(db, kept.row)];
    const members = JSON.stringify(kept.posting.members);
    db.run('INSERT OR IGNORE INTO unlinked SELECT value FROM json_each(?)', members);
    db.run(`DELETE FROM manual_links WHERE one IN ${EACH} OR other IN ${EACH}`, members, members);
    markSuperseded(db, [kept.row, ...dropLinks(db, kept.row)]);
    const left = family.filter(({ row }) => linked.includes(row)).map(({ id }) => requirePosting(db, id));
    for (const [index, later] of left.entries()) {
      const earlier = left[index - 1];
      if (earlier && !familyOf(db, earlier.row).some(({ row }) => row === later.row))
        linkByHand(db, earlier, later);
    }
    return family.map(({ id }) => id);
  },
};
