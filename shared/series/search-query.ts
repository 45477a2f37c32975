import type { Problem } from '../problem';
import { fail, ok, type Result } from '../result';

const FLAGS = [
  'is:new',
  'is:reviewing',
  'is:waiting',
  'is:applied',
  'is:archived',
  'is:applies',
  'is:three-way',
  'is:conflict',
  'is:incomplete',
  'is:complete',
  'is:superseded',
  'is:unread',
  'has:reviewed-by',
  'has:acked-by',
  'has:tested-by',
  'has:cover',
  'has:replies',
] as const;
export type Flag = (typeof FLAGS)[number];

const SPELLINGS = new Map<string, Flag>([['is:conflicts', 'is:conflict']]);

const OPEN = '-is:applied -is:archived';

export const BUILT_IN_VIEWS = [
  { name: 'New', query: 'is:new -is:superseded -is:applied' },
  { name: 'Applies', query: `is:applies ${OPEN}` },
  { name: 'Conflicts', query: `is:conflict ${OPEN}` },
  { name: 'Reviewing', query: 'is:reviewing' },
  { name: 'Waiting', query: 'is:waiting' },
  { name: 'Applied', query: 'is:applied' },
  { name: 'Archived', query: 'is:archived' },
  { name: 'All', query: '' },
];

export type Field = 'from' | 'subject' | 'path' | 'any';

export type Term = { negated: boolean } & (
  | { kind: 'flag'; flag: Flag }
  /** Unless quoted, the last word may be only a beginning. */
  | { kind: 'text'; field: Field; text: string; exact: boolean }
  | { kind: 'list' | 'id'; text: string }
  | { kind: 'version' | 'after' | 'before'; value: number }
);

const TERM = /(-?)(?:(is|has|from|subject|path|list|id|version|after|before):)?(?:"([^"]*)"?|(\S*))/gi;
const MOST_TERMS = 40;

function badFilter(filter: string, next: string): Result<never, Problem> {
  return fail({ code: 'bad-filter', message: `'${filter}' is not a filter.`, next });
}

function termOf(key: string, text: string, exact: boolean, negated: boolean): Result<Term, Problem> {
  const written = `${key}:${text.toLowerCase()}`;
  switch (key) {
    case 'is':
    case 'has': {
      // A beginning will do, so that the list follows the typing.
      const flag = SPELLINGS.get(written) ?? FLAGS.find((known) => known.startsWith(written));
      const choices = FLAGS.filter((known) => known.startsWith(key)).join(', ');
      return flag ? ok({ kind: 'flag', flag, negated }) : badFilter(written, `Use one of ${choices}.`);
    }
    case 'list':
    case 'id':
      return ok({ kind: key, text, negated });
    case 'version': {
      const value = Number(text.replace(/^v/i, ''));
      return Number.isFinite(value)
        ? ok({ kind: key, value, negated })
        : badFilter(written, 'Give a number.');
    }
    case 'after':
    case 'before': {
      const value = /^\d{4}(?:-\d\d){0,2}$/.test(text) ? Date.parse(text) : NaN;
      return Number.isNaN(value)
        ? badFilter(written, 'Give a day as YYYY-MM-DD.')
        : ok({ kind: key, value, negated });
    }
    default:
      return ok({ kind: 'text', field: (key || 'any') as Field, text, exact, negated });
  }
}

/** A series must meet every term. A term with nothing to look for yet is passed over. */
export function parseQuery(query: string): Result<Term[], Problem> {
  const terms: Term[] = [];
  for (const [, minus, key = '', quoted, bare = ''] of query.matchAll(TERM)) {
    const text = quoted ?? bare;
    if (!/[\p{L}\p{N}]/u.test(text)) continue;
    const term = termOf(key.toLowerCase(), text, quoted !== undefined, minus === '-');
    if (!term.ok) return term;
    terms.push(term.value);
  }
  if (terms.length <= MOST_TERMS) return ok(terms);
  return fail({
    code: 'long-query',
    message: `A search can have at most ${MOST_TERMS} words and filters.`,
    next: 'Leave some out, or put a phrase in quotes.',
  });
}
