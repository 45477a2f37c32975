// Finding the place in a file where a hunk's old lines are.
import { isBlank, type ByteString } from '../bytes';
import type { Image } from './image';

export interface Matching {
  /** Lines match if this makes them equal. Without it they must be equal as they are. */
  normalise?: (line: ByteString) => ByteString;
  /** Blank lines at the end of the hunk may be missing from the end of the file. */
  mayOverhang: boolean;
  /** A hunk may match what an earlier one wrote. */
  mayOverlap: boolean;
}

export interface Anchors {
  start: boolean;
  end: boolean;
}

const FIRST_RADIUS = 32;

/** For each start of the pattern, how long a shorter start also ends it (Knuth, Morris and Pratt). */
function bordersOf(pattern: readonly ByteString[]): number[] {
  const borders = [0];
  for (let index = 1, length = 0; index < pattern.length; index++) {
    while (length > 0 && pattern[index] !== pattern[length]) length = borders[length - 1] ?? 0;
    if (pattern[index] === pattern[length]) length++;
    borders.push(length);
  }
  return borders;
}

export class Locator {
  private readonly keys: readonly ByteString[];

  constructor(
    private readonly image: Image,
    private readonly lines: readonly ByteString[],
    private readonly matching: Matching,
  ) {
    this.keys = matching.normalise ? lines.map(matching.normalise) : lines;
  }

  /** The index of the match nearest to `wanted`, the later of two equally near; null if there is none. */
  find(wanted: number, anchors: Anchors): number | null {
    const { length } = this.image;
    const last = length - this.lines.length;
    if (anchors.start) return (!anchors.end || last <= 0) && this.matchesAt(0, anchors.end) ? 0 : null;
    const asked = anchors.end ? last : wanted;
    const centre = asked < 0 || asked > length ? length : asked;
    if (this.matchesAt(centre, anchors.end)) return centre;
    const overhanging = this.overhangingMatch();
    if (anchors.end) return overhanging;
    for (let radius = FIRST_RADIUS; ; radius *= 4) {
      const within = this.matchesBetween(Math.max(centre - radius, 0), Math.min(centre + radius, last));
      const found = nearest(overhanging === null ? within : [...within, overhanging], centre);
      if (found !== null && Math.abs(found - centre) <= radius) return found;
      if (radius >= length) return null;
    }
  }

  /** Whether the hunk matches here byte for byte. A last line without LF needs only to start the file's. */
  isExactAt(start: number, atEnd: boolean): boolean {
    const { image, lines } = this;
    if (start + lines.length > image.length) return false;
    return lines.every((line, index) => {
      if (!this.isFree(start + index)) return false;
      const found = image.line(start + index);
      if (found === line) return true;
      const open = !atEnd && index === lines.length - 1 && !line.endsWith('\n');
      return open && found.startsWith(line) && isBlank(found.slice(line.length));
    });
  }

  private isFree(index: number): boolean {
    return this.matching.mayOverlap || !this.image.isPatched(index);
  }

  private keyAt(index: number): ByteString | null {
    if (!this.isFree(index)) return null;
    const line = this.image.line(index);
    return this.matching.normalise ? this.matching.normalise(line) : line;
  }

  private matchesAt(start: number, atEnd: boolean): boolean {
    if (this.isExactAt(start, atEnd)) return true;
    const present = Math.min(this.lines.length, this.image.length - start);
    if (!this.matching.normalise || present < this.fewestPresent()) return false;
    for (let index = present - 1; index >= 0; index--)
      if (this.keyAt(start + index) !== this.keys[index]) return false;
    return true;
  }

  /** How many of the hunk's lines the file must have: all, or those up to the last that is not blank. */
  private fewestPresent(): number {
    const { lines } = this;
    let count = lines.length;
    while (this.matching.mayOverhang && count > 0 && isBlank(lines[count - 1] ?? '')) count--;
    return count || lines.length;
  }

  /** Only one start can put the hunk's last line that is not blank on the file's last such line. */
  private overhangingMatch(): number | null {
    const { length } = this.image;
    const most = Math.min(this.lines.length - 1, length);
    let blanks = 0;
    while (blanks < most && isBlank(this.image.line(length - 1 - blanks))) blanks++;
    const present = this.fewestPresent() + blanks;
    return present <= most && this.matchesAt(length - present, false) ? length - present : null;
  }

  /** Every match that starts in this range, in time linear in the range. */
  private matchesBetween(first: number, last: number): number[] {
    const { keys } = this;
    const open = !this.lines.at(-1)?.endsWith('\n');
    const pattern = open ? keys.slice(0, -1) : keys;
    const borders = bordersOf(pattern);
    const matches: number[] = [];
    for (let index = first, length = 0; index <= last + pattern.length; index++) {
      if (length === pattern.length) {
        const start = index - length;
        if (!open || this.endsOpenMatch(start)) matches.push(start);
        length = borders[length - 1] ?? 0;
      }
      if (index >= this.image.length) break;
      const key = this.keyAt(index);
      while (length > 0 && key !== pattern[length]) length = borders[length - 1] ?? 0;
      if (key === pattern[length]) length++;
    }
    return matches;
  }

  private endsOpenMatch(start: number): boolean {
    const last = this.lines.length - 1;
    if (this.keyAt(start + last) === this.keys[last]) return true;
    const line = this.lines[last] ?? '';
    const found = this.image.line(start + last);
    if (!this.isFree(start + last) || !found.startsWith(line) || !isBlank(found.slice(line.length)))
      return false;
    return !this.matching.normalise || this.isExactAt(start, false);
  }
}

function nearest(starts: readonly number[], centre: number): number | null {
  let best: number | null = null;
  for (const start of starts) {
    const gain = best === null ? 1 : Math.abs(best - centre) - Math.abs(start - centre);
    if (gain > 0 || (gain === 0 && start > centre)) best = start;
  }
  return best;
}
