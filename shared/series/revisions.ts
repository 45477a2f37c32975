// Whether one posting is a revision of another. Only the two are looked at, so order of arrival cannot matter.
import { isMadeId } from './digest';
import { sketchLikeness } from './fingerprint';
import { compareText } from './thread';
import { DAY, LONGEST_PAUSE_FOR_A_GUESS, type Traits } from './traits';

export interface RevisionLink {
  /** One that is not sure gives way to a sure one: an author's other patches may look much alike. */
  sure: boolean;
  /** False where one patch of a series was sent again by itself, since the others may still be wanted. */
  supersedes: boolean;
}

type Certainty = 'sure' | 'likely' | null;

/** Without a word from the author, postings further apart than this are not linked. */
const LONGEST_PAUSE = 400 * DAY;
/** Patches that go out within this time are siblings, however alike they are. */
const ONE_SENDING = 60_000;
const ALIKE = 0.25;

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

const onlyIn = (one: string[], other: string[]): string[] => one.filter((item) => !other.includes(item));
const wordCount = (title: string): number => title.split(' ').length;

/** For the patches of the shorter posting, the mean likeness to the closest in the other. */
function diffLikeness(older: Traits, newer: Traits): number {
  const [few, many] = older.sketches.length < newer.sketches.length ? [older, newer] : [newer, older];
  const best = few.sketches.map((one) =>
    Math.max(0, ...many.sketches.map((other) => sketchLikeness(one, other))),
  );
  const mean = best.reduce((sum, likeness) => sum + likeness, 0) / (best.length || 1);
  return Math.max(mean, overlap(older.diffIds, newer.diffIds));
}

/** `uart0` in one title and `uart1` in the other. */
function nameDifferentThings(one: Traits, other: Traits): boolean {
  const [mine, theirs] = [one.title.split(' '), other.title.split(' ')];
  return [onlyIn(mine, theirs), onlyIn(theirs, mine)].every((words) => /\d/.test(words.join()));
}

class Pair {
  readonly pause: number;
  readonly sameAuthor: boolean;
  readonly sameTitle: boolean;
  readonly sharedTitles: number;
  readonly mentioned: boolean;

  constructor(
    readonly older: Traits,
    readonly newer: Traits,
  ) {
    this.pause = Math.abs(newer.postedAt - older.postedAt);
    this.sameAuthor = overlap(newer.author, older.author) > 0;
    this.sameTitle = newer.title !== '' && newer.title === older.title;
    this.sharedTitles = overlap(older.titles, newer.titles);
    this.mentioned = newer.mentions.some((id) => older.members.includes(id));
  }

  shared(list: 'paths' | 'mainPaths' | 'gist'): number {
    return overlap(this.older[list], this.newer[list]);
  }

  /** "Fix a typo" is the title of many patches. */
  sharesTellingTitle(): boolean {
    return this.newer.titles.some((title) => wordCount(title) >= 4 && this.older.titles.includes(title));
  }

  isRecentWorkOnOneFile(): boolean {
    return (
      this.pause <= LONGEST_PAUSE_FOR_A_GUESS &&
      this.shared('mainPaths') >= 0.5 &&
      !nameDifferentThings(this.older, this.newer)
    );
  }
}

/** A resend, or an author who does not count versions. */
function asResend(pair: Pair): Certainty {
  const { older, newer, pause, sameTitle } = pair;
  const isEnough = newer.total === 1 || newer.titles.length * 2 > older.titles.length;
  if (!pair.sameAuthor || pause > LONGEST_PAUSE || !isEnough) return null;
  if (sameTitle || pair.sharedTitles > 0.5) {
    if (diffLikeness(older, newer) >= ALIKE) return 'sure';
    const isSpecific = sameTitle && wordCount(newer.title) >= 6 && pair.shared('paths') >= 0.5;
    return isSpecific && pause < 30 * DAY ? 'likely' : null;
  }
  if (pause < ONE_SENDING || !pair.isRecentWorkOnOneFile()) return null;
  const isReworded = newer.gist.length >= 3 && pair.shared('gist') >= 0.75;
  return diffLikeness(older, newer) >= (isReworded ? ALIKE : 2 * ALIKE) ? 'likely' : null;
}

