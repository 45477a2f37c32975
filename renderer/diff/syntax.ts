// Syntax colours for the lines on screen, without reading a huge hunk from its start.
import {
  HighlightStyle,
  StreamLanguage,
  StringStream,
  syntaxHighlighting,
  type StreamParser,
} from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import type { DiffHunk, DiffLine } from './model';
import type { Span } from './spans';

export type Colouring = (hunk: DiffHunk, index: number) => Span[];

/** Lines are coloured this many at a time, after reading as many before them to learn the state. */
const STRETCH = 80;
const MAX_LINE_LENGTH = 1000;
const MAX_TOKENS = 2 * MAX_LINE_LENGTH;

const STYLES: Record<string, string> = {
  keyword: 'keyword',
  tag: 'keyword',
  string: 'string',
  quote: 'string',
  number: 'number',
  atom: 'number',
  bool: 'number',
  comment: 'comment',
  type: 'type',
  typeName: 'type',
  builtin: 'type',
  def: 'type',
  attribute: 'type',
  meta: 'meta',
};

function readTokens(parser: StreamParser<unknown>, state: unknown, text: string): Span[] {
  const spans: Span[] = [];
  if (text === '') parser.blankLine?.(state, 2);
  if (text.length > MAX_LINE_LENGTH) return spans;
  const stream = new StringStream(text, 8, 2);
  // A mode may answer without moving on, and nothing stops it from doing so for ever.
  for (let tokens = 0; !stream.eol() && tokens < MAX_TOKENS; tokens++) {
    stream.start = stream.pos;
    const style = STYLES[/^[a-zA-Z]+/.exec(parser.token(stream, state) ?? '')?.[0] ?? ''];
    if (style)
      spans.push({ from: stream.start, to: Math.min(stream.pos, text.length), style: `syntax-${style}` });
  }
  return spans;
}

function startsInsideComment(lines: DiffLine[]): boolean {
  if (/^\s+\*(\s|\/|$)/.test(lines[0]?.text ?? '')) return true;
  const first = lines.find(({ text }) => text.includes('/*') || text.includes('*/'));
  return first !== undefined && !first.text.includes('/*');
}

/** The old and the new text are two programs, each read with its own state. */
function colourSide(
  parser: StreamParser<unknown>,
  lines: DiffLine[],
  without: DiffLine['kind'],
): Map<DiffLine, Span[]> {
  const side = lines.filter(({ kind }) => kind !== without);
  const state = parser.startState?.(2);
  const { commentTokens } = (parser.languageData ?? {}) as { commentTokens?: { block?: { open: string } } };
  if (commentTokens?.block?.open === '/*' && startsInsideComment(side)) readTokens(parser, state, '/*');
  try {
    return new Map(side.map((line) => [line, readTokens(parser, state, line.text)]));
  } catch {
    // Modes expect whole files, and some trip over a fragment. It is then shown uncoloured.
    return new Map();
  }
}

export function colouringWith(parser: StreamParser<unknown>): Colouring {
  const known = new WeakMap<DiffLine, Span[]>();
  return ({ lines }, index) => {
    const wanted = lines[index];
    if (wanted && !known.has(wanted)) {
      const start = index - (index % STRETCH);
      const read = lines.slice(Math.max(0, start - STRETCH), start + STRETCH);
      const [before, after] = [colourSide(parser, read, 'added'), colourSide(parser, read, 'deleted')];
      for (const line of lines.slice(start, start + STRETCH))
        known.set(line, after.get(line) ?? before.get(line) ?? []);
    }
    return (wanted && known.get(wanted)) ?? [];
  };
}

const editorStyle = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName], class: 'syntax-keyword' },
  { tag: [tags.string, tags.quote], class: 'syntax-string' },
  { tag: [tags.number, tags.atom, tags.bool], class: 'syntax-number' },
  { tag: tags.comment, class: 'syntax-comment' },
  { tag: [tags.typeName, tags.attributeName, tags.definition(tags.variableName)], class: 'syntax-type' },
  { tag: tags.meta, class: 'syntax-meta' },
]);

/** The same colours for a whole file in CodeMirror. */
export function editorColours(parser: StreamParser<unknown>): Extension {
  return [StreamLanguage.define(parser), syntaxHighlighting(editorStyle)];
}
