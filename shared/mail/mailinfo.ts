import { trimStart, type ByteString } from '../bytes';
import type { Codecs } from '../codecs';
import { fail, ok, type Result } from '../result';
import { parseAuthor, type Author } from './author';
import { decodeWords, type EncodedWordFailure } from './encoded-words';
import type { Header } from './headers';
import { BodyDivision, type FieldName, type Fields } from './mailinfo-body';
import { PartFormat, passages, type Passage } from './mailinfo-parts';
import { recoderTo, type Recoder } from './recoding';
import { cleanSubject, collapseSpace, type SubjectCleaning } from './subject';

export type QuotedCr = 'nowarn' | 'warn' | 'strip';

export interface MailinfoOptions {
  /** 'all-tags' unless given. Git's -b is 'patch-tags', and -k 'none'. */
  subject?: SubjectCleaning;
  /** The charset for author, subject and message: UTF-8 unless given. Null leaves them as they are. */
  encoding?: string | null;
  scissors?: boolean;
  /** End the message with the mail's Message-Id. */
  messageId?: boolean;
  /** 'warn' unless given. */
  quotedCr?: QuotedCr;
  /** Let From, Subject and Date lines at the top of the body override the headers. On unless false. */
  inBodyHeaders?: boolean;
}

/** A field is null when the mail has no such header. */
export interface MailInfo {
  author: Author | null;
  subject: ByteString | null;
  date: ByteString | null;
  /** The body up to the patch, not yet cleaned: see commit-message.ts. */
  message: ByteString;
  patch: ByteString;
  /** Whether the author comes from a From line in the body. */
  authorInBody: boolean;
  flowed: boolean;
  /** How many parts had CRLF line ends to warn of. */
  crlfWarnings: number;
}

export type MailFault =
  | EncodedWordFailure
  | { kind: 'empty' }
  | { kind: 'nested-too-deep' }
  | { kind: 'nul-in-header'; name: FieldName };

export interface MailinfoFailure {
  faults: [MailFault, ...MailFault[]];
  /** What had been read by then. */
  partial: MailInfo;
}

class MailReading {
  readonly format = new PartFormat();
  private readonly faults: MailFault[] = [];
  private readonly fields: Fields = {};
  private readonly body: BodyDivision;
  private readonly recode: Recoder;
  private messageId: ByteString | null = null;
  private sawCrlf = false;
  private crlfWarnings = 0;

  constructor(
    private readonly options: MailinfoOptions,
    codecs: Pick<Codecs, 'recode'>,
  ) {
    this.recode = recoderTo(options.encoding === undefined ? 'UTF-8' : options.encoding, codecs);
    this.body = new BodyDivision({
      scissors: options.scissors ?? false,
      inBodyHeaders: options.inBodyHeaders ?? true,
      decodeHeader: (value) => this.decode(value),
      recodeLine: (line) => this.noting(this.recode(line, this.format.charset)),
    });
  }

  read(source: Iterable<Passage>): Result<MailInfo, MailinfoFailure> {
    for (const passage of source) {
      if (passage.kind === 'headers') this.takeHeaders(passage.headers, passage.ofPart);
      else if (passage.kind === 'text') this.takeText(passage.text);
      else this.endPart(passage.kind === 'mail-end');
      if (this.faults.length > 0) break;
    }
    const info = this.summary();
    const [first, ...others] = this.faults;
    return first ? fail({ faults: [first, ...others], partial: info }) : ok(info);
  }

  private noting(result: Result<ByteString, MailFault>): ByteString | null {
    if (result.ok) return result.value;
    this.faults.push(result.failure);
    return null;
  }

  /** Git reads a header only up to a NUL. */
  private decode(value: ByteString): ByteString {
    const text = value.split('\0', 1)[0] ?? '';
    return this.noting(decodeWords(text, this.recode)) ?? text;
  }

  /** The last From, Subject or Date of the mail counts; those of a part only fill gaps. */
  private takeHeaders(headers: Header[], ofPart: boolean): void {
    for (const { name, value } of headers) {
      if (name === 'from' || name === 'subject' || name === 'date') {
        if (!ofPart || !(name in this.fields)) this.fields[name] = this.decode(value);
      } else if (name === 'content-type') {
        if (!this.format.setContentType(this.decode(value))) this.faults.push({ kind: 'nested-too-deep' });
      } else if (name === 'content-transfer-encoding') {
        this.format.setEncoding(this.decode(value));
      } else if (name === 'message-id') {
        const id = this.decode(value);
        if (this.options.messageId && this.body.patch === '') this.messageId = id;
      }
    }
  }

  private takeText(text: ByteString): void {
    const hasCrlf = !this.format.flowed && text.includes('\r\n');
    this.sawCrlf ||= hasCrlf;
    this.body.add(hasCrlf && this.options.quotedCr === 'strip' ? text.replaceAll('\r\n', '\n') : text);
  }

  private endPart(last: boolean): void {
    if (this.sawCrlf && (this.options.quotedCr ?? 'warn') === 'warn') this.crlfWarnings++;
    this.sawCrlf = false;
    if (last) this.body.closeHeader();
  }

  private summary(): MailInfo {
    const { message, patch, fields: inBody } = this.body;
    // Headers in the body count only in a mail that has a patch.
    const fields = { ...this.fields, ...(patch ? inBody : {}) };
    for (const name of ['from', 'subject', 'date'] as const) {
      if (fields[name]?.includes('\0')) this.faults.push({ kind: 'nul-in-header', name });
    }
    const { from, subject, date } = fields;
    return {
      author: from === undefined ? null : parseAuthor(from),
      subject: subject === undefined ? null : cleanSubject(subject, this.options.subject),
      date: date === undefined ? null : collapseSpace(date),
      message: patch && this.messageId !== null ? `${message}Message-Id: ${this.messageId}\n` : message,
      patch,
      authorInBody: patch !== '' && 'from' in inBody,
      flowed: this.format.flowed,
      crlfWarnings: this.crlfWarnings,
    };
  }
}

/** Splits one mail into author, subject, date, message and patch, byte for byte as `git mailinfo` does. */
export function mailinfo(
  mail: ByteString,
  options: MailinfoOptions,
  codecs: Pick<Codecs, 'recode'>,
): Result<MailInfo, MailinfoFailure> {
  const reading = new MailReading(options, codecs);
  const text = trimStart(mail);
  const result = reading.read(passages(text, reading.format));
  return text === '' && result.ok ? fail({ faults: [{ kind: 'empty' }], partial: result.value }) : result;
}

/** The same division for a body that the caller has chosen and decoded, such as one MIME part. */
export function mailinfoOfText(
  { headers, text, charset }: { headers: Header[]; text: ByteString; charset: ByteString },
  options: MailinfoOptions,
  codecs: Pick<Codecs, 'recode'>,
): Result<MailInfo, MailinfoFailure> {
  const reading = new MailReading(options, codecs);
  reading.format.charset = charset;
  return reading.read([
    { kind: 'headers', headers: headers.filter(({ name }) => !name.startsWith('content-')), ofPart: false },
    { kind: 'text', text },
    { kind: 'mail-end' },
  ]);
}
