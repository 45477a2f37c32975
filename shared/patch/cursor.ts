import type { ByteString } from '../bytes';

/** A place in the input, always at the start of a line. */
export class Cursor {
  offset = 0;

  constructor(
    readonly input: ByteString,
    public line: number,
  ) {}

  get remaining(): number {
    return this.input.length - this.offset;
  }

  /** Just past the current line's LF. */
  lineEnd(): number {
    return this.input.indexOf('\n', this.offset) + 1 || this.input.length;
  }

  /** The current line, with its LF if it has one. */
  peek(): ByteString {
    return this.input.slice(this.offset, this.lineEnd());
  }

  sees(start: ByteString): boolean {
    return this.input.startsWith(start, this.offset);
  }

  advance(): void {
    this.offset = this.lineEnd();
    this.line++;
  }
}
