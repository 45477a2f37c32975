// Finds the line of the diff that each part of a reply is about.
import type { ThreadReply } from '../../shared/api/inbox';
import type { Diff } from '../diff/model';
import { isFarewell, isFurniture, passagesOf, type Passage } from './passages';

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
/** How often one reply is read through for a trimmed quote, which keeps a huge one from taking quadratic time. */
const MAX_SEARCHES = 500;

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

  /** A reply may post a diff of its own, which shares context with the patch but not the change above that. */
  private isOtherDiff(tail: string[], matched: number): boolean {
    const change = tail.findIndex((line) => /^[-+]/.test(line));
    return (
      change >= matched && !this.places.has(tail[change] ?? '') && tail[change]?.startsWith('+') === true
    );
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
    if (this.isOtherDiff(tail, longest)) return undefined;
    return (best.find(({ source }) => source > after) ?? best[0])?.source;
  }
}

/** The placed comments of one reply, as an answer to it would quote them. */
class Quotable {
  private readonly sources = new Map<string, number>();
  private readonly comments: { whole: string; source: number }[] = [];
  private searchesLeft = MAX_SEARCHES;

  notePlaced(passage: Passage, source: number): void {
    const lines = essences(passage.lines);
    for (const line of lines) this.sources.set(line, source);
    this.comments.push({ whole: lines.join(''), source });
  }

  /** Where the comment stands that a quote ends in. It may have been trimmed, and wrapped anew. */
  placeOf(quote: string[]): number | undefined {
    const exact = this.sources.get(quote.at(-1) ?? '');
    const ending = quote
      .slice(-3)
      .join('')
      .slice(-2 * TELLING_LENGTH);
    if (exact !== undefined || ending.length < TELLING_LENGTH || this.searchesLeft-- <= 0) return exact;
    return this.comments.find(({ whole }) => whole.includes(ending))?.source;
  }
}

/** The passages that follow a quote and say something about it, each with that quote. */
function remarksIn(passages: Passage[]): { index: number; passage: Passage; quote: string[] }[] {
  const last = passages.findLast((passage) => !passage.quoted && !isFurniture(passage));
  return passages.flatMap((passage, index) => {
    const above = passages[index - 1];
    if (passage.quoted || !above?.quoted || isFurniture(passage)) return [];
    return passage === last && isFarewell(passage) ? [] : { index, passage, quote: essences(above.lines) };
  });
}

export function placeReplies(diff: Diff, replies: ThreadReply[]): Placement {
  const placement: Placement = { comments: new Map(), placed: new Map() };
  if (replies.length === 0) return placement;
  const finder = new LineFinder(diff);
  const quotables = new Map<string, Quotable>();
  for (const reply of replies) {
    const passages = passagesOf(reply.text);
    const [own, parent] = [new Quotable(), quotables.get(reply.parentId)];
    const placed = new Set<number>();
    let previous = 0;
    for (const { index, passage, quote } of remarksIn(passages)) {
      const source = finder.find(quote, previous) ?? parent?.placeOf(quote);
      if (source === undefined) continue;
      previous = source;
      placed.add(index);
      own.notePlaced(passage, source);
      const beside = placement.comments.get(source) ?? [];
      beside.push({ reply, passage: index, text: passage.lines.join('\n') });
      placement.comments.set(source, beside);
    }
    quotables.set(reply.messageId, own);
    placement.placed.set(reply.messageId, placed);
  }
  return placement;
}
