import { fail, ok, type Result } from '../result';

/** Which whitespace counts as an error: core.whitespace, or the `whitespace` attribute of a path. */
export interface WhitespaceRule {
  blankAtEol: boolean;
  blankAtEof: boolean;
  spaceBeforeTab: boolean;
  indentWithNonTab: boolean;
  tabInIndent: boolean;
  crAtEol: boolean;
  tabWidth: number;
}

export const DEFAULT_RULE: WhitespaceRule = {
  blankAtEol: true,
  blankAtEof: true,
  spaceBeforeTab: true,
  indentWithNonTab: false,
  tabInIndent: false,
  crAtEol: false,
  tabWidth: 8,
};

export type WhitespaceAction = 'nowarn' | 'warn' | 'fix' | 'error' | 'error-all';

export function parseWhitespaceAction(name: string): WhitespaceAction | null {
  const actions: WhitespaceAction[] = ['nowarn', 'warn', 'fix', 'error', 'error-all'];
  return name === 'strip' ? 'fix' : (actions.find((action) => action === name) ?? null);
}

/** In the order in which an abbreviation is tried. */
const CLASSES: [string, Exclude<keyof WhitespaceRule, 'tabWidth'>[]][] = [
  ['trailing-space', ['blankAtEol', 'blankAtEof']],
  ['space-before-tab', ['spaceBeforeTab']],
  ['indent-with-non-tab', ['indentWithNonTab']],
  ['cr-at-eol', ['crAtEol']],
  ['blank-at-eol', ['blankAtEol']],
  ['blank-at-eof', ['blankAtEof']],
  ['tab-in-indent', ['tabInIndent']],
];

export interface RuleReading {
  rule: WhitespaceRule;
  /** Values of `tabwidth` that were out of range, and so left out. */
  badWidths: string[];
}

export function parseWhitespaceRule(list: string): Result<RuleReading, 'contradictory-indent'> {
  const rule = { ...DEFAULT_RULE };
  const badWidths: string[] = [];
  for (const item of list.split(',')) {
    const word = item.replace(/^[ \t\r\n]+/, '');
    const name = word.replace(/^-/, '');
    if (word === '-') break;
    if (name === '') continue;
    for (const key of CLASSES.find(([known]) => known.startsWith(name))?.[1] ?? []) rule[key] = name === word;
    if (!name.startsWith('tabwidth=')) continue;
    const given = name.slice('tabwidth='.length);
    const width = parseInt(given, 10);
    if (width >= 1 && width <= 63) rule.tabWidth = width;
    else badWidths.push(given);
  }
  return rule.tabInIndent && rule.indentWithNonTab ? fail('contradictory-indent') : ok({ rule, badWidths });
}

/** The rule for a path whose attribute is set (true), unset (false), a list, or not specified (null). */
export function ruleForAttribute(
  attribute: string | boolean | null,
  configured: WhitespaceRule,
): Result<RuleReading, 'contradictory-indent'> {
  if (typeof attribute === 'string') return parseWhitespaceRule(attribute);
  if (attribute === null) return ok({ rule: configured, badWidths: [] });
  const rule = {
    ...DEFAULT_RULE,
    blankAtEol: attribute,
    blankAtEof: attribute,
    spaceBeforeTab: attribute,
    indentWithNonTab: attribute,
    tabWidth: configured.tabWidth,
  };
  return ok({ rule, badWidths: [] });
}
