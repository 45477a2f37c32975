/** A run of quoted lines, a run of the writer's own, or a signature with any list footer. */
export interface Passage {
  quoted: boolean;
  lines: string[];
}

/** One space may lead, as it does in flowed mail. More would be code, such as a wrapped comparison. */
const QUOTE = /^ ?>/;

export const SIGNATURE = '-- ';

function isBlank(line: string | undefined): boolean {
  return line?.trim() === '';
}

/** Blank lines stay inside a passage, and are dropped between passages. */
export function passagesOf(text: string): Passage[] {
  const passages: Passage[] = [];
  for (const line of text.split(/\r?\n/)) {
    const current = passages.at(-1);
    const quoted = QUOTE.test(line);
    const startsSignature = line === SIGNATURE && current?.lines[0] !== SIGNATURE;
    if (isBlank(line) || (current?.quoted === quoted && !startsSignature)) current?.lines.push(line);
    else passages.push({ quoted, lines: [line] });
  }
  for (const { lines } of passages) while (isBlank(lines.at(-1))) lines.pop();
  return passages;
}

const SHORTLOG_AUTHOR = /^\S.* \(\d+\):$/;
const DIFFSTAT_TOTAL = /^ \d+ files? changed/;

/** The author's words, then what git generated (empty if that is not plainly there), then the rest. */
export function splitCover(text: string): [string, string, string] {
  const lines = text.split(/\r?\n/);
  const total = lines.findIndex((line) => DIFFSTAT_TOTAL.test(line));
  let [start, end] = [-1, total + 1];
  for (let index = total; index >= 0; index--) {
    const line = lines[index] ?? '';
    if (SHORTLOG_AUTHOR.test(line)) start = index;
    else if (/^\S/.test(line)) break;
  }
  if (start < 0) return [text, '', ''];
  while (/^ (create|delete|rename|copy|mode|rewrite) /.test(lines[end] ?? '')) end++;
  return [lines.slice(0, start).join('\n'), lines.slice(start, end).join('\n'), lines.slice(end).join('\n')];
}

/** "On Monday, A wrote:", a signature, or a mark of trimming: part of the mail, but no part of the argument. */
export function isFurniture({ lines }: Passage): boolean {
  const text = lines.join('\n').trim();
  return (
    /^(-- ?(\n|$)|[[(<]?(\.\.\.|…|snip)[\])>]?$)/i.test(text) ||
    (lines.length <= 2 && /(wrote|writes):$/.test(text))
  );
}
