/** A stretch of one line, and the CSS class that marks it. */
export interface Span {
  from: number;
  to: number;
  style: string;
}

/** Cuts a line wherever a mark starts or ends. Within a layer, spans are in order and do not overlap. */
export function cutIntoPieces(text: string, layers: Span[][]): { text: string; style: string }[] {
  const cuts = [...new Set([0, text.length, ...layers.flat().flatMap(({ from, to }) => [from, to])])].sort(
    (a, b) => a - b,
  );
  const pieces = cuts.slice(1).map((to, index) => ({ text: text.slice(cuts[index], to), style: '' }));
  const pieceAt = new Map(cuts.map((cut, index) => [cut, index]));
  for (const { from, to, style } of layers.flat()) {
    for (const piece of pieces.slice(pieceAt.get(from), pieceAt.get(to)))
      piece.style = `${piece.style} ${style}`.trim();
  }
  return pieces;
}

/** What git objects to by default in an added line: a space before a tab in the indent, and blanks at the end. */
export function whitespaceErrors(line: string): Span[] {
  const text = line.endsWith('\r') ? line.slice(0, -1) : line;
  let end = text.length;
  while (text[end - 1] === ' ' || text[end - 1] === '\t') end--;
  const indent = /^[ \t]*/.exec(text.slice(0, end))?.[0] ?? '';
  const errors = [
    { from: indent.indexOf(' '), to: indent.lastIndexOf(' \t') + 1 },
    { from: end, to: text.length },
  ];
  return errors
    .filter(({ from, to }) => from >= 0 && from < to)
    .map((error) => ({ ...error, style: 'whitespace-error' }));
}
