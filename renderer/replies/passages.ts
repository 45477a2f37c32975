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

/** With its comments in the diff, a reply does without them, the quotes that they answer, and what led to those. */
export function isShownElsewhere(passage: Passage, index: number, placed?: ReadonlySet<number>): boolean {
  if (!placed?.size) return false;
  if (passage.quoted) return placed.has(index + 1);
  return placed.has(index) || (isFurniture(passage) && passage.lines[0] !== SIGNATURE);
}

const CLOSING = /^(?:(?:kind|best|warm) )?(?:regards|wishes|cheers|br|best)(?:[,.!].{0,30})?$/i;
const TRAILER = /^[\w-]+-by: /i;
const TAKEN = /^(?:[^.]{0,30}[,.!] )?(?:patch(?:set|es)? |series )?(?:applied|merged|pushed)\b/i;
const LONGEST_FAREWELL = 8;

/** Whether the last words of a mail only close it, give a trailer or say that it was taken, whatever stands above. */
export function isFarewell({ lines }: Passage): boolean {
  const said = lines.map((line) => line.trim()).filter((line) => line !== '');
  if (said.length > LONGEST_FAREWELL) return false;
  const [first] = said.filter(
    (line) => !TRAILER.test(line) && !isFurniture({ quoted: false, lines: [line] }),
  );
  return first === undefined || CLOSING.test(first) || TAKEN.test(first);
}

export type Change = 'added' | 'deleted' | null;

const IN_DIFF = /^(?:[-+@ \t]|$)/;
/** "+1", "+ also this" and a list with dashes are prose. */
const TELLS_OF_DIFF = /^(?:@@ -\d|\+(?!\d| [\w(]))/;

/** For each line of a mail, whether it is a changed line of a diff that was pasted or quoted there. */
export function changesIn(lines: string[]): Change[] {
  const changes: Change[] = lines.map(() => null);
  for (let start = 0, end = 0; start < lines.length; start = ++end) {
    while (IN_DIFF.test(lines[end] ?? 'past the end')) end++;
    const run = lines.slice(start, end);
    if (!run.some((line) => TELLS_OF_DIFF.test(line))) continue;
    run.forEach((line, index) => {
      if (/^(?:(?:---|\+\+\+)(?: |$)|-- ?$)/.test(line)) return;
      changes[start + index] = line.startsWith('+') ? 'added' : line.startsWith('-') ? 'deleted' : null;
    });
  }
  return changes;
}