function asTakenOver(pair: Pair): Certainty {
  const { older, newer, mentioned } = pair;
  if (!pair.sameTitle && pair.sharedTitles <= 0.5) return null;
  if (!mentioned && pair.shared('paths') < 0.5) return null;
  if (diffLikeness(older, newer) >= ALIKE) return 'sure';
  return mentioned || pair.sharesTellingTitle() ? 'likely' : null;
}

function asNewVersion(pair: Pair): Certainty {
  const { older, newer, pause, mentioned } = pair;
  if (pause > LONGEST_PAUSE && !mentioned) return null;
  if (!pair.sameAuthor) return asTakenOver(pair);
  if (pair.sameTitle || pair.sharedTitles >= 0.5) {
    const isBorneOut = mentioned || (pair.sharesTellingTitle() && pair.shared('paths') > 0);
    if (isBorneOut || diffLikeness(older, newer) >= ALIKE) return 'sure';
    return pause <= LONGEST_PAUSE_FOR_A_GUESS ? 'likely' : null;
  }
  const isNext = newer.version === older.version + 1;
  const answersIt = isNext && older.members.includes(newer.mentions[0] ?? '');
  if (mentioned) return answersIt || pair.shared('paths') > 0 ? 'likely' : null;
  if (!isNext || !pair.isRecentWorkOnOneFile()) return null;
  return pair.shared('gist') >= 0.4 || diffLikeness(older, newer) >= ALIKE ? 'likely' : null;
}

/** `[PATCH 6.1.y]`, or `[PATCH v6.1]` unless that follows a v6 or leads to a v7. */
function areForDifferentReleases({ older, newer }: Pair, targets: string[]): boolean {
  const dotted = [older, newer].filter(({ version }) => !Number.isInteger(version)).length;
  const step = Math.abs(newer.version - older.version);
  return (
    targets.some((target) => /\d\.\d/.test(target)) || (dotted > 0 && step >= 1) || (dotted > 1 && step > 0)
  );
}

function certaintyOf(pair: Pair): Certainty {
  const { older, newer } = pair;
  const isHigher = newer.version > older.version;
  // One change goes to several branches under one title, and each of those postings is wanted.
  const targets = [...onlyIn(older.targets, newer.targets), ...onlyIn(newer.targets, older.targets)];
  if (!isHigher && targets.length > 0) return null;
  if (!(isHigher && pair.mentioned) && areForDifferentReleases(pair, targets)) return null;
  if (newer.changeId !== null && newer.changeId === older.changeId) return 'sure';
  const certainty = isHigher ? asNewVersion(pair) : asResend(pair);
  return certainty && targets.length > 0 ? 'likely' : certainty;
}

/**
 * Whether a single patch stands for only one patch of a series. A new version that answers none of the
 * patches may instead be all that is left of two, or the series squashed.
 */
function isExcerpt({ older, newer, sameTitle, sharedTitles }: Pair): boolean {
  if (newer.total > 1 || older.total === 1) return false;
  if (newer.changeId !== null && newer.changeId === older.changeId) return false;
  const [cover] = older.members.length > older.total ? older.members : [];
  const answered = newer.mentions.find((id) => older.members.includes(id));
  const isAboutOne = newer.version <= older.version || (answered !== undefined && answered !== cover);
  if (!isAboutOne && older.total === 2) return false;
  return sharedTitles > 0 || (!sameTitle && onlyIn(older.mainPaths, newer.paths).length > 0);
}

/** `compareRevisions` says which of the two is the older. */
export function linkBetween(older: Traits, newer: Traits): RevisionLink | null {
  if (newer.revises === older.id || older.revises === newer.id) return { sure: true, supersedes: true };
  const pair = new Pair(older, newer);
  const certainty = certaintyOf(pair);
  return certainty && { sure: certainty === 'sure', supersedes: !isExcerpt(pair) };
}
