// What a diff is known by. Every byte of every patch passes through here, so it takes one pass.
import type { ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { nextLine } from '../mail/headers';
import { parsePatch } from '../patch/parse';
import { patchId, sumOfDigests } from '../patch/patch-id';

export interface Fingerprint {
  /** What `git patch-id --stable` gives for the text of the diff, which is how b4 names a prerequisite. */
  diffId: string;
  /** How format-patch names it, where that differs: it works from the commit, and not from the text. */
  commitDiffId?: string;
  /** The smallest hashes of the changed lines: two diffs share about as many of them as they share lines. */
  sketch: number[];
}

const SKETCH_SIZE = 12;
/** A brace or an `else` is in every diff. */
const SHORTEST_TELLING_LINE = 7;
const UNCOUNTED = /index |@@ -|\\ /y;
const FILE_MARKER = /(?:\+\+\+|---) /y;
/** A rename, copy or change of mode, a file without hunks, or a name that is quoted. */
const UNUSUAL_HEADER = /\n(?:(?:dis)?similarity index |old mode |index [^\n]*\n(?!--- [^"]))|\n\+\+\+ "/;
const usualSpace = new Uint8Array(256 * 1024);

function startsAs(pattern: RegExp, diff: ByteString, position: number): boolean {
  pattern.lastIndex = position;
  return pattern.test(diff);
}

function addToSketch(sketch: number[], hash: number): void {
  if ((sketch.length === SKETCH_SIZE && hash >= (sketch.at(-1) ?? 0)) || sketch.includes(hash)) return;
  let place = Math.min(sketch.length, SKETCH_SIZE - 1);
  for (; place > 0 && (sketch[place - 1] ?? 0) > hash; place--) sketch[place] = sketch[place - 1] ?? 0;
  sketch[place] = hash;
}

/** Only the few diffs for which the two ids can differ are parsed. */
function commitDiffIdOf(diff: ByteString, codecs: Pick<Codecs, 'hash'>): string | null {
  const files = UNUSUAL_HEADER.test(diff) ? parsePatch(diff) : null;
  return files?.ok ? patchId(files.value, 'sha1', codecs) : null;
}

export function fingerprintOf(diff: ByteString, codecs: Pick<Codecs, 'hash'>): Fingerprint {
  const unspaced = diff.length <= usualSpace.length ? usualSpace : new Uint8Array(diff.length);
  const digests: string[] = [];
  const sketch: number[] = [];
  let length = 0;
  for (let start = 0, end; start < diff.length; start = end) {
    end = nextLine(diff, start);
    const mark = diff[start];
    const isChange = mark === '+' || mark === '-';
    if (!isChange && mark !== ' ') {
      if (startsAs(UNCOUNTED, diff, start)) continue;
      if (length > 0 && diff.startsWith('diff --git ', start)) {
        digests.push(codecs.hash('sha1', unspaced.subarray(0, length)));
        length = 0;
      }
    }
    const before = length;
    let hash = 0;
    for (let at = start; at < end; at++) {
      const code = diff.charCodeAt(at);
      if (code <= 0x20 && (code === 0x20 || code === 0x09 || code === 0x0a || code === 0x0d)) continue;
      unspaced[length++] = code;
      hash = Math.imul(hash ^ code, 0x01000193);
    }
    const tells = isChange && length - before >= SHORTEST_TELLING_LINE;
    if (tells && !(diff[start + 1] === mark && startsAs(FILE_MARKER, diff, start)))
      addToSketch(sketch, hash >>> 8);
  }
  digests.push(codecs.hash('sha1', unspaced.subarray(0, length)));
  const diffId = sumOfDigests(digests, 'sha1');
  const commitDiffId = commitDiffIdOf(diff, codecs) ?? diffId;
  return { diffId, ...(commitDiffId !== diffId && { commitDiffId }), sketch };
}

/** From 0 to 1. */
export function sketchLikeness(one: number[], other: number[]): number {
  const smallest = [...new Set([...one, ...other])].sort((a, b) => a - b).slice(0, SKETCH_SIZE);
  const shared = smallest.filter((hash) => one.includes(hash) && other.includes(hash));
  return smallest.length === 0 ? 0 : shared.length / smallest.length;
}

/** Both ids by which a `prerequisite-patch-id` may name it. */
export function patchIdsOf({ diffId, commitDiffId }: Fingerprint): string[] {
  return [diffId, commitDiffId ?? ''].filter(Boolean);
}
