/** A run of quoted lines, or of the writer's own. */
export interface Passage {
  quoted: boolean;
  lines: string[];
}

/** One space may lead, as it does in flowed mail. More would be code, such as a wrapped comparison. */
const QUOTE = /^ ?>/;

function isBlank(line: string | undefined): boolean {
  return line?.trim() === '';
}

/** Blank lines stay inside a passage, and are dropped between passages. */
export function passagesOf(text: string): Passage[] {
  const passages: Passage[] = [];
  for (const line of text.split(/\r?\n/)) {
    const current = passages.at(-1);
    const quoted = QUOTE.test(line);
    if (isBlank(line) || current?.quoted === quoted) current?.lines.push(line);
    else passages.push({ quoted, lines: [line] });
  }
  for (const { lines } of passages) while (isBlank(lines.at(-1))) lines.pop();
  return passages;
}
