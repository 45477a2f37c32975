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
