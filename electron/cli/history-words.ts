// Sorts the words that format-patch shares with `git log` and `git diff`, which git reads for us.
import { fromText } from '../../shared/utf8';
import { cannotFormat, type FormatSettings } from '../service/format/request';
import { UsageError } from './options';

/** A name that ends in `=` needs a value, attached or as the next word; one that ends in `?` may have one. */
function optionSet(names: string): Map<string, string> {
  return new Map(
    names.split(/\s+/).map((name) => [`--${name.replace(/[=?]$/, '')}`, /[=?]?$/.exec(name)?.[0] ?? '']),
  );
}

const KINDS = {
  diff: optionSet(`patch no-patch unified? function-context no-function-context raw patch-with-raw patch-with-stat
    numstat shortstat dirstat? cumulative dirstat-by-file? summary stat? stat-width= stat-name-width=
    stat-graph-width= stat-count= compact-summary no-compact-summary binary full-index no-full-index color?
    no-color ws-error-highlight= abbrev? no-abbrev src-prefix= dst-prefix= no-prefix
    inter-hunk-context= output-indicator-new= output-indicator-old= output-indicator-context= break-rewrites?
    find-renames? irreversible-delete find-copies? find-copies-harder no-find-copies-harder no-renames
    rename-empty no-rename-empty follow no-follow minimal no-minimal ignore-all-space ignore-space-change
    ignore-space-at-eol ignore-cr-at-eol ignore-blank-lines ignore-matching-lines= indent-heuristic
    no-indent-heuristic patience histogram diff-algorithm= anchored= word-diff? word-diff-regex= color-words?
    color-moved? no-color-moved color-moved-ws= no-color-moved-ws relative? no-relative text no-text ext-diff
    no-ext-diff textconv no-textconv ignore-submodules? submodule? ita-invisible-in-index ita-visible-in-index
    pickaxe-all pickaxe-regex rotate-to= skip-to= find-object= diff-filter= full-diff`),
  walk: optionSet(`max-count= skip= since= after= until= before= since-as-filter= max-age= min-age= author=
    committer= grep= all-match invert-grep regexp-ignore-case basic-regexp extended-regexp fixed-strings
    perl-regexp remove-empty merges no-merges min-parents= max-parents= no-min-parents first-parent
    exclude-first-parent-only cherry-mark cherry-pick left-only right-only left-right cherry
    simplify-by-decoration show-pulls full-history dense sparse simplify-merges ancestry-path? date-order
    author-date-order topo-order reverse no-walk? do-walk walk-reflogs grep-reflog= ignore-missing unpacked`),
  revisions: optionSet('all not branches? tags? remotes? glob= exclude='),
  notes: optionSet('notes? no-notes show-notes? standard-notes no-standard-notes'),
  ours: optionSet(`root always pretty? format? encoding= encode-email-headers no-encode-email-headers line-prefix=
    output=`),
  idle: optionSet(
    `date= relative-date abbrev-commit no-abbrev-commit no-expand-tabs no-show-signature boundary parents children count objects show-linear-break? single-worktree no-diff-merges diff-merges= exit-code no-exit-code`,
  ),
  senseless: optionSet('name-only name-status check remerge-diff'),
  unsupported: optionSet(
    `graph oneline expand-tabs? show-signature log-size no-commit-id stdin no-max-parents reflog
    bisect alternate-refs exclude-hidden=`,
  ),
};

type Kind = keyof typeof KINDS;

const LONG_FORMS: Record<string, string> = {
  '-i': '--regexp-ignore-case',
  '-E': '--extended-regexp',
  '-F': '--fixed-strings',
  '-P': '--perl-regexp',
  '-g': '--walk-reflogs',
};
const IDLE_SHORT_OPTIONS = /^-[mrtc]$/;
/** Short diff options: flags, then at most one that takes the rest of the word as its value. */
const SHORT_DIFF_OPTIONS = /^-([puWzDwbaR]*)(?:([UXBMC].*)|([lISGO])(.*))?$/s;

