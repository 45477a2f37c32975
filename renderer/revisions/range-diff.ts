// What `git range-diff` prints: a diff of diffs, under a heading for each pair of patches.
import type { DiffHunk, DiffLine } from '../diff/model';
import type { Span } from '../diff/spans';
import { changedWords } from '../diff/words';

export type RangeDiffLine =
  | {
      kind: 'pair';
      relation: 'same' | 'changed' | 'dropped' | 'new';
      oldNumber: string;
      newNumber: string;
      subject: string;
    }
  /** `outer` says how the two revisions differ; `text` is a line of the patch, with its own sign. */
  | { kind: 'line'; outer: DiffLine['kind'] | 'heading'; text: string };

export interface RangeDiff {
  lines: RangeDiffLine[];
  /** The line's own sign, and the words in which it differs from the other revision. */
  marksOf: (index: number) => Span[][];
}

const PAIR = /^ *(\d+|-): +[0-9a-f-]+ ([=!<>]) +(\d+|-): +[0-9a-f-]+ ?(.*)$/s;
const RELATIONS = { '=': 'same', '!': 'changed', '<': 'dropped', '>': 'new' } as const;
const INDENT = '    ';
const SIGN_STYLES: Record<string, string> = { '+': 'range-adds', '-': 'range-deletes' };

function readLine(line: string): RangeDiffLine {
  const [, oldNumber = '', sign, newNumber = '', subject = ''] =
    (!line.startsWith(INDENT) && PAIR.exec(line)) || [];
  if (sign)
    return {
      kind: 'pair',
      relation: RELATIONS[sign as keyof typeof RELATIONS],
      oldNumber,
      newNumber,
      subject,
    };
  const body = line.slice(INDENT.length);
  if (body.startsWith('@@')) return { kind: 'line', outer: 'heading', text: body.slice(2).trim() };
  return {
    kind: 'line',
    outer: body[0] === '+' ? 'added' : body[0] === '-' ? 'deleted' : 'context',
    text: body.slice(1),
  };
}

function asDiffLine(line: RangeDiffLine): DiffLine {
  const unnumbered = { oldNumber: null, newNumber: null, source: null, remark: null };
  return line.kind === 'line' && line.outer !== 'heading'
    ? { ...unnumbered, kind: line.outer, text: line.text }
    : { ...unnumbered, kind: 'context', text: '' };
}

export function readRangeDiff(text: string): RangeDiff {
  const lines = text.split('\n').map(readLine);
  const hunk: DiffHunk = { heading: '', oldStart: 1, newStart: 1, oldCount: 0, lines: lines.map(asDiffLine) };
  return {
    lines,
    marksOf(index) {
      const style = SIGN_STYLES[hunk.lines[index]?.text[0] ?? ''];
      return [style ? [{ from: 0, to: 1, style }] : [], changedWords(hunk, index)];
    },
  };
}
