// What is compared of two postings to tell whether one revises the other, and how such pairs are found.
import { patchIdsOf } from './fingerprint';
import type { Posting } from './posting';

/** Kept in the store as JSON. */
export interface Traits {
  id: string;
  /** Name and address; people change one or the other between revisions. */
  author: string[];
  version: number;
  postedAt: number;
  subject: string;
  total: number;
  /** The words in its prefix that name a tree, branch or project. */
  targets: string[];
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
  /** The mails that it answers, nearest first, or links to. */
  mentions: string[];
}

export const DAY = 24 * 3600_000;
/** Postings further apart than this are not linked on likeness alone. */
export const LONGEST_PAUSE_FOR_A_GUESS = 90 * DAY;
/** Of a long series, so many patches are enough to know it by. */
const COMPARED = 24;

/** Some put the version at the end of the title. */
const plain = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
    .replace(/ v\d\d?$/, '');

const EVERYDAY_WORD =
  /^(?:..?|add|and|doc.*|fix.*|for|from|into|new|remove|support|tests?|the|update|use|using|when|with)$/;

/** The part before the colons names the file or subsystem, which unrelated patches share. */
function gistOf(title: string): string[] {
  const words = title
    .replace(/^(?:[^:]{1,60}: ){1,4}/, '')
    .toLowerCase()
    .split(/[^\p{L}\d_]+/u);
  return [...new Set(words)].filter((word) => word !== '' && !EVERYDAY_WORD.test(word));
}

/** These say where a posting stands. `for-8.1` moves on with the calendar. */
const STANDING = /^(?:rf[ct]|resend|repost|wip|draft|git|pull|committed|pushed|applied|bug#\d+|for[-_].*|)$/;

/** A patch that moves from `net` to `net-next` is the same patch. */
function targetsOf(tags: string[]): string[] {
  const stems = tags.flatMap((tag) =>
    tag
      .toLowerCase()
      .replace(/-?(?:next|fixes)$/, '')
      .split('/'),
  );
  return stems.filter((stem) => !STANDING.test(stem));
}

export function traitsOf(posting: Posting): Traits {
  const { id, version, postedAt, subject, total, changeId, revises } = posting;
  const patches = posting.patches.slice(0, COMPARED);
  return {
    id,
    author: [plain(posting.author.name), posting.author.email.toLowerCase()].filter(Boolean),
    version,
    postedAt,
    subject,
    total,
    targets: targetsOf(posting.tags),
    // A cover letter that was never filled in has the same title as every other.
    title: subject.startsWith('*** SUBJECT HERE') ? '' : plain(subject),
    gist: gistOf(subject),
    titles: patches.map(({ title }) => plain(title)),
    diffIds: posting.patches.flatMap(patchIdsOf),
    paths: [...new Set(patches.flatMap(({ paths }) => paths))].slice(0, 2 * COMPARED),
    mainPaths: [...new Set(patches.flatMap(({ paths }) => paths.slice(0, 1)))],
    sketches: patches.map(({ sketch }) => sketch),
    changeId,
    revises,
    members: posting.members.slice(0, COMPARED),
    mentions: [...posting.parents, ...posting.links],
  };
}

export const diffKey = (diffId: string): string => `diff ${diffId}`;

/** Only postings that share one of these are compared. */
export function revisionKeys(traits: Traits): string[] {
  const { author, changeId, revises } = traits;
  const period = Math.floor(traits.postedAt / LONGEST_PAUSE_FOR_A_GUESS);
  const inFiles = traits.mainPaths.slice(0, 4).flatMap((path) => author.map((who) => `${who} ${path}`));
  const keys = [
    ...[traits.title, ...traits.titles].filter(Boolean).map((title) => `title ${title}`),
    ...(changeId ? [`change ${changeId}`] : []),
    ...traits.diffIds.map(diffKey),
    ...[...traits.members, ...traits.mentions, ...(revises ? [revises] : [])].map((id) => `mail ${id}`),
    ...inFiles.flatMap((key) => [`${period} ${key}`, `${period + 1} ${key}`]),
  ];
  return [...new Set(keys)];
}
