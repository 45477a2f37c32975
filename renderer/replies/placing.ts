// Finds the line of the diff that each part of a reply is about.
import type { ThreadReply } from '../../shared/api/inbox';
import type { Diff } from '../diff/model';
import { isFarewell, isFurniture, passagesOf } from './passages';

export interface Comment {
  reply: ThreadReply;
  /** Which passage of the reply it is. */
  passage: number;
  text: string;
}

export interface Placement {
  /** By the line of the patch that they follow. */
  comments: Map<number, Comment[]>;
  /** For each Message-ID, the passages that stand in the diff. */
  placed: Map<string, Set<number>>;
}

/** So many quoted lines are compared, to tell one closing brace from another. */
const LOOK_BACK = 8;
const MAX_CANDIDATES = 2000;
/** Fewer characters than this may match by chance. */
const TELLING_LENGTH = 12;
const LONGEST_WRAPPED = 200;

const SIGNS = { added: '+', deleted: '-', context: '' };

/** Mail clients respace what they quote, so only the other characters count. */
function essence(line: string): string {
  return line.replace(/^[\s>]+/, '').replace(/\s+/g, '');
}

function essences(lines: string[]): string[] {
  return lines.map(essence).filter((line) => line !== '');
}

class LineFinder {
  private readonly lines: { essence: string; source: number }[];
  private readonly places = new Map<string, number[]>();

  constructor({ files }: Diff) {
    this.lines = files
      .flatMap(({ path, source, hunks }) => [
        // A comment below the header is about the file as a whole.
        { essence: essence(`+++ b/${path}`), source },
        ...hunks
          .flatMap(({ lines }) => lines)
          .map((line) => ({ essence: essence(SIGNS[line.kind] + line.text), source: line.source ?? 0 })),
      ])
      .filter((line) => line.essence !== '');
    this.lines.forEach((line, index) => {
      const places = this.places.get(line.essence) ?? [];
      if (places.length < MAX_CANDIDATES) places.push(index);
      this.places.set(line.essence, places);
    });
  }

  /** A quote that was wrapped anew ends with a whole line of the diff, but broken at other places. */
  private unwrapped(quote: string[]): string[] {
    const ending = quote.slice(-3).join('').slice(-LONGEST_WRAPPED);
    for (let start = 0; start <= ending.length - TELLING_LENGTH; start++) {
      if (this.places.has(ending.slice(start))) return [ending.slice(start)];
    }
    return [];
  }

  /** The line at which the quote ends. Among equals, the first after the reply's previous comment. */
  find(quote: string[], after: number): number | undefined {
    const tail = this.places.has(quote.at(-1) ?? '')
      ? quote.slice(-LOOK_BACK).reverse()
      : this.unwrapped(quote);
    const matches = (this.places.get(tail[0] ?? '') ?? []).map((place) => {
      const differs = tail.findIndex((line, back) => this.lines[place - back]?.essence !== line);
      return { source: this.lines[place]?.source ?? 0, length: differs < 0 ? tail.length : differs };
    });
    const longest = Math.max(0, ...matches.map(({ length }) => length));
    const best = matches.filter(({ length }) => length === longest);
    // A lone "}" or "-" could be from anywhere.
    if (tail.slice(0, longest).join('').length < (best.length > 1 ? TELLING_LENGTH : 4)) return undefined;
    return (best.find(({ source }) => source > after) ?? best[0])?.source;
  }
}

/** A placed comment, as an answer to it would quote it. */
interface Quotable {
  lines: string[];
  whole: string;
  source: number;
}

/** An answer may quote a whole line of a comment, or trim it and wrap it anew. */
function answered(quote: string[], comments: Quotable[] = []): number | undefined {
  const last = quote.at(-1) ?? '';
  const ending = quote
    .slice(-3)
    .join('')
    .slice(-2 * TELLING_LENGTH);
  return (
    comments.findLast(({ lines }) => lines.includes(last)) ??
    comments.find(({ whole }) => ending.length >= TELLING_LENGTH && whole.includes(ending))
  )?.source;
}

export function placeReplies(diff: Diff, replies: ThreadReply[]): Placement {
  const placement: Placement = { comments: new Map(), placed: new Map() };
  if (replies.length === 0) return placement;
  const finder = new LineFinder(diff);
  /** By Message-ID, so that an answer can follow a comment to its place. */
  const quotables = new Map<string, Quotable[]>();
  /** By Message-ID, what each reply says itself. It may post a diff of its own, with lines of this one. */
  const ownLines = new Map<string, Set<string>>();
  for (const reply of replies) {
    let previous = 0;
    const placed = new Set<number>();
    const own: Quotable[] = [];
    const passages = passagesOf(reply.text);
    const last = passages.findLast((passage) => !passage.quoted && !isFurniture(passage));
    passages.forEach((passage, index) => {
      const above = passages[index - 1];
      if (passage.quoted || !above?.quoted || isFurniture(passage)) return;
      if (passage === last && isFarewell(passage)) return;
      const quote = essences(above.lines);
      const quotesParent = quote.slice(-2).every((line) => ownLines.get(reply.parentId)?.has(line));
      const source =
        (quotesParent ? undefined : finder.find(quote, previous)) ??
        answered(quote, quotables.get(reply.parentId));
      if (source === undefined) return;
      previous = source;
      placed.add(index);
      const comment = { reply, passage: index, text: passage.lines.join('\n') };
      const beside = placement.comments.get(source) ?? [];
      beside.push(comment);
      placement.comments.set(source, beside);
      const lines = essences(passage.lines);
      own.push({ lines, whole: lines.join(''), source });
    });
    ownLines.set(
      reply.messageId,
      new Set(passages.flatMap(({ quoted, lines }) => (quoted ? [] : essences(lines)))),
    );
    quotables.set(reply.messageId, own);
    placement.placed.set(reply.messageId, placed);
  }
  return placement;
}
