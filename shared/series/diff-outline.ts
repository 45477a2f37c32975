// A forgiving look at a diff, for grouping and searching. Mail damages diffs, and a damaged one is still
// a patch of its series; whether it can be applied is for shared/patch to say.
import type { ByteString } from '../bytes';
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

const AFTERWORD = /(?<=^|\n)(?:(?:-- ?|_{20,}|(?:-=){8,}-)\r?\n|base-commit: |---\r?\nbase-commit: )/;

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
