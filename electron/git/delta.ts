// Git's delta format (gitformat-pack(5)): two sizes, then orders to copy from the base or insert new bytes.
import type { ByteString } from '../../shared/bytes';

/** The shortest run that is worth a copy. */
const PROBE = 24;
/** How far ahead in the base a run is looked for. It keeps the time linear, and a patch seldom removes more. */
const WINDOW = 4096;
const LONGEST_COPY = 0xffff;
const LONGEST_INSERT = 0x7f;

function size(length: number): ByteString {
  return length < 0x80
    ? String.fromCharCode(length)
    : String.fromCharCode(0x80 | (length & 0x7f)) + size(length >>> 7);
}

/** The first byte says that four bytes of offset and two of length follow, lowest first. */
function copy(offset: number, length: number): ByteString {
  const bytes = [offset, offset >>> 8, offset >>> 16, offset >>> 24, length, length >>> 8];
  return String.fromCharCode(0xbf, ...bytes.map((byte) => byte & 0xff));
}

function insert(bytes: ByteString): ByteString {
  let orders = '';
  for (let at = 0; at < bytes.length; at += LONGEST_INSERT) {
    const piece = bytes.slice(at, at + LONGEST_INSERT);
    orders += String.fromCharCode(piece.length) + piece;
  }
  return orders;
}

function commonLength(base: ByteString, from: number, target: ByteString, at: number): number {
  const most = Math.min(LONGEST_COPY, base.length - from, target.length - at);
  let length = 0;
  for (const step of [512, 32, 1]) {
    const isSame = (): boolean =>
      base.slice(from + length, from + length + step) === target.slice(at + length, at + length + step);
    while (length + step <= most && isSame()) length += step;
  }
  return length;
}

/** A delta that makes `target` from `base`. It is small if a patch made the one from the other. */
export function makeDelta(base: ByteString, target: ByteString): ByteString {
  let delta = size(base.length) + size(target.length);
  let from = 0;
  let done = 0;
  for (let at = 0; at + PROBE <= target.length;) {
    const found = base.slice(from, from + WINDOW).indexOf(target.slice(at, at + PROBE));
    if (found < 0) {
      at += PROBE;
      continue;
    }
    const length = commonLength(base, from + found, target, at);
    delta += insert(target.slice(done, at)) + copy(from + found, length);
    // A short run may be a repeated line further down, which must not draw the search past the true place.
    if (length >= 4 * PROBE) from += found + length;
    done = at += length;
  }
  return delta + insert(target.slice(done));
}
