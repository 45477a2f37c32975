import { lowerAscii, trimStart, type ByteString } from '../bytes';
import { isScissors, startsPatch } from './body-marks';
import { nextLine } from './headers';

export type FieldName = 'from' | 'subject' | 'date';
export type Fields = Partial<Record<FieldName, ByteString>>;

export interface BodyRules {
  scissors: boolean;
  inBodyHeaders: boolean;
  decodeHeader: (value: ByteString) => ByteString;
  /** Null drops the line. */
  recodeLine: (line: ByteString) => ByteString | null;
}

const FIELD = /^(from|subject|date):/i;
const QUOTED_ENVELOPE = /^>From [0-9a-f]{40} Mon Sep 17 00:00:00 2001\n$/;
const BARE_SUBJECT = /^\[PATCH\][ \t\r\n]/;

/** Sorts the text of a body into the headers at its top, the commit message and the patch. */
export class BodyDivision {
  fields: Fields = {};
  message: ByteString = '';
  patch: ByteString = '';
  private zone: 'headers' | 'message' | 'patch' = 'headers';
  /** A header that may go on in the next line. */
  private open: { name: FieldName; lines: ByteString[] } | null = null;

  constructor(private readonly rules: BodyRules) {}

  /** Stops early, with false, at a line that cannot be recoded. */
  add(text: ByteString): boolean {
    let position = 0;
    while (position < text.length && this.zone !== 'patch') {
      const line = text.slice(position, (position = nextLine(text, position)));
      if (this.zone === 'headers' && this.takeHeaderLine(line)) continue;
      this.zone = 'message';
      const recoded = this.rules.recodeLine(line);
      if (recoded === null) return false;
      this.takeMessageLine(recoded);
    }
    this.patch += text.slice(position);
    return true;
  }

  closeHeader(): void {
    if (!this.open) return;
    const unfolded = this.open.lines.join('').replace(/\n(?!$)/g, '');
    this.fields[this.open.name] = this.rules.decodeHeader(trimStart(unfolded));
    this.open = null;
  }

  private takeHeaderLine(line: ByteString): boolean {
    if (line === '\n') {
      if (this.open) this.zone = 'message';
      this.closeHeader();
      return true;
    }
    if (!this.rules.inBodyHeaders) return false;
    if (this.open && /^[ \t]/.test(line) && !(this.rules.scissors && isScissors(line))) {
      this.open.lines.push(line);
      return true;
    }
    this.closeHeader();
    if (BARE_SUBJECT.test(line)) {
      this.fields.subject = line;
      return true;
    }
    const name = lowerAscii(FIELD.exec(line)?.[1] ?? '') as FieldName | '';
    if (name === '' || name in this.fields) return QUOTED_ENVELOPE.test(line);
    this.open = { name, lines: [line.slice(name.length + 1)] };
    return true;
  }

  private takeMessageLine(line: ByteString): void {
    if (this.rules.scissors && isScissors(line)) {
      this.message = '';
      this.fields = {};
      this.zone = 'headers';
    } else if (startsPatch(line)) {
      this.patch = line;
      this.zone = 'patch';
    } else {
      this.message += line;
    }
  }
}
