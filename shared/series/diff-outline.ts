// A forgiving look at a diff, for grouping and searching. Mail damages diffs, and a damaged one is still
// a patch of its series; whether it can be applied is for shared/patch to say.
import type { ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { nextLine } from '../mail/headers';

const DIFF_START = new RegExp(
  String.raw`(?:diff --git [^\n]*\n(?:[^\n]*\n){0,2}?(?:index |(?:old|new|new file|deleted file) mode |(?:dis)?similarity |rename |copy |--- )` +
    String.raw`|--- [^\n]*\n(?:[^\n]*\n)??\+\+\+ [^\n]*\n(?:[^\n]*\n)??@@ -\d)`,
  'y',
);
const HUNK_HEADER = /@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/y;

/** Where the first diff that is not quoted begins, or -1. */
export function findDiff(text: ByteString): number {
  const candidates = /\n(?:diff --git|---) /g;
  for (let start = 0; ;) {
    DIFF_START.lastIndex = start;
    if (DIFF_START.test(text)) return start;
    const next = candidates.exec(text);
    if (!next) return -1;
    start = next.index + 1;
  }
}

/** Where the hunk at `start` ends, or -1 if its lines do not agree with its header. */
function hunkEnd(patch: ByteString, start: number): number {
  HUNK_HEADER.lastIndex = start;
  const header = HUNK_HEADER.exec(patch);
  if (!header) return -1;
  let before = Number(header[1] ?? 1);
  let after = Number(header[2] ?? 1);
  let position = nextLine(patch, start);
  for (; before > 0 || after > 0; position = nextLine(patch, position)) {
    const mark = patch[position];
    if (mark === undefined || !' +-\\\r\n'.includes(mark)) return -1;
    if (mark !== '+' && mark !== '\\') before--;
    if (mark !== '-' && mark !== '\\') after--;
  }
  return before < 0 || after < 0 ? -1 : position;
}

const AFTERWORD = /(?<=^|\n)(?:(?:-- |_{20,})\r?\n|base-commit: |---\r?\nbase-commit: )/;

/** Where the signature or footer below a diff begins. A damaged last hunk keeps all that follows it. */
export function diffEnd(patch: ByteString): number {
  const lastHunk = patch.lastIndexOf('\n@@ -');
  const lastFile = patch.lastIndexOf('\ndiff --git ');
  const from = lastHunk > lastFile ? hunkEnd(patch, lastHunk + 1) : lastFile + 1;
  const found = from < 0 ? -1 : patch.slice(from).search(AFTERWORD);
  return found < 0 ? patch.length : from + found;
}

const PATH_LINE = /\n(?:diff --git [^\n]* "?b\/([^\n]*)|rename from ([^\n]*)|\+\+\+ ([^\t\n]*))/g;

/** The one with the longest diff first. */
export function touchedPaths(diff: ByteString): ByteString[] {
  const lines = [...`\n${diff}`.matchAll(PATH_LINE)];
  const sizes = new Map<ByteString, number>();
  for (const [place, { 1: named, 2: renamed, 3: marked, index }] of lines.entries()) {
    if (marked?.startsWith('/dev/null')) continue;
    const path = (named ?? renamed ?? marked?.replace(/^[^/]*\//, '') ?? '').replace(/"?\r?$/, '');
    sizes.set(path, (sizes.get(path) ?? 0) + (lines[place + 1]?.index ?? diff.length) - index);
  }
  return [...sizes].sort(([, one], [, other]) => other - one).map(([path]) => path);
}

/** The hex digests of a patch's files are summed as little-endian numbers, so their order does not count. */
function sumOf(digests: string[]): string {
  let sum = '';
  for (let at = 0, carry = 0; at < 40; at += 2, carry >>= 8) {
    for (const digest of digests) carry += parseInt(digest.slice(at, at + 2), 16);
    sum += (carry & 0xff).toString(16).padStart(2, '0');
  }
  return sum;
}

/**
 * What `git patch-id --stable` gives for a text diff. That is what `prerequisite-patch-id` names,
 * unless the patch renames a file or has one with no hunk: git then works from the commit instead.
 */
export function stablePatchId(diff: ByteString, codecs: Pick<Codecs, 'hash'>): string {
  const files = diff.split('\ndiff --git ').map((rest, index) => {
    const file = index > 0 ? `diff --git ${rest}` : rest;
    const counted = file.includes('\nGIT binary patch')
      ? file
      : file.replace(/\n(?:index |@@ -|\\ )[^\n]*/g, '');
    return codecs.hash('sha1', counted.replace(/[ \t\r\n]+/g, ''));
  });
  return sumOf(files);
}

const SKETCH_SIZE = 12;
const SKETCHED_BYTES = 8 * 1024;

/** The smallest hashes of the changed lines: two diffs share about as many of them as they share lines. */
export function sketchOf(diff: ByteString): number[] {
  const hashes = new Set<number>();
  const limit = Math.min(diff.length, SKETCHED_BYTES);
  for (let start = 0, end = 0; start < limit; start = end) {
    end = nextLine(diff, start);
    const mark = diff[start];
    if ((mark !== '+' && mark !== '-') || diff.startsWith(`${mark}${mark} `, start + 1)) continue;
    let hash = 0;
    let length = 0;
    for (let at = start; at < end; at++) {
      const code = diff.charCodeAt(at);
      if (code <= 0x20) continue;
      hash = Math.imul(hash ^ code, 0x01000193);
      length++;
    }
    // A brace or an `else` is in every diff.
    if (length > 6) hashes.add(hash >>> 8);
  }
  return [...Uint32Array.from(hashes).sort().subarray(0, SKETCH_SIZE)];
}

/** From 0 to 1. */
export function sketchLikeness(one: number[], other: number[]): number {
  const smallest = [...new Set([...one, ...other])].sort((a, b) => a - b).slice(0, SKETCH_SIZE);
  const shared = smallest.filter((hash) => one.includes(hash) && other.includes(hash));
  return smallest.length === 0 ? 0 : shared.length / smallest.length;
}
