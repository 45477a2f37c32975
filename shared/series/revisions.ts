// Whether one posting is a revision of another. Only the two are looked at, so order of arrival cannot matter.
import { isMadeId } from './digest';
import { sketchLikeness } from './fingerprint';
import type { Posting } from './posting';
import { compareText } from './thread';

/** What is compared of a posting. Kept in the store as JSON. */
export interface Traits {
  id: string;
  /** Name and address; people change one or the other between revisions. */
  author: string[];
  version: number;
  postedAt: number;
  subject: string;
  /** The subject, as it is compared. */
  title: string;
  /** The telling words of the title. */
  gist: string[];
  titles: string[];
  diffIds: string[];
  paths: string[];
  /** Of each patch, the file that it changes most. Makefiles and indexes are touched by everything. */
  mainPaths: string[];
  sketches: number[][];
  changeId: string | null;
  revises: string | null;

  members: string[];
  /** The mails that it answers or links to. */
  mentions: string[];
}

const DAY = 24 * 3600_000;
/** Without a word from the author, postings further apart than this are not compared. */
const LONGEST_PAUSE = 400 * DAY;
const LONGEST_PAUSE_WITH_NEW_TITLE = 90 * DAY;
/** Of a long series, so many patches are enough to know it by. */
const COMPARED = 24;

const plain = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();

const EVERYDAY_WORD =
  /^(?:..?|add|and|doc.*|fix.*|for|from|into|new|remove|support|tests?|the|update|use|using|when|with)$/;

/** The part before a colon names the file or subsystem, which unrelated patches share. */
function gistOf(title: string): string[] {
  const words = title
    .slice(title.indexOf(': ') + 1)
    .toLowerCase()
    .split(/[^\p{L}\d_]+/u);
  return [...new Set(words)].filter((word) => word !== '' && !EVERYDAY_WORD.test(word));
}

export function traitsOf(posting: Posting): Traits {
  const { id, version, postedAt, changeId, revises } = posting;
  const patches = posting.patches.slice(0, COMPARED);
  return {
    id,
    author: [plain(posting.author.name), posting.author.email.toLowerCase()].filter(Boolean),
    version,
    postedAt,
    subject: posting.subject,
    // A cover letter that was never filled in has the same title as every other.
    title: /^\*\*\* SUBJECT HERE/.test(posting.subject) ? '' : plain(posting.subject),
    gist: gistOf(posting.subject),
    titles: patches.map(({ title }) => plain(title)),
    diffIds: patches.map(({ diffId }) => diffId).filter(Boolean),
    paths: [...new Set(patches.flatMap(({ paths }) => paths))].slice(0, 2 * COMPARED),
    mainPaths: [...new Set(patches.flatMap(({ paths }) => paths.slice(0, 1)))],
    sketches: patches.map(({ sketch }) => sketch),
    changeId,
    revises,
    members: posting.members.slice(0, COMPARED),
    mentions: [...posting.parents, ...posting.links],
  };
}

/** A posting is filed under some keys and looks under others; two that may be linked always find each other. */
export function revisionKeys(traits: Traits): { filed: string[]; sought: string[] } {
  const { author, version, changeId, revises } = traits;
  const mutual = [
    ...[traits.title, ...traits.titles].filter(Boolean).map((title) => `title ${title}`),
    ...(changeId ? [`change ${changeId}`] : []),
  ];
  const inFiles = (which: number): string[] =>
    traits.mainPaths.slice(0, 4).flatMap((path) => author.map((who) => `${who} ${which} ${path}`));
  const offers = [...traits.members, ...inFiles(version)];
  const wants = [
    ...traits.mentions,
    ...(revises ? [revises] : []),
    ...(version >= 2 ? inFiles(version - 1) : []),
  ];
  const sided = (offered: string, wanted: string): string[] => [
    ...new Set([...mutual, ...offers.map((key) => offered + key), ...wants.map((key) => wanted + key)]),
  ];
  return { filed: sided('is ', 'follows '), sought: sided('follows ', 'is ') };
}

/** Oldest first. The dates of patch files, and close dates, say less than the version does. */
export function compareRevisions(
  one: Pick<Traits, 'id' | 'version' | 'postedAt'>,
  other: Pick<Traits, 'id' | 'version' | 'postedAt'>,
): number {
  const apart = one.postedAt - other.postedAt;
  const datesTell = Math.abs(apart) > DAY && !isMadeId(one.id) && !isMadeId(other.id);
  return (datesTell ? apart : one.version - other.version || apart) || compareText(one.id, other.id);
}

/** How much of the smaller list is in the other, from 0 to 1. */
function overlap(one: string[], other: string[]): number {
  const [mine, theirs] = [new Set(one), new Set(other)];
  return (
    [...mine].filter((item) => item && theirs.has(item)).length / (Math.min(mine.size, theirs.size) || 1)
  );
}

/** For the patches of the shorter posting, the mean likeness to the closest in the other. */
function diffLikeness(older: Traits, newer: Traits): number {
  const [few, many] = older.sketches.length < newer.sketches.length ? [older, newer] : [newer, older];
  const best = few.sketches.map((one) =>
    Math.max(0, ...many.sketches.map((other) => sketchLikeness(one, other))),
  );
  const mean = best.reduce((sum, likeness) => sum + likeness, 0) / (best.length || 1);
  return Math.max(mean, overlap(older.diffIds, newer.diffIds));
}

export function isRevisionOf(newer: Traits, older: Traits): boolean {
  if (newer.revises === older.id || older.revises === newer.id) return true;
  if (newer.changeId !== null && older.changeId !== null && newer.changeId === older.changeId) return true;
  const pause = Math.abs(newer.postedAt - older.postedAt);
  const sameAuthor = overlap(newer.author, older.author) > 0;
  const sameTitle = newer.title !== '' && newer.title === older.title;
  const sharedTitles = overlap(older.titles, newer.titles);
  const sharedPaths = overlap(older.paths, newer.paths);

  if (newer.version <= older.version) {
    // A resend, or an author who does not count versions. "Fix a typo" twice is neither.
    const isWhole = newer.titles.length * 2 > older.titles.length;
    if (!sameAuthor || pause > LONGEST_PAUSE || !(sameTitle || sharedTitles > 0.5) || !isWhole) return false;
    const specific =
      sameTitle && sharedPaths >= 0.5 && newer.title.split(' ').length >= 6 && pause < 30 * DAY;
    return specific || diffLikeness(older, newer) >= 0.25;
  }

  const mentioned = newer.mentions.some((id) => older.members.includes(id));
  if (pause > LONGEST_PAUSE && !mentioned) return false;
  if (!sameAuthor) return (sameTitle || sharedTitles > 0.5) && (mentioned || sharedPaths >= 0.5);
  if (sameTitle || sharedTitles >= 0.5) return true;
  const isNext = newer.version === older.version + 1;
  if (mentioned) return sharedPaths > 0 || (isNext && older.members.includes(newer.mentions[0] ?? ''));
  if (!isNext || pause > LONGEST_PAUSE_WITH_NEW_TITLE || overlap(older.mainPaths, newer.mainPaths) < 0.5)
    return false;
  return overlap(older.gist, newer.gist) >= 0.4 || diffLikeness(older, newer) >= 0.25;
}
