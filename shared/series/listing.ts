// The entries of `applique series --json`. Scripts read these: fields may be added, but never changed.
import type {
  Note,
  OfferedTrailer,
  Person,
  Prerequisite,
  SeriesDetail,
  SeriesRow,
  SeriesState,
} from '../api/inbox';
import { listTrailers } from '../mail/trailers';
import { toText } from '../utf8';
import { titleOf } from './digest';
import { readPatches, type StoredSeries } from './reading';
import { personOf } from './sender';

export interface ListedPatch {
  messageId: string;
  number: number;
  subject: string;
  author: Person;
  /** Those that its commit will have: its own, then those gathered from replies. */
  trailers: string[];
  notes: Note[];
}

export interface ListedSeries {
  id: string;
  subject: string;
  version: number;
  complete: boolean;
  cover: string | null;
  patches: (ListedPatch & { offeredTrailers: Omit<OfferedTrailer, 'key'>[] })[];
  author: Person;
  /** ISO 8601, in UTC. */
  date: string;
  list: string;
  tags: string[];
  total: number;
  missing: number[];
  state: SeriesState;
  superseded: boolean;
  /** Ids, oldest first, this one too. */
  revisions: string[];
  baseCommit: string | null;
  prerequisites: Prerequisite[];
  notes: Note[];
}

type Standing = SeriesRow & Pick<SeriesDetail, 'revisions' | 'prerequisites'> & { superseded: boolean };

export function listedSeries(series: StoredSeries, standing: Standing): ListedSeries {
  const { id, subject, version, missing, cover, author, postedAt, tags, total, baseCommit, notes } =
    series.posting;
  return {
    id,
    subject,
    version,
    complete: missing.length === 0,
    cover: cover?.id ?? null,
    patches: readPatches(series).map((patch) => ({
      messageId: patch.posted.mail.id,
      number: patch.posted.number,
      subject: titleOf(patch.message),
      author: personOf(patch.author),
      trailers: listTrailers(patch.message).map(toText),
      offeredTrailers: patch.trailers.map(({ line, messageId, sender, doubt, included }) => ({
        line,
        messageId,
        sender,
        doubt,
        included,
      })),
      notes: patch.notes,
    })),
    author,
    date: new Date(postedAt).toISOString(),
    list: standing.listId,
    tags,
    total,
    missing,
    state: standing.state,
    superseded: standing.superseded,
    revisions: standing.revisions.map((revision) => revision.id),
    baseCommit,
    prerequisites: standing.prerequisites,
    notes,
  };
}
