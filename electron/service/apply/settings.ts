import type { HunkOptions } from '../../../shared/apply/apply-hunks';
import type { Verbosity } from '../../../shared/apply/git-wording';
import type { PathFilter } from '../../../shared/apply/select';
import {
  DEFAULT_RULE,
  parseWhitespaceAction,
  parseWhitespaceRule,
  ruleForAttribute,
  type RuleReading,
  type WhitespaceAction,
  type WhitespaceRule,
} from '../../../shared/apply/whitespace-rule';
import type { ByteString } from '../../../shared/bytes';
import { Refusal } from '../../../shared/problem';
import type { Result } from '../../../shared/result';
import type { Attributes } from '../../git/attributes';
import type { GitConfig } from '../../git/config';

/** The options of `git apply`, as given. What they imply for each other is worked out by `settle`. */
export interface ApplyOptions extends HunkOptions {
  stat?: boolean;
  numstat?: boolean;
  summary?: boolean;
  check?: boolean;
  /** Apply even though one of the reports is asked for. */
  apply?: boolean;
  index?: boolean;
  cached?: boolean;
  intentToAdd?: boolean;
  threeWay?: boolean;
  /** The absolute name of the index file to build. */
  fakeAncestor?: string;
  indexInfo?: boolean;
  reverse?: boolean;
  nulTerminated?: boolean;
  strip?: number;
  directory?: ByteString;
  recount?: boolean;
  filters?: PathFilter[];
  whitespace?: WhitespaceAction;
  /** Git warns of whitespace even when it does not apply, if its first input is given as `-`. */
  warnsAnyway?: boolean;
  unsafePaths?: boolean;
  allowEmpty?: boolean;
  verbosity?: Verbosity;
}

export interface Settings extends ApplyOptions {
  whitespace: WhitespaceAction;
  verbosity: Verbosity;
  quoteHighBytes: boolean;
}

/** Ends a run with `error:` lines and this exit code. */
export class ApplyError extends Error {
  constructor(
    readonly lines: ByteString[],
    readonly code = 128,
  ) {
    super(lines.join('\n'));
  }
}

function whitespaceActionNamed(name: string): WhitespaceAction {
  const action = parseWhitespaceAction(name);
  if (!action) throw new ApplyError([`unrecognized whitespace option '${name}'`]);
  return action;
}

function ignoresWhitespace(config: GitConfig): boolean {
  const value = config.get('apply.ignoreWhitespace') ?? 'no';
  if (['no', 'false', 'never', 'none', 'change'].includes(value)) return value === 'change';
  throw new ApplyError([`unrecognized whitespace ignore option '${value}'`]);
}

/** Options and configuration together. From here on `apply` and `index` say what happens. */
export function settle(options: ApplyOptions, config: GitConfig, inRepository: boolean): Settings {
  const { reject, threeWay, cached, stat, numstat, summary, check, fakeAncestor, indexInfo } = options;
  const configured = config.get('apply.whitespace');
  const whitespace = configured === undefined ? undefined : whitespaceActionNamed(configured);
  const ignoreWhitespace = ignoresWhitespace(config);
  if (reject && threeWay) throw new ApplyError(["options '--reject' and '--3way' cannot be used together"]);
  const needsIndex = threeWay ? '--3way' : options.index ? '--index' : cached ? '--cached' : null;
  if (needsIndex && !inRepository) throw new ApplyError([`'${needsIndex}' outside a repository`]);
  const apply = options.apply || !(stat || numstat || summary || check || fakeAncestor || indexInfo);
  const { verbosity = 'normal' } = options;
  return {
    ...options,
    apply,
    index: needsIndex !== null,
    intentToAdd: options.intentToAdd && inRepository && !needsIndex,
    unsafePaths: options.unsafePaths && !needsIndex,
    whitespace: options.whitespace ?? whitespace ?? (apply || options.warnsAnyway ? 'warn' : 'nowarn'),
    ignoreWhitespace: options.ignoreWhitespace ?? ignoreWhitespace,
    verbosity: reject && verbosity === 'normal' ? 'verbose' : verbosity,
    quoteHighBytes: config.flag('core.quotePath') ?? true,
  };
}

/** Reads core.whitespace, and gives the rule for a path from its attributes. */
export function whitespaceRules(
  config: GitConfig,
  warn: (message: ByteString) => void,
): (attributes: Attributes | undefined) => WhitespaceRule {
  function accept(reading: Result<RuleReading, 'contradictory-indent'>): WhitespaceRule {
    if (!reading.ok) {
      throw new Refusal({
        code: 'bad-config',
        message: 'cannot enforce both tab-in-indent and indent-with-non-tab',
        next: '',
      });
    }
    for (const width of reading.value.badWidths) warn(`tabwidth ${width} out of range`);
    return reading.value.rule;
  }
  const configured = config
    .all('core.whitespace')
    .map((list) => accept(parseWhitespaceRule(list)))
    .at(-1);
  return (attributes) => accept(ruleForAttribute(attributes?.whitespace ?? null, configured ?? DEFAULT_RULE));
}
