// The lines that `git range-diff` prints.

export type RangeDiffLine =
  | {
      kind: 'pair';
      relation: 'same' | 'changed' | 'dropped' | 'new';
      oldNumber: string;
      newNumber: string;
      subject: string;
    }
  /** `outer` says how the two revisions differ; `text` is a line of the patch, with its own sign. */
  | { kind: 'line'; outer: 'added' | 'deleted' | 'context' | 'heading'; text: string };

const PAIR = /^ *(\d+|-): +[0-9a-f-]+ ([=!<>]) +(\d+|-): +[0-9a-f-]+ ?(.*)$/s;
const RELATIONS = { '=': 'same', '!': 'changed', '<': 'dropped', '>': 'new' } as const;
const INDENT = '    ';

export function readRangeDiffLine(line: string): RangeDiffLine {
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
