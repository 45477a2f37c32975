import { isBlank, type ByteString } from '../bytes';
import { hunkLines, type HunkLine } from '../patch/hunk';
import type { Hunk } from '../patch/types';
import { Image } from './image';
import { Locator, type Matching } from './locate';
import { fixLine } from './whitespace';
import type { WhitespaceAction, WhitespaceRule } from './whitespace-rule';

export interface HunkOptions {
  /** `-C`: context may be dropped down to this many lines. Without it, all must match. */
  minContext?: number;
  unidiffZero?: boolean;
  ignoreWhitespace?: boolean;
  noAdd?: boolean;
  inaccurateEof?: boolean;
  allowOverlap?: boolean;
  /** Go on after a hunk that fails, and keep those that apply. */
  reject?: boolean;
}

export interface WhitespacePolicy {
  action: WhitespaceAction;
  rule: WhitespaceRule;
  /** Git mends added lines only once it has reported an error. */
  fixesLines: boolean;
}

export interface PlacedHunk {
  placed: true;
  /** Where its first line is in the new file, from 1. */
  line: number;
  /** How far that is from where the patch said. */
  offset: number;
  /** The context that was left, if some had to be dropped. */
  reduced: { leading: number; trailing: number } | null;
  /** The line of the patch from which it adds blank lines to the end of the file, if that is an error. */
  blankAtEof: number | null;
}

export interface FailedHunk {
  placed: false;
  /** The lines that were looked for. */
  expected: ByteString[];
}

export type HunkOutcome = PlacedHunk | FailedHunk;

export interface Patched {
  content: ByteString;
  /** In the order of the hunks. Without `reject`, the first that failed is the last. */
  hunks: HunkOutcome[];
  fixedLines: number;
}

/** Under `--ignore-whitespace` line ends do not count, and any run of whitespace is as good as another. */
function squashed(line: ByteString): ByteString {
  let end = line.length;
  while (line[end - 1] === '\n' || line[end - 1] === '\r') end--;
  return line.slice(0, end).replace(/[ \t\r]+/g, ' ');
}

function oldSide(lines: readonly HunkLine[]): HunkLine[] {
  return lines.filter((line) => line.kind !== 'added');
}

function newSide(lines: readonly HunkLine[]): HunkLine[] {
  return lines.filter((line) => line.kind !== 'deleted');
}

/** The blank lines that the hunk adds with nothing but blank context after them. */
function finalBlanks(lines: readonly HunkLine[]): HunkLine[] {
  let start = lines.length;
  for (let line = lines[start - 1]; line && line.kind !== 'deleted'; line = lines[--start - 1])
    if (!isBlank(line.text) || !line.text.endsWith('\n')) break;
  return lines.slice(start).filter((line) => line.kind === 'added');
}

function withoutLastNewlines(before: HunkLine[], after: HunkLine[]): void {
  if (![before, after].every((side) => side.at(-1)?.text.endsWith('\n'))) return;
  for (const side of [before, after]) {
    const last = side.pop();
    if (last) side.push({ ...last, text: last.text.slice(0, -1) });
  }
}

class HunkApplier {
  fixedLines = 0;
  private fixesLines: boolean;
  private readonly matching: Matching;

  constructor(
    private readonly image: Image,
    private readonly options: HunkOptions,
    private readonly policy: WhitespacePolicy,
  ) {
    this.fixesLines = policy.fixesLines;
    const fixing = policy.action === 'fix';
    const fixed = (line: ByteString): ByteString => fixLine(line, policy.rule).text;
    this.matching = {
      normalise: options.ignoreWhitespace ? squashed : fixing ? fixed : undefined,
      mayOverhang: fixing && policy.rule.blankAtEof,
      mayOverlap: options.allowOverlap ?? false,
    };
  }

  apply(hunk: Hunk): HunkOutcome {
    const { minContext = Infinity, unidiffZero, noAdd, inaccurateEof, allowOverlap } = this.options;
    const lines = noAdd ? oldSide(hunkLines(hunk)) : hunkLines(hunk);
    const blanks = this.policy.action !== 'nowarn' && this.policy.rule.blankAtEof ? finalBlanks(lines) : [];
    const before = oldSide(lines);
    const after = newSide(lines).map((line) => this.mended(line));
    if (inaccurateEof) withoutLastNewlines(before, after);
    const expected = before.map((line) => line.text);

    let { leading, trailing } = hunk;
    let wanted = Math.max(hunk.newStart - 1, 0);
    // With context, a hunk that starts at line 1 or has none below it belongs to that end of the file.
    let start = hunk.oldStart === 0 || (hunk.oldStart === 1 && !unidiffZero);
    let end = trailing === 0 && !unidiffZero;
    if (allowOverlap && end && this.image.length !== before.length) start = false;
    for (;;) {
      const locator = new Locator(
        this.image,
        before.map((line) => line.text),
        this.matching,
      );
      const at = locator.find(wanted, { start, end });
      if (at !== null) {
        const atEof = blanks[0] && at + before.length >= this.image.length ? blanks[0].line : null;
        const loose = this.matching.normalise && !locator.isExactAt(at, end);
        const written = loose ? this.withContextAsFound(at, before, after) : after.map((line) => line.text);
        if (atEof !== null && this.policy.action === 'fix') {
          written.splice(-blanks.length);
          this.fixesLines = true;
        }
        this.image.replace(at, Math.min(before.length, this.image.length - at), written);
        const reduced = leading + trailing < hunk.leading + hunk.trailing ? { leading, trailing } : null;
        return { placed: true, line: at + 1, offset: at - wanted, reduced, blankAtEof: atEof };
      }
      if (leading <= minContext && trailing <= minContext) return { placed: false, expected };
      if (start || end) {
        start = end = false;
        continue;
      }
      if (leading >= trailing) {
        for (const side of [before, after]) side.shift();
        leading--;
        // Git moves the other way than the dropped line would suggest, and the offsets it prints show it.
        wanted--;
      }
      if (trailing > leading) {
        for (const side of [before, after]) side.pop();
        trailing--;
      }
    }
  }

  private mended(line: HunkLine): HunkLine {
    if (line.kind !== 'added' || !this.fixesLines) return line;
    const { text, counts } = fixLine(line.text, this.policy.rule);
    if (counts) this.fixedLines++;
    return { ...line, text };
  }

  /** After a loose match the context is the file's own, or under `fix` the mended one. */
  private withContextAsFound(at: number, before: HunkLine[], after: HunkLine[]): ByteString[] {
    const found = before.flatMap(({ kind, text }, index) => {
      if (kind !== 'context') return [];
      if (!this.options.ignoreWhitespace) return fixLine(text, this.policy.rule).text;
      return at + index < this.image.length ? this.image.line(at + index) : text;
    });
    let next = 0;
    return after.map(({ kind, text }) => (kind === 'context' ? (found[next++] ?? '') : text));
  }
}

export function applyHunks(
  content: ByteString,
  hunks: readonly Hunk[],
  options: HunkOptions,
  policy: WhitespacePolicy,
): Patched {
  if (hunks.length === 0) return { content, hunks: [], fixedLines: 0 };
  const image = new Image(
    content,
    hunks.reduce((lines, hunk) => lines + hunk.newCount, 0),
  );
  const applier = new HunkApplier(image, options, policy);
  const outcomes: HunkOutcome[] = [];
  for (const hunk of hunks) {
    const outcome = applier.apply(hunk);
    outcomes.push(outcome);
    if (!outcome.placed && !options.reject) break;
  }
  return { content: image.text(), hunks: outcomes, fixedLines: applier.fixedLines };
}
