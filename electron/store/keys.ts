/**
 * A text as a number that fits a double, for indexes that only propose candidates. Whoever uses one
 * checks the candidates, so a collision costs time and nothing else. Part of the store's format.
 */
export function numericKey(text: string): number {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ code, 0x5bd1e995);
    high ^= high >>> 15;
  }
  return (high >>> 17) * 2 ** 32 + (low >>> 0);
}

/** `column IN ${EACH}` takes a list as one JSON parameter, so that the statement stays the same. */
export const EACH = '(SELECT value FROM json_each(?))';
