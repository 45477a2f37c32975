/** A set of IMAP UIDs as inclusive ranges, ascending and apart. A folder of any size is mostly a few. */
export type UidRanges = [first: number, last: number][];

const HIGHEST_UID = 0xffff_ffff;

function merged(ranges: UidRanges): UidRanges {
  const result: UidRanges = [];
  for (const [first, last] of ranges.sort(([one], [other]) => one - other)) {
    const previous = result.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else result.push([first, last]);
  }
  return result;
}

export function rangesOf(uids: Iterable<number>): UidRanges {
  const runs: UidRanges = [];
  for (const uid of uids) {
    const run = runs.at(-1);
    if (run && uid === run[1] + 1) run[1] = uid;
    else runs.push([uid, uid]);
  }
  return merged(runs);
}

/** Reads a sequence set such as `1:4,9`. */
export function parseRanges(text: string): UidRanges {
  return merged(
    Array.from(text.matchAll(/(\d+)(?::(\d+))?/g), ([, one, other = one]) => [
      Math.min(Number(one), Number(other)),
      Math.max(Number(one), Number(other)),
    ]),
  );
}

export function formatRanges(ranges: UidRanges): string {
  return ranges.map(([first, last]) => (first === last ? first : `${first}:${last}`)).join(',');
}

export function countUids(ranges: UidRanges): number {
  return ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);
}

/** Every UID up to `highest` that is not in the set. */
export function complement(ranges: UidRanges, highest = HIGHEST_UID): UidRanges {
  const gaps: UidRanges = [];
  let next = 1;
  for (const [first, last] of ranges) {
    if (first > highest) break;
    if (first > next) gaps.push([next, first - 1]);
    next = last + 1;
  }
  return next <= highest ? [...gaps, [next, highest]] : gaps;
}

export function without(ranges: UidRanges, others: UidRanges): UidRanges {
  return complement(merged([...complement(ranges), ...others]));
}

export function* descending(ranges: UidRanges): Iterable<number> {
  for (const [first, last] of [...ranges].reverse()) for (let uid = last; uid >= first; uid--) yield uid;
}
