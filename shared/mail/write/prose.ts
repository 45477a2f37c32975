// What people type, made fit for a list. All of it is text, not bytes.
import { trimEnd } from '../../bytes';

/** Leaves room to be quoted twice. The editor is this wide, so lines break where they are seen to. */
export const WRAP_COLUMN = 75;

/** Quotes, indented code, trailers and footnotes lose their meaning when they are broken. */
const VERBATIM = /^(?:[> \t]|[\w-]+-by: |(?:Fixes|Link|Closes|Cc): |\[\d+\]:? |On .* wrote:$)/;
const DIFF_START = /^(?:diff -|--- [^ ]|@@ -\d)/;
const BULLET = /^(?:[-*]|\d{1,3}[.)]) +/;

function wrapLine(line: string): string[] {
  if (line.length <= WRAP_COLUMN || VERBATIM.test(line)) return [line];
  const bullet = BULLET.exec(line)?.[0] ?? '';
  const lines: string[] = [];
  let current = bullet;
  for (const word of line.slice(bullet.length).match(/[^ ]+ */g) ?? []) {
    // At the start of a line, ">" would read as a quote.
    const fits = current.length + trimEnd(word).length <= WRAP_COLUMN || word.startsWith('>');
    if (!fits && current.length > bullet.length) {
      lines.push(trimEnd(current));
      current = ' '.repeat(bullet.length);
    }
    current += word;
  }
  return [...lines, trimEnd(current)];
}

/** With LF line ends and none at its end. Wrapping never breaks a word, and stops at a pasted diff. */
export function prose(typed: string, wrap: boolean): string {
  const lines = trimEnd(typed.replaceAll('\0', '')).split(/\r\n?|\n/);
  const diff = lines.findIndex((line) => DIFF_START.test(line));
  const end = !wrap ? 0 : diff < 0 ? lines.length : diff;
  return [...lines.slice(0, end).flatMap(wrapLine), ...lines.slice(end)].join('\n');
}

export function quote(text: string): string {
  return text
    .split('\n')
    .map((line) => line.replace(/\r$/, ''))
    .map((line) => (line === '' || line.startsWith('>') ? `>${line}` : `> ${line}`))
    .join('\n');
}

export function paragraphs(...blocks: string[]): string {
  return blocks.filter((block) => block !== '').join('\n\n');
}

/** For a header, or a name within a line: nothing that could end the line or steer a terminal. */
export function oneLine(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f\u2028\u2029]+/g, ' ');
}
