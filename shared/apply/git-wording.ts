// What git prints to stderr while it applies a patch, byte for byte, for the commands that stand in for it.
import type { ByteString } from '../bytes';
import { MAX_INFLATED_SIZE } from '../limits';
import { counted } from '../patch/diffstat';
import { quotePath } from '../patch/quoting';
import { pathOf, sourcePathOf, type FilePatch, type ParseFailure } from '../patch/types';
import type { HunkOutcome } from './apply-hunks';
import type { Cause, FileOutcome } from './outcome';
import type { WhitespaceError, WhitespaceFault } from './whitespace';
import type { WhitespaceAction } from './whitespace-rule';

export type Verbosity = 'quiet' | 'normal' | 'verbose';

export const NO_PATCHES = 'No valid patches in input (allow with "--allow-empty")';

/** Git cuts an error or warning to this length. */
const LONGEST_REPORT = 4095;
const SHOWN_WHITESPACE_ERRORS = 5;

const FAULT_NAMES: Record<WhitespaceFault, string> = {
  'blank-at-eol': 'trailing whitespace',
  'blank-at-eof': 'new blank line at EOF',
  'space-before-tab': 'space before tab in indent',
  'indent-with-non-tab': 'indent with spaces',
  'tab-in-indent': 'tab in indent',
};

/** Git prints lines as C strings. */
function upToNul(text: ByteString): ByteString {
  return text.split('\0', 1)[0] ?? '';
}

function octal(mode: number | null): string {
  return (mode ?? 0).toString(8);
}

/** The message after `error: `. */
export function parseFailureText(failure: ParseFailure): ByteString {
  const { line } = failure;
  switch (failure.kind) {
    case 'corrupt-hunk':
      return `corrupt patch at line ${line}`;
    case 'hunk-without-header':
      return `patch fragment without header at line ${line}: ${failure.text}`;
    case 'no-change':
      return `patch with only garbage at line ${line}`;
    case 'no-name':
      return `unable to find filename in patch at line ${line}`;
    case 'name-too-long':
      return `file name at line ${line} is too long`;
    case 'no-name-after-strip':
      return `git diff header lacks filename information when removing ${counted(failure.strip, 'leading pathname component')} (line ${line})`;
    case 'one-name-missing':
      return `git diff header lacks filename information (line ${line})`;
    case 'name-mismatch':
      return `git apply: bad git-diff - inconsistent ${failure.side} filename on line ${line}`;
    case 'expected-dev-null':
      return `git apply: bad git-diff - expected /dev/null${failure.found === null ? '' : `, got ${failure.found}`} on line ${line}`;
    case 'bad-mode':
      return `invalid mode on line ${line}: ${failure.text}`;
    case 'contradictory-header':
      return `inconsistent header lines ${failure.firstLine} and ${line}`;
    case 'new-file-has-old-lines':
      return `new file ${failure.path} depends on old contents`;
    case 'deleted-file-has-new-lines':
      return `deleted file ${failure.path} still has contents`;
    case 'corrupt-binary':
      return `corrupt binary patch at line ${line}: ${failure.text}`;
    case 'unknown-binary':
      return `unrecognized binary patch at line ${line}`;
    case 'binary-too-large':
      return `binary patches inflate to more than ${MAX_INFLATED_SIZE >> 20} MiB at line ${line}`;
  }
}

/** The messages after `error: `, in order. */
export function causeTexts(cause: Cause, patch: FilePatch): ByteString[] {
  const source = sourcePathOf(patch);
  const target = pathOf(patch);
  const fails = `${source}: patch does not apply`;
  const unfit = `binary patch does not apply to '${source}'`;
  switch (cause.kind) {
    case 'hunk':
      return [fails];
    case 'missing':
      return [`${source}: does not exist in index`];
    case 'missing-on-disk':
      return [`${source}: No such file or directory`];
    case 'exists':
      return [`${target}: already exists in index`];
    case 'exists-on-disk':
      return [`${target}: already exists in working directory`];
    case 'gone':
      return [`path ${source} has been renamed/deleted`];
    case 'wrong-type':
      return [`${source}: wrong type`];
    case 'type-change':
      return [
        `new mode (${octal(patch.newMode)}) of ${target} does not match old mode (${octal(patch.oldMode)})${source === target ? '' : ` of ${source}`}`,
      ];
    case 'leaves-content':
      return ['removal patch leaves file contents', fails];
    case 'bad-submodule':
      return [`corrupt patch for submodule ${target}`];
    case 'unsafe-path':
      return [`invalid path '${cause.path}'`];
    case 'beyond-symlink':
      return [`affected file '${target}' is beyond a symbolic link`];
    case 'file-and-directory':
      return [
        `'${target}' appears as both a file and as a directory`,
        `unable to add cache entry for ${target}`,
      ];
    case 'differs-from-index':
      return [`${source}: does not match index`];
    case 'intended':
      return [`${target}: does not match index`];
    case 'read-beyond-symlink':
      return [`reading from '${source}' beyond a symbolic link`, fails];
    case 'unreadable':
      return [`unable to open or read ${source}`, `failed to read ${source}`, fails];
    case 'system':
      return [`${cause.path}: ${cause.reason}`];
    case 'binary-short-ids':
      return [`cannot apply binary patch to '${source}' without full index line`, fails];
    case 'binary-other-content':
      return [
        `the patch applies to '${source}' (${cause.found}), which does not match the current contents.`,
        fails,
      ];
    case 'binary-without-data':
      return [`missing binary patch data for '${source}'`, unfit, fails];
    case 'binary-irreversible':
      return [`cannot reverse-apply a binary patch without the reverse hunk to '${target}'`, unfit, fails];
    case 'binary-too-large':
      return [`binary patches inflate to more than ${MAX_INFLATED_SIZE >> 20} MiB at '${target}'`, fails];
    case 'binary-unfit':
      return [unfit, fails];
    case 'binary-wrong-result':
      return [
        `binary patch to '${source}' creates incorrect result (expecting ${patch.newId}, got ${cause.found})`,
        fails,
      ];
  }
}

