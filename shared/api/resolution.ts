import * as z from 'zod';
import type { ByteString } from '../bytes';
import type { TextForm } from '../conflict/editable';
import type { Sides } from '../conflict/regions';
import type { Problem } from '../problem';
import { MAX_EDITED_SIZE } from '../limits';
import { call, id, text } from './call';
import { landingOptions, type CommitSummary, type Landing } from './landing';

const fileText = z.string().max(3 * MAX_EDITED_SIZE);
const side = z.enum(['ours', 'theirs', 'both']);

const answer = z.strictObject({
  /** The file's {@link ConflictedFile.key}. */
  key: id,
  path: z.string(),
  choice: side.nullable(),
  /** The text with markers that was given, kept so that each resolution can be offered again. */
  edit: z
    .strictObject({ marked: fileText, markerSize: z.int().min(7).max(10_000), text: fileText })
    .nullable(),
});
export type Answer = z.infer<typeof answer>;

const decision = z.enum(['continue', 'skip', 'reopen']);
export type Decision = z.infer<typeof decision>;

/** What happens to one file: the hunks of a unified diff, or else a sentence. */
export interface ShownChange {
  path: string;
  hunks: ByteString;
  remark: string | null;
}

export interface ConflictView extends Sides {
  /** The settled lines around it, and the line at which `before` starts on each side. */
  before: string;
  after: string;
  lines: { ours: number; theirs: number };
  /** What the user made of the same conflict earlier, in another revision for example. */
  earlier: string | null;
}

export interface ConflictedFile {
  /** Changes when either side of the file does. */
  key: string;
  path: string;
  /** What happened to it on each side, as a sentence. */
  summary: string;
  /** The ways to settle the file as a whole, of which one must be taken. Often there are none. */
  choices: { side: z.infer<typeof side>; label: string }[];
  /** What the user needs to see in order to choose. */
  evidence: { title: string; change: ShownChange } | null;
  /** Null unless there are lines to settle. */
  editable: { marked: string; markerSize: number; form: TextForm; conflicts: ConflictView[] } | null;
  saved: Answer | null;
}

export interface Resolution {
  branch: string;
  patches: {
    id: string;
    number: number;
    subject: string;
    outcome: 'applies' | 'resolved' | 'skipped' | 'applied' | 'conflicts' | 'not-reached';
    /** What a resolved patch will commit, once the whole series is settled. `unshown` counts further files. */
    result: { changes: ShownChange[]; unshown: number } | null;
  }[];
  /** The first patch that is not settled; null once the series can land. */
  stop: { patchId: string; files: ConflictedFile[]; dead: Problem | null } | null;
  /** What would stop the landing, once everything is settled. */
  obstacle: Problem | null;
}

export type ResolutionStatus =
  | { kind: 'none' | 'saved' }
  /** A `git am` of the series has stopped in that work tree. */
  | { kind: 'in-checkout'; folder: string; patch: number; total: number; unmerged: string[] };

const series = { seriesId: id, options: landingOptions };

export const resolutionCalls = {
  getResolutionStatus: call({ seriesId: id }).returns<ResolutionStatus>(),
  /** Plans the series with what has been settled so far. */
  getResolution: call(series).returns<Resolution>(),
  saveAnswer: call({ seriesId: id, answer }).returns<void>(),
  /** `continue` refuses while anything is unsettled. `reopen` takes a continue or skip back. */
  decidePatch: call({
    ...series,
    patchId: id,
    decision,
  }).returns<Resolution>(),
  landResolution: call(series).returns<Landing>(),
  /** Forgets all that was settled for the series. */
  abortResolution: call({ seriesId: id }).returns<void>(),
  resolveInCheckout: call(series).returns<void>(),
  /** The latest commits of the target branch that changed these lines, or else the file. */
  getLineHistory: call({
    seriesId: id,
    path: z.string().max(8192),
    lines: text,
    near: z.int().min(1),
  }).returns<(CommitSummary & { author: string })[]>(),
};
