import type { MailOptions } from '../../../shared/mail/write/types';
import { Refusal } from '../../../shared/problem';

/** What to read from the repository. Words are spelled as on git's command line, one option to a word. */
export interface SeriesRequest {
  /** One revision alone means what HEAD has since then, unless `root` or a count is given. */
  revisions: string[];
  /** Null leaves it to git to tell which of the last `revisions` are paths. */
  paths: string[] | null;
  /** Such as `--max-count=3` or `--author=Ada`. */
  walkOptions: string[];
  /** Such as `-U5` or `--stat=100`. They follow those that the configuration gives. */
  diffOptions: string[];
  /** Such as `--notes=review` or `--no-notes`. */
  notesOptions: string[];
  root: boolean;
  ignoreIfInUpstream: boolean;
  /** Show commits that change nothing. */
  always: boolean;
  diffstat: boolean;
  binary: boolean;
  coverLetter: boolean | 'auto';
  base: { revision: string } | 'auto' | 'when-able' | null;
  /** The tip of the previous revision. */
  interdiff: string | null;
  /** The tip, or the range, of the previous revision. */
  rangeDiff: string | null;
  creationFactor: number | null;
  /** The charset for authors and messages; empty leaves each commit's as it is. */
  encoding: string;
}

/** Everything that `git format-patch` can be told about the mail itself. */
export interface FormatSettings {
  request: SeriesRequest;
  mail: MailOptions;
  /** Read in place of the default signature. Messages use the name, which starts at the top of the work tree. */
  signatureFile: { path: string; name: string } | null;
  /** Whether `mail.signature` was chosen, and so outranks the file. */
  signatureChosen: boolean;
  outputDirectory: string | null;
}

/** The options that still count: none if no notes are to be shown. */
export function shownNotes({ notesOptions }: SeriesRequest): string[] {
  return notesOptions.slice(notesOptions.lastIndexOf('--no-notes') + 1);
}

/** The message is git's own. The command line prints it alone, and the window adds the next step. */
export function cannotFormat(message: string, next: string): Refusal {
  return new Refusal({ code: 'cannot-format', message, next });
}
