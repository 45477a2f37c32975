// RFC 3676: in format=flowed text, a line that ends in a space goes on in the next.
import { splitLines, type ByteString } from '../bytes';

/** Joins flowed lines, one at a time. As in git, quote marks are text like any other. */
export class Unflowing {
  /** The start of a line whose end has not come yet. */
  held: ByteString = '';

  constructor(private readonly deleteSpace: boolean) {}

  /** The lines that this one completes. */
  add(line: ByteString): ByteString[] {
    const ending = line.endsWith('\r\n') ? 2 : Number(line.endsWith('\n'));
    const text = line.slice(0, line.length - ending);
    if (text === '-- ') return this.held ? [this.release(), line] : [line];
    const stuffing = Number(text.startsWith(' '));
    if (text.length === stuffing || !text.endsWith(' ')) return [this.release() + line.slice(stuffing)];
    this.held += text.slice(stuffing, this.deleteSpace ? -1 : undefined);
    return [];
  }

  release(): ByteString {
    const { held } = this;
    this.held = '';
    return held;
  }
}

export function unflow(text: ByteString, deleteSpace: boolean): ByteString {
  const unflowing = new Unflowing(deleteSpace);
  const lines = splitLines(text).map((line) => unflowing.add(line).join('\n'));
  return lines.join('') + (unflowing.held && `${unflowing.held}\n`);
}
