// Conflicts in the text that the user edits.
import { isConflict, type Region } from './regions';

const NO_NEWLINE = '\n\\ No newline at end of file\n';

/** A conflict that is still in the text. Offsets count from the start of the text. */
export interface MarkedConflict {
  /** Which of the file's conflicts it is, from 1. */
  number: number;
  from: number;
  /** Where the line between the two sides starts. */
  middle: number;
  to: number;
  ours: string;
  theirs: string;
}

export type Pick = 'ours' | 'theirs' | 'both';

function closed(side: string): string {
  return side === '' || side.endsWith('\n') ? side : side + NO_NEWLINE;
}

function opened(side: string): string {
  return side.endsWith(NO_NEWLINE) ? side.slice(0, -NO_NEWLINE.length) : side;
}

export function withMarkers(regions: readonly Region[], size: number): string {
  const [open, middle, close] = ['<', '=', '>'].map((sign) => sign.repeat(size));
  let number = 0;
  const print = (region: Region): string =>
    isConflict(region)
      ? `${open} your branch (${++number})\n${closed(region.ours)}${middle}\n${closed(region.theirs)}${close} the patch\n`
      : region;
  return regions.map(print).join('');
}

/** Marker lines, each with its newline. Only LF ends a line here, which the `m` flag would not keep to. */
function markerLines(text: string, size: number): RegExpMatchArray[] {
  return [...text.matchAll(new RegExp(`(?<=^|\\n)([<=>])\\1{${size - 1}}(?!\\1)[^\\n]*\\n?`, 'g'))];
}

/** Those whose three markers are all there. */
export function findConflicts(text: string, size: number): MarkedConflict[] {
  const markers = markerLines(text, size).map(({ 0: line, 1: sign, index = 0 }) => ({
    line,
    sign,
    start: index,
    end: index + line.length,
  }));
  return markers.flatMap((open, index) => {
    const [middle, close] = markers.slice(index + 1, index + 3);
    if (open.sign !== '<' || middle?.sign !== '=' || close?.sign !== '>') return [];
    return {
      number: Number(/\((\d+)\)/.exec(open.line)?.[1] ?? 0),
      from: open.start,
      middle: middle.start,
      to: close.end,
      ours: opened(text.slice(open.end, middle.start)),
      theirs: opened(text.slice(middle.end, close.start)),
    };
  });
}

/** The line, from 1, of the first marker that is left, whole conflict or not. */
export function leftoverMarker(text: string, size: number): number | null {
  const [first] = markerLines(text, size);
  return first ? text.slice(0, first.index).split('\n').length : null;
}

export function picked({ ours, theirs }: MarkedConflict, pick: Pick): string {
  if (pick !== 'both') return pick === 'ours' ? ours : theirs;
  return ours === '' || theirs === '' || ours.endsWith('\n') ? ours + theirs : `${ours}\n${theirs}`;
}
