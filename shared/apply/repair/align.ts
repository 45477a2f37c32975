// Reading a damaged hunk along the lines of the file that it is for.
import { trimEnd, type ByteString } from '../../bytes';
import { harmsBetween, skeletonOf, type Harm } from './harm';
import type { LooseHunk } from './sections';

export type AlignedLine =
  /** Context and deleted lines are the file's own, with their line end. */
  | { sign: ' ' | '-'; text: ByteString }
  /** An added line is as it was mailed, in as many pieces as it was wrapped into, without LF. */
  | { sign: '+'; pieces: ByteString[]; ended: boolean };

export interface Alignment {
  lines: AlignedLine[];
  /** How many of the mailed lines belong to the hunk. */
  used: number;
  harms: Set<Harm>;
}

/** Lines with their skeletons, which are made on demand: most of a file is seldom looked at. */
export class Skeletal {
  readonly #skeletons: (ByteString | undefined)[];

  constructor(readonly lines: readonly ByteString[]) {
    this.#skeletons = new Array<ByteString | undefined>(lines.length);
  }

  skeleton(index: number): ByteString | undefined {
    const line = this.lines[index];
    return line === undefined ? undefined : (this.#skeletons[index] ??= skeletonOf(line));
  }
}

/** No mail program wraps a line that is shorter. */
const NARROWEST_WRAP = 60;
const AFTERWORD = /^(?:-- ?\r?\n|---|_{8}|diff |Index: |base-commit: |[ \t\r]*\n)/;

export function mayContinue(line: ByteString, next: ByteString | undefined): next is ByteString {
  if (next === undefined || /^[-+ \\]/.test(next) || AFTERWORD.test(next)) return false;
  return line.length + next.search(/[ \n]/) >= NARROWEST_WRAP;
}

/** One attempt, from one line of the file. */
export class Aligner {
  private readonly lines: AlignedLine[] = [];
  private readonly harms = new Set<Harm>();
  private oldLeft: number;
  private newLeft: number;

  constructor(
    { head }: LooseHunk,
    private readonly mailed: Skeletal,
    private readonly file: Skeletal,
    private inMail: number,
    private inFile: number,
  ) {
    this.oldLeft = head.oldCount;
    this.newLeft = head.newCount;
    if (inMail > 0) this.harms.add('wrapped');
  }

  /** The work done so far, in lines. */
  get steps(): number {
    return this.inMail + this.lines.length + 1;
  }

  run(): Alignment | null {
    while (this.oldLeft > 0 || this.newLeft > 0) if (!this.step() || this.newLeft < 0) return null;
    const last = this.lines.at(-1);
    if (last?.sign === '+' && mayContinue(last.pieces.at(-1) ?? '', this.mailed.lines[this.inMail]))
      this.takePiece();
    this.takeMarker();
    // With lines left over, what looked like damage is a file that has changed.
    const next = this.mailed.lines[this.inMail] ?? '\n';
    const leftOver = /^[-+ ]/.test(next) && !AFTERWORD.test(next);
    if (this.harms.size > 0 && (leftOver || (next === ' \n' && this.harms.has('lost-blank-line'))))
      return null;
    return { lines: this.lines, used: this.inMail, harms: this.harms };
  }

  private step(): boolean {
    if (this.takeMarker()) return true;
    const line = this.mailed.lines[this.inMail] ?? '';
    if (line.startsWith('+') && !(this.harms.has('lost-space') && this.wouldBeContext())) {
      this.lines.push({ sign: '+', pieces: [line.slice(1, -1)], ended: true });
      this.inMail++;
      this.newLeft--;
      return true;
    }
    return (
      (line.startsWith('-') && this.takeOld('-')) ||
      this.takeOld(' ') ||
      this.takeLostBlank(line) ||
      this.takePiece()
    );
  }

  private wouldBeContext(): boolean {
    return this.oldLeft > 0 && this.mailed.lines[this.inMail] === this.file.lines[this.inFile];
  }

  private takeMarker(): boolean {
    if (!/^\\(?: |\xc2?\xa0).{9}/.test(this.mailed.lines[this.inMail] ?? '')) return false;
    const last = this.lines.at(-1);
    // For old lines the file itself tells.
    if (last?.sign === '+') last.ended = false;
    else if (!last || last.text.endsWith('\n')) return false;
    this.inMail++;
    return true;
  }

  /** Takes as many mailed lines as make up the file's next line. */
  private takeOld(sign: ' ' | '-'): boolean {
    const text = this.file.lines[this.inFile];
    if (this.oldLeft === 0 || text === undefined) return false;
    const wanted = (sign === '-' ? sign : '') + (this.file.skeleton(this.inFile) ?? '');
    let end = this.inMail;
    let matched = 0;
    do {
      const piece = this.mailed.skeleton(end++);
      if (
        piece === undefined ||
        !wanted.startsWith(piece, matched) ||
        (piece === '' && end > this.inMail + 1)
      )
        return false;
      matched += piece.length;
    } while (matched < wanted.length);
    const first = this.mailed.lines[this.inMail]?.slice(0, -1) ?? '';
    if (end === this.inMail + 1)
      for (const harm of harmsBetween(first, sign + text.replace(/\n$/, ''))) this.harms.add(harm);
    else if (text.length < NARROWEST_WRAP / 2) return false;
    else this.harms.add('wrapped');
    this.inMail = end;
    return this.pushOld(sign, text);
  }

  /** Mailers trim blank lines, above all at the end of the text. */
  private takeLostBlank(line: ByteString): boolean {
    const text = this.file.lines[this.inFile];
    const last = this.lines.at(-1);
    if (this.oldLeft === 0 || text === undefined || trimEnd(text) !== '') return false;
    if (last?.sign === '+' && mayContinue(last.pieces.at(-1) ?? '', line)) {
      if (this.mailed.skeleton(this.inMail) !== this.file.skeleton(this.inFile + 1)) return false;
    }
    this.harms.add('lost-blank-line');
    return this.pushOld(' ', text);
  }

  private pushOld(sign: ' ' | '-', text: ByteString): true {
    this.lines.push({ sign, text });
    this.inFile++;
    this.oldLeft--;
    if (sign === ' ') this.newLeft--;
    return true;
  }

  private takePiece(): boolean {
    const last = this.lines.at(-1);
    const line = this.mailed.lines[this.inMail];
    if (last?.sign !== '+' || line === undefined || /^[\r\n]/.test(line)) return false;
    // Context that does not match starts with a space too, but so does a line wrapped within a run of them.
    if (line.startsWith(' ') && !last.pieces.at(-1)?.endsWith(' ')) return false;
    last.pieces.push(line.slice(0, -1));
    this.harms.add('wrapped');
    this.inMail++;
    return true;
  }
}