export interface TranscriptOptions {
  verbosity: Verbosity;
  action: WhitespaceAction;
  /** core.quotePath. */
  quoteHighBytes?: boolean;
}

/** Git's stderr for one run, which counts whitespace errors across its inputs. */
export class Transcript {
  /** The name of the patch file that is being applied. */
  input: ByteString = '';
  whitespaceErrors = 0;
  private fixedLines = 0;

  constructor(
    private readonly write: (text: ByteString) => void,
    private readonly options: TranscriptOptions,
  ) {}

  relay(text: ByteString): void {
    if (this.options.verbosity !== 'quiet') this.write(text);
  }

  say(line: ByteString): void {
    this.relay(`${line}\n`);
  }

  detail(line: ByteString): void {
    if (this.options.verbosity === 'verbose') this.say(line);
  }

  error(message: ByteString, label = 'error'): void {
    this.say(
      `${label}: ${upToNul(message)}`.slice(0, LONGEST_REPORT).replace(/[\x00-\x08\x0b-\x1f\x7f]/g, '?'),
    );
  }

  warning(message: ByteString): void {
    this.error(message, 'warning');
  }

  /** `old => new` for a file that moves. */
  name(patch: FilePatch): ByteString {
    const names = new Set([sourcePathOf(patch), pathOf(patch)]);
    return Array.from(names, (name) => quotePath(name, this.options.quoteHighBytes)).join(' => ');
  }

  whitespace({ line, faults, text }: WhitespaceError): void {
    if (++this.whitespaceErrors > SHOWN_WHITESPACE_ERRORS && this.options.action !== 'error-all') return;
    this.say(
      `${this.input}:${line}: ${faults.map((fault) => FAULT_NAMES[fault]).join(', ')}.\n${upToNul(text)}`,
    );
  }

  checking(patch: FilePatch): void {
    this.detail(`Checking patch ${this.name(patch)}...`);
  }

  unexpectedMode({ patch, unexpectedMode }: FileOutcome): void {
    if (unexpectedMode === null) return;
    this.warning(`${patch.oldPath} has type ${octal(unexpectedMode)}, expected ${octal(patch.oldMode)}`);
  }

  hunks({ patch, hunks, fixedLines }: FileOutcome): void {
    this.fixedLines += fixedLines;
    hunks.forEach((outcome, index) => this.hunk(patch, outcome, index));
  }

  /** After a mere `attempt`, git does not yet conclude that the patch does not apply. */
  cause({ patch, cause }: FileOutcome, stage: 'attempt' | 'final' = 'final'): void {
    for (const text of cause ? causeTexts(cause, patch) : [])
      if (stage === 'final' || !text.endsWith(': patch does not apply')) this.error(text);
  }

  /** All that git says while it checks one file. */
  file(outcome: FileOutcome): void {
    this.checking(outcome.patch);
    this.unexpectedMode(outcome);
    this.hunks(outcome);
    this.cause(outcome);
  }

  /** What git says once it has written a file. */
  written({ patch, hunks }: FileOutcome): void {
    const rejects = hunks.filter((hunk) => !hunk.placed).length;
    if (rejects === 0) this.detail(`Applied patch ${this.name(patch)} cleanly.`);
    else this.say(`Applying patch ${this.name(patch)} with ${counted(rejects, 'reject')}...`);
  }

  /** And once it has written its `.rej` file. */
  rejected({ hunks }: FileOutcome): void {
    hunks.forEach(({ placed }, index) =>
      this.say(placed ? `Hunk #${index + 1} applied cleanly.` : `Rejected hunk #${index + 1}.`),
    );
  }

  /** The closing count of whitespace errors. Git leaves it out when a patch has failed. */
  whitespaceTotals(applied: boolean): void {
    const { action } = this.options;
    const count = this.whitespaceErrors;
    if (count === 0) return;
    if (count > SHOWN_WHITESPACE_ERRORS && action !== 'error-all')
      this.warning(`squelched ${counted(count - SHOWN_WHITESPACE_ERRORS, 'whitespace error')}`);
    const adds = `${count} ${count === 1 ? 'line adds' : 'lines add'} whitespace errors.`;
    if (action === 'error' || action === 'error-all') this.error(adds);
    else if (this.fixedLines === 0 || !applied) this.warning(adds);
    else this.warning(`${counted(this.fixedLines, 'line')} applied after fixing whitespace errors.`);
  }

  private hunk(patch: FilePatch, outcome: HunkOutcome, index: number): void {
    if (!outcome.placed) {
      if (this.options.verbosity === 'verbose')
        this.error(`while searching for:\n${outcome.expected.join('')}`);
      return this.error(`patch failed: ${sourcePathOf(patch)}:${patch.hunks[index]?.oldStart}`);
    }
    const { line, reduced, blankAtEof } = outcome;
    const offset = patch.reversed ? -outcome.offset : outcome.offset;
    if (blankAtEof !== null) this.whitespace({ line: blankAtEof, faults: ['blank-at-eof'], text: '+' });
    if (offset !== 0)
      this.detail(`Hunk #${index + 1} succeeded at ${line} (offset ${counted(offset, 'line')}).`);
    if (reduced)
      this.say(`Context reduced to (${reduced.leading}/${reduced.trailing}) to apply fragment at ${line}`);
  }
}
