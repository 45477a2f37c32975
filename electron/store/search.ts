import type { MailList, Overview, SeriesRow } from '../../shared/api/inbox';
import { Refusal } from '../../shared/problem';
import {
  BUILT_IN_VIEWS,
  parseQuery,
  type Field,
  type Flag,
  type Term,
} from '../../shared/series/search-query';
import type { Connection, SqlValue } from './connection';
import { findRow } from './postings';
import { savedViewReads } from './saved-views';
import { rowAt } from './series';

/** None of these is ever null, so each can be negated. */
const FLAG_CONDITIONS: Record<Flag, string> = {
  'is:new': "state = 'new'",
  'is:reviewing': "state = 'reviewing'",
  'is:waiting': "state = 'waiting'",
  'is:applied': "state = 'applied' OR verdict IS 'applied'",
  'is:archived': "state = 'archived'",
  'is:applies': "verdict IS 'applies' OR verdict IS 'three-way'",
  'is:three-way': "verdict IS 'three-way'",
  'is:conflict': "verdict IS 'conflicts'",
  'is:incomplete': 'NOT complete',
  'is:complete': 'complete',
  'is:superseded': 'superseded',
  'is:unread': 'unread > 0 OR unopened',
  'has:reviewed-by': 'reviewed > 0',
  'has:acked-by': 'acked > 0',
  'has:tested-by': 'tested > 0',
  'has:cover': 'has_cover',
  'has:replies': 'replies > 0',
};

const COLUMNS: Record<Field, string> = {
  any: '',
  from: 'people : ',
  subject: 'subject : ',
  path: 'paths : ',
};
const MATCHING = 'id IN (SELECT rowid FROM series_text WHERE series_text MATCH ?)';
const IN_LISTS = 'id IN (SELECT series FROM series_lists WHERE list IN (SELECT id FROM lists WHERE %))';

type Condition = [sql: string, ...values: SqlValue[]];
type TextTerm = Term & { kind: 'text' };

/** Quoted, so that nothing typed is syntax. One or two letters begin too many words to be worth the wait. */
function phraseOf({ field, text, exact }: TextTerm): string {
  const isBeginning = !exact && /[\p{L}\p{N}]{3}$/u.test(text);
  return `${COLUMNS[field]}"${text.replaceAll('"', '""')}"${isBeginning ? '*' : ''}`;
}

function conditionOf(db: Connection, term: Term): Condition {
  switch (term.kind) {
    case 'flag':
      return [FLAG_CONDITIONS[term.flag]];
    case 'text':
      return [MATCHING, phraseOf(term)];
    case 'list':
      return [IN_LISTS.replace('%', "instr(lower(key || ' ' || name), lower(?))"), term.text];
    case 'id':
      return ['id IS ?', findRow(db, term.text)];
    case 'version':
      return ['version = ?', term.value];
    case 'after':
      return ['posted_at >= ?', term.value];
    case 'before':
      return ['posted_at < ?', term.value];
  }
}

/** A pasted Message-ID finds its series. */
function termsOf(db: Connection, query: string): Term[] {
  const terms = parseQuery(query);
  if (!terms.ok) throw new Refusal(terms.failure);
  return terms.value.map((term) =>
    term.kind === 'text' && term.field === 'any' && term.text.includes('@') && findRow(db, term.text) !== null
      ? { kind: 'id', text: term.text, negated: term.negated }
      : term,
  );
}

function allOf(conditions: Condition[]): Condition {
  const sql = conditions.map(([condition]) => `(${condition})`).join(' AND ');
  return [sql || 'true', ...conditions.flatMap(([, ...values]) => values)];
}

function filterOf(db: Connection, query: string): Condition {
  const terms = termsOf(db, query);
  const wanted = terms.filter((term): term is TextTerm => term.kind === 'text' && !term.negated);
  const conditions = terms
    .filter((term) => term.kind !== 'text' || term.negated)
    .map((term): Condition => {
      const [sql, ...values] = conditionOf(db, term);
      return [term.negated ? `NOT (${sql})` : sql, ...values];
    });
  if (wanted.length > 0) conditions.push([MATCHING, wanted.map(phraseOf).join(' AND ')]);
  return allOf(conditions);
}

function inList(db: Connection, listId: string | null): Condition {
  if (listId === null) return ['true'];
  const list = db.value<number>('SELECT id FROM lists WHERE key = ?', listId) ?? null;
  return ['EXISTS (SELECT 1 FROM series_lists WHERE series = series.id AND list = ?)', list];
}

function lists(db: Connection): MailList[] {
  return db.all(
    `SELECT key AS id, name, (SELECT count(*) FROM series_lists WHERE list = lists.id) AS seriesCount
     FROM lists WHERE seriesCount > 0 ORDER BY name COLLATE NOCASE, key`,
  );
}

interface Listing {
  listId: string | null;
  query: string;
}

export interface SeriesSearch extends Listing {
  offset: number;
  limit: number;
}

/** Newest first. */
function matchingRows(db: Connection, { listId, query }: Listing): number[] {
  const [where, ...values] = allOf([filterOf(db, query), inList(db, listId)]);
  const matches = db.value<string>(
    `SELECT json_group_array(id) FROM (SELECT id FROM series WHERE ${where} ORDER BY posted_at DESC, key DESC)`,
    ...values,
  );
  return JSON.parse(matches ?? '[]') as number[];
}

export const searchReads = {
  lists,

  listSeries(db: Connection, search: SeriesSearch): { total: number; rows: SeriesRow[] } {
    const { offset, limit } = search;
    // One pass gives both the count and the page, so the index of words is asked only once.
    const rows = matchingRows(db, search);
    return { total: rows.length, rows: rows.slice(offset, offset + limit).map((row) => rowAt(db, row)) };
  },

  locateSeries(db: Connection, search: Listing & { seriesId: string }): number | null {
    const index = matchingRows(db, search).indexOf(findRow(db, search.seriesId) ?? NaN);
    return index < 0 ? null : index;
  },

  overview(db: Connection, listId: string | null): Overview {
    const views = [
      ...BUILT_IN_VIEWS.map((view) => ({ ...view, builtIn: true })),
      ...savedViewReads.savedViews(db).map((view) => ({ ...view, builtIn: false })),
    ];
    const filters = views.map(({ query }) => filterOf(db, query));
    const [where, ...scope] = inList(db, listId);
    const counts = db.get<Record<string, number>>(
      `SELECT ${filters.map(([sql], index) => `count(*) FILTER (WHERE ${sql}) AS view${index}`).join()}
       FROM series WHERE ${where}`,
      ...filters.flatMap(([, ...values]) => values),
      ...scope,
    );
    return {
      mailCount: db.value<number>('SELECT count FROM mail_count') ?? 0,
      setAsideCount: db.value<number>('SELECT count(*) FROM set_aside') ?? 0,
      lists: lists(db),
      views: views.map((view, index) => ({ ...view, count: counts?.[`view${index}`] ?? 0 })),
    };
  },
};
