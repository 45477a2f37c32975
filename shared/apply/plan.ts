import type { ByteString } from '../bytes';
import { pathOf, type FilePatch } from '../patch/types';
import type { BinaryBudget, Hashing } from './apply-binary';
import type { HunkOptions } from './apply-hunks';
import { changesOf } from './changes';
import { treeDestination } from './destination';
import { hasRejects, isFailure, type FileFailure, type FileOutcome } from './outcome';
import { Planner } from './planner';
import type { Change, TreeView } from './tree-view';
import { whitespaceErrorsIn, type WhitespaceError } from './whitespace';
import { DEFAULT_RULE, type WhitespaceAction, type WhitespaceRule } from './whitespace-rule';

export interface PlanOptions extends HunkOptions, Hashing {
  /** Without it, whitespace is neither checked nor mended. */
  whitespace?: { action: WhitespaceAction; ruleFor: (path: ByteString) => WhitespaceRule };
  /** Shared by patches whose results are held together. Without it, the patch has its own. */
  budget?: BinaryBudget;
}

export interface Plan {
  /** Whether all of the patch applies, and its whitespace is allowed. */
  applies: boolean;
  /** Each path once. Empty unless the patch applies; with `reject`, the part that does. */
  changes: Change[];
  /** One for each file, in order. */
  files: FileOutcome[];
  /** Those of `files` that have a cause. */
  failures: FileFailure[];
  /** Errors in the patch's lines. Blank lines at the end of a file are in the outcomes of its hunks. */
  whitespaceErrors: WhitespaceError[];
  /** The action is `error` or `error-all`, and there is one. */
  refusesWhitespace: boolean;
}

export function addsBlankAtEof({ hunks }: FileOutcome): boolean {
  return hunks.some((hunk) => hunk.placed && hunk.blankAtEof !== null);
}

/** What one patch would do to a tree. It touches nothing. */
export function planPatch(patch: readonly FilePatch[], view: TreeView, options: PlanOptions): Plan {
  const { action = 'nowarn', ruleFor = () => DEFAULT_RULE } = options.whitespace ?? {};
  const whitespaceErrors =
    action === 'nowarn'
      ? []
      : patch.flatMap((file) => whitespaceErrorsIn(file, ruleFor(pathOf(file)), action === 'fix'));
  let fixesLines = action === 'fix' && whitespaceErrors.length > 0;

  const planner = new Planner(patch, treeDestination(view), {
    ...options,
    unsafePaths: false,
    mergesAdditions: false,
  });
  let files = patch.map((file) => {
    const { outcome } = planner.open(file);
    if (!outcome.cause) planner.patch(outcome, { action, rule: ruleFor(pathOf(file)), fixesLines });
    if (!outcome.cause) planner.close(outcome);
    fixesLines ||= action === 'fix' && addsBlankAtEof(outcome);
    return outcome;
  });

  const strict = action === 'error' || action === 'error-all';
  const refusesWhitespace = strict && (whitespaceErrors.length > 0 || files.some(addsBlankAtEof));
  let changes: Change[] = [];
  if (!refusesWhitespace && (options.reject || !files.some(isFailure))) {
    const result = changesOf(
      files.filter((file) => !file.cause),
      view,
      options.algorithm,
    );
    if (result.ok) changes = result.value;
    else files = files.map((file) => (file.patch === result.failure.patch ? result.failure : file));
  }
  const failures = files.filter(isFailure);
  const applies = !refusesWhitespace && failures.length === 0 && !files.some(hasRejects);
  return { applies, changes, files, failures, whitespaceErrors, refusesWhitespace };
}
