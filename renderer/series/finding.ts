// Finding text in a page of which only a small part is drawn: matches are counted in the items, and painted in the DOM.
import { isShownElsewhere, passagesOf, SIGNATURE, splitCover } from '../replies/passages';
import type { Item } from './outline';

export interface Match {
  key: string;
  /** Which of that item's matches it is. */
  nth: number;
}

export const MAX_MATCHES = 5000;

/** The elements that draw what {@link textsOf} gives. */
const SEARCHED =
  '.diff-rows:not(.mismatch *) .diff-code, .file-head .path, .commit-message, .commentary pre, .mail-body > pre';

export function patternOf(text: string): RegExp {
  return new RegExp(text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&'), 'gi');
}

/** Quotes are passed over, since what they quote is found where it was said. */
function ownWords(text: string, without?: ReadonlySet<number>): string[] {
  return passagesOf(text).flatMap((passage, index) =>
    passage.quoted || passage.lines[0] === SIGNATURE || isShownElsewhere(passage, index, without)
      ? []
      : passage.lines.join('\n'),
  );
}

function textsOf(item: Item, cover: string): string[] {
  const { chapter, at } = item;
  switch (item.kind) {
    case 'summary':
      return splitCover(cover)
        .toSpliced(1, 1)
        .flatMap((part) => ownWords(part));
    case 'patch':
      return chapter
        ? [...ownWords(chapter.patch.preface), chapter.patch.message, chapter.patch.commentary]
        : [];
    case 'file':
      return at ? [...new Set([at.file.oldPath, at.file.path])] : [];
    case 'rows':
      return item.rows.flat().map((index) => item.hunk.lines[index]?.text ?? '');
    case 'comment':
      return [item.comment.text];
    case 'reply':
      return ownWords(item.reply.text, chapter?.placement.placed.get(item.reply.messageId));
    default:
      return [];
  }
}

export function findMatches(items: Item[], cover: string, pattern: RegExp): Match[] {
  const matches: Match[] = [];
  for (const item of items) {
    const found = textsOf(item, cover).join('\n').match(pattern)?.length ?? 0;
    for (let nth = 0; nth < found; nth++)
      if (matches.push({ key: item.key, nth }) === MAX_MATCHES) return matches;
  }
  return matches;
}

/** Syntax colours cut a line into many nodes, and a match may span several. */
function rangesIn(element: Element, pattern: RegExp): Range[] {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  let [node, passed] = [walker.nextNode(), 0];
  function reach(offset: number): [Node, number] {
    while (node && passed + (node.nodeValue?.length ?? 0) < offset) {
      passed += node.nodeValue?.length ?? 0;
      node = walker.nextNode();
    }
    return [node ?? element, node ? offset - passed : 0];
  }
  return [...element.textContent.matchAll(pattern)].map(({ 0: text, index }) => {
    const range = new Range();
    range.setStart(...reach(index));
    range.setEnd(...reach(index + text.length));
    return range;
  });
}

export function drawnMatches(within: Element, pattern: RegExp): Range[] {
  return [...within.querySelectorAll(SEARCHED)].flatMap((element) => rangesIn(element, pattern));
}
