import type { ByteString } from '../bytes';

function lineStarts(text: ByteString): number[] {
  const starts = [0];
  for (let at = 0; at < text.length;) {
    at = text.indexOf('\n', at) + 1 || text.length;
    starts.push(at);
  }
  return starts;
}

/**
 * A file while hunks are applied to it. Lines are numbers in a gap buffer: n stands for line n of the
 * original, and ~n for the nth line that a hunk wrote. So the text is never split, and hunks that come
 * in order cost one pass over the file between them.
 */
export class Image {
  private readonly starts: number[];
  private readonly fresh: ByteString[] = [];
  private readonly slots: Int32Array;
  private gapStart = 0;
  private gapEnd: number;

  /** `growth` is at least the number of lines by which the file can grow. */
  constructor(
    private readonly original: ByteString,
    growth: number,
  ) {
    this.starts = lineStarts(original);
    this.gapEnd = growth;
    this.slots = new Int32Array(growth + this.starts.length - 1);
    for (let slot = growth; slot < this.slots.length; slot++) this.slots[slot] = slot - growth;
  }

  get length(): number {
    return this.slots.length - (this.gapEnd - this.gapStart);
  }

  line(index: number): ByteString {
    const slot = this.slot(index);
    return slot < 0
      ? (this.fresh[~slot] ?? '')
      : this.original.slice(this.starts[slot], this.starts[slot + 1]);
  }

  /** Whether a hunk wrote this line, be it only as context. */
  isPatched(index: number): boolean {
    return this.slot(index) < 0;
  }

  replace(index: number, count: number, lines: readonly ByteString[]): void {
    const gap = this.gapEnd - this.gapStart;
    if (index < this.gapStart) this.slots.copyWithin(index + gap, index, this.gapStart);
    else this.slots.copyWithin(this.gapStart, this.gapEnd, index + gap);
    this.gapStart = index;
    this.gapEnd = index + gap + count;
    for (const line of lines) this.slots[this.gapStart++] = ~(this.fresh.push(line) - 1);
  }

  text(): ByteString {
    const pieces: ByteString[] = [];
    const { length } = this;
    for (let index = 0; index < length;) {
      const first = this.slot(index++);
      if (first < 0) {
        pieces.push(this.fresh[~first] ?? '');
        continue;
      }
      let end = first + 1;
      for (; index < length && this.slot(index) === end; index++) end++;
      pieces.push(this.original.slice(this.starts[first], this.starts[end]));
    }
    return pieces.join('');
  }

  private slot(index: number): number {
    return this.slots[index < this.gapStart ? index : index + this.gapEnd - this.gapStart] ?? 0;
  }
}
