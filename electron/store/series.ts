import type { Prerequisite, SeriesDetail, SeriesRow } from '../../shared/api/inbox';
import { Refusal } from '../../shared/problem';
import { seriesContent } from '../../shared/series/detail';
import { patchIdsOf } from '../../shared/series/fingerprint';
import { listedSeries, type ListedSeries } from '../../shared/series/listing';
import { notes } from '../../shared/series/notes';
import type { Posting } from '../../shared/series/posting';
import { prepareSeries } from '../../shared/series/prepare';
import type { PreparedSeries, PrepareOptions } from '../../shared/series/prepared';
import type { StoredSeries } from '../../shared/series/reading';
import { compareRevisions } from '../../shared/series/revisions';
import { codecs } from '../platform/codecs';
import type { Connection } from './connection';
import { EACH } from './keys';
import { htmlText, rawMail } from './mails';
import { choicesOf, findRow, postingAt, requireRow } from './postings';
import type { Heading } from './regroup';
import { familyOf, newerRows, revisionAt } from './revision-links';
import { seriesWithDiff } from './series-keys';

type Columns = Omit<SeriesRow, keyof Heading | 'reviews' | 'unopened'> &
  SeriesRow['reviews'] & { heading: string; unopened: number };

export function rowAt(db: Connection, row: number): SeriesRow {
  const { heading, reviewed, acked, tested, unopened, ...columns } = db.get<Columns>(
    `SELECT key AS id, version, replies AS replyCount, unread AS unreadCount, posted_at AS postedAt, state,
       unopened, verdict, reviewed, acked, tested, heading FROM series JOIN postings ON series = series.id WHERE series.id = ?`,
    row,
  ) as Columns;
  return {
    ...columns,
    ...(JSON.parse(heading) as Heading),
    unopened: unopened === 1,
    reviews: { reviewed, acked, tested },
  };
}

/** Reviews of revisions further back than this are not offered again. */
const EARLIER_REVISIONS = 30;

function load(db: Connection, row: number): StoredSeries & Pick<SeriesDetail, 'revisions'> {
  const family = familyOf(db, row);
  const posting = postingAt(db, row);
  const resent = newerRows(db, row, false)
    .map((excerpt) => revisionAt(db, excerpt))
    .sort(compareRevisions)
    .map(({ subject, version, id }) => notes.resentAlone(subject, version, id));
  const earlier = family
    .slice(
      0,
      family.findIndex((revision) => revision.row === row),
    )
    .slice(-EARLIER_REVISIONS);
  return {
    posting: { ...posting, notes: [...posting.notes, ...resent] },
    earlier: earlier.reverse().map((revision) => postingAt(db, revision.row)),
    revisions: family.map(({ id, version, subject, postedAt }) => ({ id, version, subject, postedAt })),
    choices: choicesOf(db, posting),
    rawMail: ({ id, copy }) => rawMail(db, id, copy),
    htmlText: (mail) => htmlText(db, mail),
    codecs,
  };
}

function prerequisitesOf(db: Connection, { prerequisites }: Posting): Prerequisite[] {
  let holder: Posting | undefined;
  return prerequisites.map((patchId) => {
    // They mostly come from one series.
    if (!holder?.patches.flatMap(patchIdsOf).includes(patchId)) holder = seriesWithDiff(db, patchId);
    return { patchId, series: holder ? { id: holder.id, subject: holder.subject } : null };
  });
}

export const seriesReads = {
  /** The id of the series that holds this cover letter, patch or reply. */
  findSeries(db: Connection, messageId: string): string | null {
    return db.value<string>('SELECT key FROM series WHERE id = ?', findRow(db, messageId)) ?? null;
  },

  seriesRow: (db: Connection, seriesId: string): SeriesRow => rowAt(db, requireRow(db, seriesId)),

  statesOf(db: Connection, seriesIds: string[]): Pick<SeriesRow, 'id' | 'state'>[] {
    return db.all(`SELECT key AS id, state FROM series WHERE key IN ${EACH}`, JSON.stringify(seriesIds));
  },

  getSeries(db: Connection, seriesId: string): SeriesDetail {
    const row = requireRow(db, seriesId);
    const series = load(db, row);
    const { posting, revisions, choices } = series;
    const replyIds = JSON.stringify(posting.replies.map(({ mail }) => mail.id));
    const seen = new Set(
      db.column<string>(`SELECT message_id FROM mails WHERE seen AND message_id IN ${EACH}`, replyIds),
    );
    return {
      ...rowAt(db, row),
      ...seriesContent(series, (messageId) => !seen.has(messageId)),
      revisions,
      baseCommit: posting.baseCommit,
      prerequisites: prerequisitesOf(db, posting),
      notes: posting.notes,
      choices,
    };
  },

  prepareSeries(db: Connection, seriesId: string, options: PrepareOptions): PreparedSeries {
    const row = requireRow(db, seriesId);
    const series = load(db, row);
    const stamp = db.value<string>('SELECT stamp FROM series_stamps WHERE series = ?', row) ?? '';
    const prepared = prepareSeries(
      series,
      { stamp, prerequisites: prerequisitesOf(db, series.posting) },
      options,
    );
    if (!prepared.ok) throw new Refusal(prepared.failure);
    return prepared.value;
  },

  /** For `series --json`. A series that has gone meanwhile is left out. */
  describeSeries(db: Connection, seriesIds: string[]): ListedSeries[] {
    return seriesIds
      .flatMap((seriesId) => findRow(db, seriesId) ?? [])
      .map((row) => {
        const series = load(db, row);
        const superseded = db.value('SELECT superseded FROM series WHERE id = ?', row) === 1;
        const prerequisites = prerequisitesOf(db, series.posting);
        return listedSeries(series, {
          ...rowAt(db, row),
          revisions: series.revisions,
          superseded,
          prerequisites,
        });
      });
  },
};