interface Word {
  kind: Kind;
  name: string;
  value: string | null;
}

function shortWords(word: string, nextValue: (label: string) => string): Word[] | null {
  const [whole, flags = '', optional, letter, attached] = SHORT_DIFF_OPTIONS.exec(word) ?? [];
  if (whole === undefined || word === '-') return null;
  const last = optional ?? (letter && letter + (attached || nextValue(`switch \`${letter}'`)));
  return [...flags, ...(last ? [last] : [])].map((text) => ({ kind: 'diff', name: `-${text}`, value: null }));
}

function longWords(word: string, nextValue: (label: string) => string): Word[] | null {
  const equals = word.indexOf('=');
  const name = equals < 0 ? word : word.slice(0, equals);
  const kind = (Object.keys(KINDS) as Kind[]).find((one) => KINDS[one].has(name));
  if (kind === undefined) return null;
  const takes = KINDS[kind].get(name);
  if (equals >= 0) return takes || kind === 'diff' ? [{ kind, name, value: word.slice(equals + 1) }] : null;
  return [{ kind, name, value: takes === '=' ? nextValue(`option \`${name.slice(2)}'`) : null }];
}

function readWords(operands: string[]): Word[] {
  const words: Word[] = [];

  let index = 0;
  function nextValue(label: string): string {
    const value = operands[++index];
    if (value === undefined) throw new UsageError(`${label} requires a value`, '');
    return value;
  }
  for (; index < operands.length; index++) {
    const given = operands[index] ?? '';
    if (IDLE_SHORT_OPTIONS.test(given)) continue;
    if (!given.startsWith('-')) {
      words.push({ kind: 'revisions', name: given, value: null });
      continue;
    }
    if (/^-\d+\D/.test(given))
      throw cannotFormat(`'${given.slice(1)}': not a non-negative integer`, 'Write a count as -3.');
    const word = LONG_FORMS[given] ?? given.replace(/^-(?=\d)/, '--max-count=');
    const found = word.startsWith('--') ? longWords(word, nextValue) : shortWords(word, nextValue);
    if (!found) throw cannotFormat(`unrecognized argument: ${given}`, 'Add --help to see the options.');
    words.push(...found);
  }
  return words;
}

function unsupported(option: string): Error {
  return cannotFormat(`${option} is not supported`, 'Leave it out.');
}

function applyOwn({ request, mail }: FormatSettings, { name, value }: Word): void {
  if (name === '--root') request.root = true;
  else if (name === '--always') request.always = true;
  else if (name === '--encoding') request.encoding = value === 'none' ? '' : (value ?? '');
  else if (name === '--line-prefix') mail.linePrefix = fromText(value ?? '');
  else if (name.endsWith('email-headers')) mail.encodeHeaders = !name.startsWith('--no-');
  else if (name === '--pretty' || name === '--format') {
    if (value !== 'email' && value !== 'mboxrd')
      throw unsupported(value === null ? name : `${name}=${value}`);
    mail.mboxrd = value === 'mboxrd';
  }
}

/** Takes the operands before any `--`. Returns the file that `--output` names, if any. */
export function applyHistoryWords(settings: FormatSettings, operands: string[]): string | null {
  const { request } = settings;
  const lists = {
    diff: request.diffOptions,
    walk: request.walkOptions,
    revisions: request.revisions,
    notes: request.notesOptions,
  };
  const words = readWords(operands);
  for (const word of words) {
    const { kind, name, value } = word;
    if (kind === 'senseless') throw cannotFormat(`${name} does not make sense`, 'Leave it out.');
    else if (kind === 'unsupported') throw unsupported(name);
    else if (kind === 'ours') applyOwn(settings, word);
    else if (kind !== 'idle') lists[kind].push(value === null ? name : `${name}=${value}`);
  }
  return words.filter(({ name }) => name === '--output').at(-1)?.value ?? null;
}
