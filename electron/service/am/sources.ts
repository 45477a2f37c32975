// From the operands of `am` to a list of mails.
import fs from 'node:fs';
import path from 'node:path';
import type { ByteString } from '../../../shared/bytes';
import { MAX_INFLATED_SIZE } from '../../../shared/limits';
import { maildirMail, splitMbox } from '../../../shared/mail/mbox';
import {
  detectFormat,
  hgToMail,
  stgitSeries,
  stgitToMail,
  type PatchFormat,
} from '../../../shared/mail/patch-formats';
import { withoutCrlf, type SavedFile } from '../../../shared/mail/saved-file';
import { Refusal } from '../../../shared/problem';
import { toText } from '../../../shared/utf8';
import { readFileWithin } from '../../platform/bounded-read';
import { errorWords } from '../../platform/system-error';
import { fatal, SplitError } from './failure';
import { cannotSplit, cleaned, isFolder, maildirFiles, withinLimit } from './mailbox-files';
import type { Terminal } from './session';

function mailboxTooLarge(name: string): Refusal {
  return new Refusal({
    code: 'mailbox-too-large',
    message: `${name} is larger than ${MAX_INFLATED_SIZE >> 20} MiB.`,
    next: 'Split it with `applique mailsplit`, and give `am` the files.',
  });
}

export async function pipedMailbox(terminal: Terminal): Promise<ByteString> {
  const bytes = await terminal.readAll(MAX_INFLATED_SIZE);
  if (bytes === null) throw mailboxTooLarge('The standard input');
  return bytes;
}

/** Reads each file once, since it may be a pipe. Names are relative to `base`; `-` is the standard input. */
export class Sources {
  private readonly files = new Map<string, SavedFile>();

  constructor(
    private readonly names: string[],
    private readonly base: string,
    standardInput: ByteString | null,
  ) {
    if (standardInput !== null) this.files.set('-', cleaned(standardInput, '-'));
  }

  /** Git goes by the first file alone, and takes the standard input for an mbox. */
  detect(): PatchFormat | null {
    const [first = '-'] = this.names;
    if (first === '-' || fs.statSync(this.locate(first), { throwIfNoEntry: false })?.isDirectory())
      return 'mbox';
    try {
      return detectFormat(this.read(first).bytes);
    } catch (error) {
      throw error instanceof SplitError ? fatal(error.message) : error;
    }
  }

  /** What copying from a terminal or a web page has left in the first line, if anything. */
  detectionHint(): string {
    const [line = ''] = this.read(this.names[0] ?? '-').bytes.split('\n', 1);
    const cause = line.includes('\x1b[')
      ? 'terminal colour codes'
      : line.includes('\xc2\xa0') && 'no-break spaces';
    return cause ? `hint: Line 1 has ${cause}. Save the mail itself instead of copying its text.\n` : '';
  }

  mails(format: PatchFormat, keepCr: boolean): ByteString[] {
    switch (format) {
      case 'mbox':
      case 'mboxrd':
        return this.names.flatMap((name) => this.mailbox(name, keepCr, format === 'mboxrd'));
      case 'stgit':
        return this.names.map((name) => stgitToMail(this.exported(name)));
      case 'stgit-series':
        return this.series().map((name) => stgitToMail(this.exported(name)));
      case 'hg':
        return this.names.map((name) => this.changeset(name));
    }
  }

  /** The files that end inside an added line. An editor may have dropped the newline, or a download the rest. */
  perhapsCutShort(): string[] {
    const endsInAddition = (bytes: ByteString): boolean =>
      bytes[bytes.lastIndexOf('\n', bytes.length - 2) + 1] === '+';
    return [...this.files]
      .filter(
        ([, { bytes, forms }]) =>
          forms.includes('no-last-newline') && endsInAddition(bytes) && bytes.includes('\n@@ -'),
      )
      .map(([name]) => (name === '-' ? 'the input' : name));
  }

  private locate(name: string): string {
    return name === '' || path.isAbsolute(name) ? name : `${this.base}${path.sep}${name}`;
  }

  private read(name: string): SavedFile {
    const known = this.files.get(name);
    if (known) return known;
    let bytes: ByteString | null;
    try {
      bytes = readFileWithin(this.locate(name), MAX_INFLATED_SIZE);
    } catch (error) {
      throw new SplitError(`could not open '${name}' for reading: ${errorWords(error)}`);
    }
    if (bytes === null) throw mailboxTooLarge(name);
    const saved = cleaned(bytes, name);
    this.files.set(name, saved);
    return saved;
  }

  private mailbox(name: string, keepCr: boolean, mboxrd: boolean): ByteString[] {
    if (name !== '-' && isFolder(this.locate(name), name)) {
      const files = maildirFiles(this.locate(name), name);
      return Array.from(files, (file) =>
        maildirMail(cleaned(file.bytes, file.name).bytes, { keepCr, mboxrd }),
      );
    }
    const mails = splitMbox(this.read(name).bytes, { keepCr, mboxrd });
    if (mails.length === 0 && name !== '-') throw cannotSplit(name, `empty mbox: '${name}'`);
    return mails.map((mail) => withinLimit(mail, name));
  }

  /** Git keeps the CRs of these formats. But in a file that it could not read at all, they are the editor's. */
  private exported(name: string): ByteString {
    const { bytes, forms } = this.read(name);
    const resaved = forms.includes('wide-characters') || forms.includes('byte-order-mark');
    return (resaved && withoutCrlf(bytes)) || bytes;
  }

  private series(): string[] {
    const [name = '-', another] = this.names;
    if (name === '-' || another !== undefined) {
      throw new SplitError('Only one StGIT patch series can be applied at once');
    }
    const { bytes } = this.read(name);
    return stgitSeries(withoutCrlf(bytes) ?? bytes).map((file) => `${path.dirname(name)}/${toText(file)}`);
  }

  private changeset(name: string): ByteString {
    const mail = hgToMail(this.exported(name));
    if (!mail.ok) throw new SplitError('invalid Date line', `could not parse patch '${name}'`);
    return mail.value;
  }
}
