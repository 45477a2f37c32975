import * as z from 'zod';
import type { WhitespaceRule } from '../apply/whitespace-rule';
import type { ByteString } from '../bytes';
import type { Problem } from '../problem';
import { call, id, line, revision } from './call';
import type { Note, Person, VerdictKind } from './inbox';

/** Whatever is left out follows the repository's settings and git's configuration. */
export const landingOptions = z
  .strictObject({
    /** Land on this new branch and leave the checkout alone. */
    newBranch: revision,
    /** A commit, or `auto`. */
    base: revision,
    threeWay: z.boolean(),
    whitespace: z.enum(['nowarn', 'warn', 'fix', 'error']),
    /** Match context whatever the amount of whitespace in it. */
    ignoreWhitespace: z.boolean(),
    directory: line,
    /** The first that matches a path decides. */
    paths: z.array(z.strictObject({ include: z.boolean(), pattern: line })).max(1000),
    sign: z.boolean(),
  })
  .partial();
export type LandingOptions = z.infer<typeof landingOptions>;

export interface CommitSummary {
  id: string;
  subject: string;
}

/** Why one patch does not apply, in text for showing. */
export interface PatchTrouble {
  patchId: string;
  path: string | null;
  reason: string;
  /** Set where a hunk found no place: the lines that it expected, and the nearest that are there. */
  hunk: {
    number: number;
    expectedAt: number;
    expected: string[];
    foundAt: number;
    found: string[];
  } | null;
}

export interface MendedLine {
  /** Its line in the patch, from 1. */
  line: number;
  /** As it lands, without its sign. Null for a blank line at the end of a file, which is dropped. */
  text: ByteString | null;
}

export interface PreviewedPatch {
  patchId: string;
  outcome: 'applies' | 'three-way' | 'conflicts' | 'applied' | 'skipped' | 'not-reached';
  author: Person;
  /** Exactly as it will be recorded. */
  message: string;
  /** The diff that lands, where a repair made it differ from the mail's. */
  repairedPatch: ByteString | null;
  /** The added lines that `--whitespace=fix` changes. */
  mendedLines: MendedLine[];
  /** For those of its files to which core.whitespace or an attribute gives other rules than git's usual. */
  whitespaceRules: [path: ByteString, rule: WhitespaceRule][];
  /** The commit that already holds it. */
  appliedAs: CommitSummary | null;
  notes: Note[];
}

export interface Landing {
  id: string;
  /** Only a `new-branch` landing can be merged. */
  kind: 'series' | 'new-branch' | 'merge';
  repositoryId: string;
  seriesId: string;
  subject: string;
  branch: string;
  landedAt: number;
  commits: (CommitSummary & { messageId: string | null })[];
  undone: boolean;
}

export interface LandingPreview {
  repositoryId: string;
  branch: string;
  /** What the series would sit on; null on a branch with no commit yet. */
  base:
    | (CommitSummary & {
        /** With `furthest` the series applies nowhere, but more of it here than on the tip. */
        foundBy: 'tip' | 'given' | 'declared' | 'blobs' | 'date' | 'furthest';
        /** How many of its commits the target branch lacks, which a merge would bring along. */
        foreignCommits: number;
      })
    | null;
  verdict: VerdictKind;
  patches: PreviewedPatch[];
  troubles: PatchTrouble[];
  /** What git's configuration makes of the options that are not given. */
  configured: Required<Pick<LandingOptions, 'threeWay' | 'whitespace' | 'ignoreWhitespace' | 'sign'>>;
  /** What would stop a landing now, such as local edits. */
  obstacle: Problem | null;
  /** The latest landing of this series that still stands. */
  landing: Landing | null;
}

export const landingCalls = {
  /** Changes nothing. Null where the series' list has no repository. */
  previewLanding: call({ seriesId: id, options: landingOptions }).returns<LandingPreview | null>(),
  /** Lands all of the series, or refuses and changes nothing. */
  applySeries: call({ seriesId: id, options: landingOptions }).returns<Landing>(),
  /** Stops the series' landing, merge or base search, which then refuses as `cancelled` unless the branch has moved. */
  cancelLanding: call({ seriesId: id }).returns<void>(),
  undoLanding: call({ repositoryId: id, landingId: id }).returns<void>(),
  /** Newest first. */
  listLandings: call({}).returns<Landing[]>(),
  /** Merges the branch that a landing made into the target, with the cover letter as message. */
  mergeLanding: call({ repositoryId: id, landingId: id }).returns<Landing>(),
  /** The file as that patch finds it, for more context; null where it cannot be known. */
  getPreimage: call({ seriesId: id, patchId: id, path: z.string() }).returns<ByteString | null>(),
  /** What `git range-diff` prints for two revisions. It needs no repository, and its commit ids mean nothing. */
  getRangeDiff: call({ fromId: id, toId: id }).returns<string>(),
};
