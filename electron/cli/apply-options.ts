import path from 'node:path';
import { parseWhitespaceAction } from '../../shared/apply/whitespace-rule';
import { fromText } from '../../shared/utf8';
import type { ApplyOptions } from '../service/apply/settings';
import { UsageError, type Arguments, type OptionTable } from './options';

/** The options that `am` passes on. */
export const passedOnOptions = {
  whitespace: { value: 'action', help: 'For whitespace errors: nowarn, warn, fix, error or error-all' },
  'ignore-space-change': { help: 'Match context whatever the amount of whitespace in it' },
  'ignore-whitespace': { help: 'The same as --ignore-space-change' },
  directory: { value: 'root', help: 'Put <root> before every path' },
  exclude: {
    value: 'pattern',
    fixed: true,
    help: 'Leave out matching paths; the first pattern that matches decides',
  },
  include: {
    value: 'pattern',
    fixed: true,
    help: 'Take matching paths, and leave out those that match nothing',
  },
  context: {
    short: 'C',
    shortOnly: true,
    value: 'n',
    help: 'Drop context that does not match, down to <n> lines',
  },
  strip: {
    short: 'p',
    shortOnly: true,
    value: 'n',
    help: 'Remove <n> leading directories from paths (default 1)',
  },
  reject: { help: 'Apply the hunks that fit, and leave the others in .rej files' },
} satisfies OptionTable;

export const applyOptions = {
  stat: { help: 'Print a diffstat instead of applying' },
  numstat: { help: 'Print the counts of added and deleted lines instead of applying' },
  summary: { help: 'Print creations, deletions, renames and mode changes instead of applying' },
  check: { help: 'Only see whether the patch applies' },
  apply: { help: 'Apply as well, with --stat, --numstat, --summary or --check' },
  index: { help: 'Apply to the index and the work tree, which must agree' },
  cached: { help: 'Apply to the index alone' },
  'intent-to-add': { short: 'N', help: 'Mark new files as git add -N does' },
  '3way': { short: '3', help: 'Merge with the blobs that the patch was made from, if they are here' },
  'build-fake-ancestor': { value: 'file', help: 'Write an index of the blobs that the patch was made from' },
  'index-info': { help: 'List those blobs instead of applying' },
  reverse: { short: 'R', help: 'Undo the patch' },
  ...passedOnOptions,
  nul: { short: 'z', shortOnly: true, help: 'End paths with NUL, unquoted, in --numstat and --index-info' },
  'unidiff-zero': { help: 'Accept hunks without context' },
  'no-add': { help: 'Leave out the added lines' },
  'allow-overlap': { help: 'Let a hunk match lines that an earlier one wrote' },
  'inaccurate-eof': { help: 'For diffs that fail to mark a missing last newline' },
  recount: { help: 'Count the lines of each hunk instead of trusting its header' },
  'unsafe-paths': { help: 'Allow paths outside the work tree; ignored with --index or --cached' },
  'allow-empty': { help: 'Accept an input that holds no diff' },
  binary: { help: null },
  'allow-binary-replacement': { help: null },
  verbose: { short: 'v', help: 'Report each file, and each hunk that moved' },
  quiet: { short: 'q', help: 'Print nothing' },
} satisfies OptionTable;

type Name = keyof typeof applyOptions;

/** The options whose order matters. */
function takeInOrder(chosen: ApplyOptions, { name, negated, value }: Arguments<Name>['given'][number]): void {
  if (name === 'include' || name === 'exclude') {
    (chosen.filters ??= []).push({ include: name === 'include', pattern: fromText(value ?? '') });
  } else if (name === 'ignore-space-change' || name === 'ignore-whitespace') {
    chosen.ignoreWhitespace = !negated;
  } else if (name === 'verbose' || name === 'quiet') {
    chosen.verbosity = negated ? 'normal' : name;
  } else if (name === 'whitespace') {
    const action = parseWhitespaceAction(value ?? 'warn');
    if (!action) throw new UsageError(`unrecognized whitespace option '${value}'`, '');
    chosen.whitespace = action;
  } else if (name === 'context') {
    if (!/^[-+]?\d+$/.test(value ?? '')) throw new UsageError("switch `C' expects a numerical value", '');
    chosen.minContext = Number(value) < 0 ? undefined : Number(value);
  } else if (name === 'strip') {
    if (!/^\+?\d+$/.test(value ?? '')) throw new UsageError("switch `p' expects a numerical value", '');
    chosen.strip = Number(value);
  }
}

export function chosenApplyOptions(args: Arguments<Name>, cwd = process.cwd()): ApplyOptions {
  const ancestor = args.value('build-fake-ancestor');
  const chosen: ApplyOptions = {
    stat: args.flag('stat'),
    numstat: args.flag('numstat'),
    summary: args.flag('summary'),
    check: args.flag('check'),
    apply: args.flag('apply'),
    index: args.flag('index'),
    cached: args.flag('cached'),
    intentToAdd: args.flag('intent-to-add'),
    threeWay: args.flag('3way'),
    fakeAncestor: ancestor && path.resolve(cwd, ancestor),
    indexInfo: args.flag('index-info'),
    reverse: args.flag('reverse'),
    directory: fromText(args.value('directory') ?? ''),
    reject: args.flag('reject'),
    nulTerminated: args.flag('nul'),
    unidiffZero: args.flag('unidiff-zero'),
    noAdd: args.flag('no-add'),
    allowOverlap: args.flag('allow-overlap'),
    inaccurateEof: args.flag('inaccurate-eof'),
    recount: args.flag('recount'),
    unsafePaths: args.flag('unsafe-paths'),
    warnsAnyway: args.operands[0] === '-',
    allowEmpty: args.flag('allow-empty'),
  };
  for (const option of args.given) takeInOrder(chosen, option);
  return chosen;
}
