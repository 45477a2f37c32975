// A conflicted file as a value. Markers are one way to print it; see markers.ts.
import { splitLines, type ByteString } from '../bytes';

export interface Sides {
  ours: string;
  base: string;
  theirs: string;
}

/** Lines that are settled, or the three versions of some that are not. */
export type Region = string | Sides;

export function isConflict(region: Region): region is Sides {
  return typeof region !== 'string';
}

/** The file with one side of every conflict. */
export function sideOf(regions: readonly Region[], side: keyof Sides): string {
  return regions.map((region) => (isConflict(region) ? region[side] : region)).join('');
}

/** The length of marker that no line of these texts can be taken for. */
export function freeMarkerSize(texts: readonly string[]): number {
  const runs = texts.flatMap((text) => text.match(/^(?:<{7,}|\|{7,}|={7,}|>{7,})/gm) ?? []);
  const taken = new Set(runs.map((run) => run.length));
  let size = 7;
  while (taken.has(size)) size++;
  return size;
}

/** Reads what `git merge-file --diff3` made of `sides`, with markers of a free size. */
export function regionsOfMerge(merged: ByteString, markerSize: number, sides: Sides): Region[] {
  const marker = new RegExp(`^([<|=>])\\1{${markerSize - 1}}(?!\\1)`);
  const regions: Region[] = [];
  let lines: ByteString[] = [];
  let parts: ByteString[] = [];
  for (const line of splitLines(merged)) {
    if (!marker.test(line)) {
      lines.push(line);
      continue;
    }
    parts.push(lines.join(''));
    lines = [];
    if (!line.startsWith('>')) continue;
    const [settled = '', ours = '', base = '', theirs = ''] = parts;
    regions.push(settled, { ours, base, theirs });
    parts = [];
  }
  const last = regions.at(-1);
  if (lines.length === 0 && last && isConflict(last)) {
    // Git ends a side with a newline to fit the marker in, although its file ends without one.
    for (const side of ['ours', 'base', 'theirs'] as const) {
      if (!sides[side].endsWith('\n')) last[side] = last[side].replace(/\r?\n$/, '');
    }
  }
  return [...regions, lines.join('')];
}

/** One conflict, with the lines that both sides start and end with taken out of it. */
export function narrowed(sides: Sides): Region[] {
  const [ours, theirs] = [splitLines(sides.ours), splitLines(sides.theirs)];
  const most = Math.min(ours.length, theirs.length);
  let [head, tail] = [0, 0];
  while (head < most && ours[head] === theirs[head]) head++;
  while (head + tail < most && ours.at(-1 - tail) === theirs.at(-1 - tail)) tail++;
  if (sides.ours === sides.theirs) return [sides.ours];
  const middle = (lines: string[]): string => lines.slice(head, lines.length - tail).join('');
  return [
    ours.slice(0, head).join(''),
    { ours: middle(ours), base: sides.base, theirs: middle(theirs) },
    ours.slice(ours.length - tail).join(''),
  ];
}
