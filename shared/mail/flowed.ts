// RFC 3676: in format=flowed text, a line that ends in a space goes on in the next.
import { splitLines, type ByteString } from '../bytes';

/** Held text shorter than this may yet turn out to be a signature's `-- ` line. */
const SHORT = 5;

function withoutLineEnd(line: ByteString): ByteString {
  return line.slice(0, line.length - (line.endsWith('\r\n') ? 2 : Number(line.endsWith('\n'))));
}

/** Joins flowed lines, one at a time. As in git, quote marks are text like any other. */
export class Unflowing {
  /** The start of a line whose end has not come yet, in pieces, from `first` on. None is empty. */
  private held: ByteString[] = [];
  private first = 0;

  constructor(private readonly deleteSpace: boolean) {}

  /** The lines that this one completes. */
  add(line: ByteString): ByteString[] {
    const text = withoutLineEnd(line);
    if (text === '-- ') return [this.release(), line].filter(Boolean);
    const stuffing = Number(text.startsWith(' '));
    if (text.length === stuffing || !text.endsWith(' ')) return [this.release() + line.slice(stuffing)];
    this.hold(text.slice(stuffing, this.deleteSpace ? -1 : undefined));
    return [];
  }

  /** Reads what is held and this line as one line, without going over a long paragraph again. */
  addToHeld(line: ByteString): ByteString[] {
    const opening = this.held.slice(this.first, this.first + SHORT).map((piece) => piece.slice(0, SHORT));
    if (opening.join('').length < SHORT) return this.add(this.release() + line);
    // Two bytes of what is held, a space and a CR, can decide how the line ends.
    const end = [this.takeLast(), this.takeLast()].reverse().join('') + line;
    const start = this.held[this.first] ?? '';
    if (start === ' ') this.first++;
    else if (start.startsWith(' ')) this.held[this.first] = start.slice(1);
    const text = withoutLineEnd(end);
    if (!text.endsWith(' ')) return [this.release() + end];
    this.hold(text.slice(0, this.deleteSpace ? -1 : undefined));
    return [];
  }

  hold(text: ByteString): void {
    if (text) this.held.push(text);
  }

  release(): ByteString {
    const text = this.held.slice(this.first).join('');
    this.held = [];
    this.first = 0;
    return text;
  }

  private takeLast(): ByteString {
    const piece = this.held.pop() ?? '';
    this.hold(piece.slice(0, -1));
    return piece.slice(-1);
  }
}

export function unflow(text: ByteString, deleteSpace: boolean): ByteString {
  const unflowing = new Unflowing(deleteSpace);
  const lines = splitLines(text).map((line) => unflowing.add(line).join('\n'));
  const rest = unflowing.release();
  return lines.join('') + (rest && `${rest}\n`);
}
