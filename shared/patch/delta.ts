import type { ByteString } from '../bytes';
import { MAX_INFLATED_SIZE } from '../limits';

/** A delta starts with the sizes of its source and its result, seven bits to a byte. */
export function deltaHeader(delta: ByteString): { sourceSize: number; resultSize: number; end: number } {
  let at = 0;

  function readSize(): number {
    let size = 0;
    for (let scale = 1; at < delta.length; scale *= 0x80) {
      const byte = delta.charCodeAt(at++);
      size += (byte & 0x7f) * scale;
      if (byte < 0x80) break;
    }
    return size;
  }

  return { sourceSize: readSize(), resultSize: readSize(), end: at };
}

/** Applies a delta in the format of git's packs (gitformat-pack). Null if it does not fit the source. */
export function applyDelta(source: ByteString, delta: ByteString): ByteString | null {
  const { sourceSize, resultSize, end } = deltaHeader(delta);
  let at = end;

  /** A little-endian number, of which only the bytes marked in `present` are stored. */
  function readSparse(present: number): number {
    let value = 0;
    for (let bits = present, scale = 1; bits > 0; bits >>= 1, scale *= 0x100)
      if (bits & 1) value += delta.charCodeAt(at++) * scale;
    return value;
  }

  if (sourceSize !== source.length) return null;
  let missing = resultSize;
  if (!(missing <= MAX_INFLATED_SIZE)) return null;
  const pieces: ByteString[] = [];
  while (at < delta.length) {
    const instruction = delta.charCodeAt(at++);
    const copies = instruction >= 0x80;
    const offset = copies ? readSparse(instruction & 0x0f) : at;
    const length = copies ? readSparse((instruction >> 4) & 0x07) || 0x10000 : instruction;
    const piece = (copies ? source : delta).slice(offset, offset + length);
    if (!copies) at += length;
    if (length === 0 || at > delta.length || piece.length !== length || length > missing) return null;
    missing -= length;
    pieces.push(piece);
  }
  return missing === 0 ? pieces.join('') : null;
}
