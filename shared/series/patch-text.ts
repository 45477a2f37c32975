// Where a patch begins in a mail's text, and where its message ends, when git's rules would get it wrong.
import type { ByteString } from '../bytes';
import { isScissors } from '../mail/body-marks';
import { nextLine } from '../mail/headers';
import { findDiff } from './diff-outline';

export const SIGN_OFF = /(?<=^|\n)Signed-off-by: ([^\n]*)/g;
const SCISSORS_CANDIDATE = /(?<=^|\n)(?!> )[^\n]{0,100}?(?:>8|8<|>%|%<)[^\n]*\n/g;
const ENVELOPE = /(?<=^|\n)>?From [0-9a-f]{40,64} Mon Sep 17 00:00:00 2001\r?\n(?=[A-Za-z-]+: )/;
const HEADER_PARAGRAPH =
  /(?<=^|\n\r?\n|\n-{3,80}\r?\n|(?:>8|8<)[- ]{0,80}\r?\n)(?:(?:From|Date): [^\n]*\n){0,2}Subject: [^\n]*\n(?:(?:From: |Date: |[ \t])[^\n]*\n){0,5}\r?\n/;
/** A greeting, or what mailers put above a mail that they cite without quote marks. */
const CONVERSATION =
  /(?<=^|\n)(?:-{2,20} ?\w+ Message|\W{0,2}(?:Sent|To|Subject)[ *]?[:|]|(?:Hi|Hello|Dear|Ping|Thanks|LGTM|(?:Best |Kind )?Regards)\b[^\n]{0,25}\n)|wrote:\r?\n|<mailto:/i;
const SHOWN_COMMIT = /(?<=^|\n)commit [0-9a-f]{40,64}[^\n]*\nAuthor: ([^\r\n]*)\r?\nDate: ([^\n]*\n)\r?\n/;
const PULL_REQUEST = /(?<=^|\n)The following changes since commit |\b[Pp]lease pull\b/;
const SEPARATOR = /(?<=^|\n)---[ \t\r]*\n/g;
const DIFFSTAT_TOTAL = /\n \d+ files? changed/;

const isSigned = (text: ByteString): boolean => text.search(SIGN_OFF) >= 0;

export interface PatchStart {
  /**
   * All but `top` leave talk behind. The headers of a pasted file (`headers`), or of the output of
   * `git show` (`shown`), stand in for the mail's.
   */
  kind: 'top' | 'cut' | 'headers' | 'shown';
  position: number;
}

function scissorsEnds(prose: ByteString): number[] {
  if (!/>8|8<|>%|%</.test(prose)) return [];
  return [...prose.matchAll(SCISSORS_CANDIDATE)]
    .filter(([line]) => isScissors(line))
    .map((found) => found.index + found[0].length);
}

function pastedFileStart(prose: ByteString): PatchStart | null {
  const envelope = prose.includes(' Mon Sep 17 ') ? ENVELOPE.exec(prose) : null;
  return envelope && { kind: 'headers', position: envelope.index + envelope[0].length };
}

/** In a mail that is a patch, only talk above it is cut. Two scissors lines frame a sample in the message. */
export function startInPatchMail(prose: ByteString): PatchStart {
  const separator = prose.search(SEPARATOR);
  const message = separator < 0 ? prose : prose.slice(0, separator);
  const [cut, second] = scissorsEnds(message);
  const scissors: PatchStart | null =
    cut !== undefined && second === undefined ? { kind: 'cut', position: cut } : null;
  const start = pastedFileStart(prose) ?? scissors;
  return start && !isSigned(prose.slice(0, start.position)) ? start : { kind: 'top', position: 0 };
}

type IsSender = (person: ByteString) => boolean;

/** Whoever shows someone else's commit is asking about it. Undefined if none is shown. */
function shownCommitStart(prose: ByteString, isSender: IsSender): PatchStart | null | undefined {
  const shown = SHOWN_COMMIT.exec(prose);
  if (!shown || isSigned(prose.slice(shown.index))) return undefined;
  const isLast = !/\n[^ \r\n]/.test(prose.slice(shown.index + shown[0].length));
  return isLast && isSender(shown[1] ?? '') ? { kind: 'shown', position: shown.index } : null;
}

/** `text` begins with a commit as `git show` prints it. */
export function shownCommitAsMail(text: ByteString): ByteString {
  const [head = '', author, date] = SHOWN_COMMIT.exec(text) ?? [];
  const rest = text.slice(head.length);
  const end = rest.search(/(?<=\n)(?! {4}|\r?\n)|$/);
  const message = rest.slice(0, end).replace(/(?<=^|\n) {4}/g, '');
  const title = nextLine(message, 0);
  return `From: ${author}\nDate: ${date}Subject: ${message.slice(0, title)}\n${message.slice(title)}---\n${rest.slice(end)}`;
}

/** A mail whose subject does not say PATCH may be one, unless it asks for a pull or cites another's commit. */
export function startInOtherMail(prose: ByteString, isSender: IsSender): PatchStart | null {
  const start = startInPatchMail(prose);
  if (start.kind === 'headers') {
    const author = /(?<=^|\n)From: ([^\n]*)/.exec(prose.slice(start.position))?.[1] ?? '';
    const isAtTop = !/\n[^\n]*\n/.test(prose.slice(0, start.position));
    return isAtTop || isSender(author) ? start : null;
  }
  if (PULL_REQUEST.test(prose) && !isSigned(prose)) return null;
  const shown = shownCommitStart(prose, isSender);
  return shown === undefined ? start : shown;
}

/** Null where the diff in a reply only illustrates a comment: a patch has a message of its own. */
export function startInReply(prose: ByteString, isSender: IsSender): PatchStart | null {
  const pasted = pastedFileStart(prose);
  if (pasted) return pasted;
  const shown = shownCommitStart(prose, isSender);
  if (shown) return shown;
  const cut = scissorsEnds(prose).at(-1);
  if (cut !== undefined && /[a-z]/i.test(prose.slice(cut).replace(/^(?:diff|Index:|={9}) ?.*/gm, '')))
    return { kind: 'cut', position: cut };
  const headers = prose.search(HEADER_PARAGRAPH);
  if (headers >= 0 && !/Original Message/i.test(prose)) return { kind: 'headers', position: headers };
  const position = endOfQuotes(prose);
  const own = prose.slice(position);
  const signers = [...own.matchAll(SIGN_OFF)].map(([, signer = '']) => signer);
  // Where nobody signs off, a message above a diffstat is the sign of a commit, unless it goes on from a quote.
  const isCommit =
    signers.length > 0
      ? signers.some(isSender)
      : position === 0 && /^\n*\w/.test(own) && DIFFSTAT_TOTAL.test(own);
  return isCommit && !CONVERSATION.test(own) ? { kind: position === 0 ? 'top' : 'cut', position } : null;
}

function endOfQuotes(prose: ByteString): number {
  const last = `\n${prose}`.lastIndexOf('\n>');
  return last < 0 ? 0 : nextLine(prose, last);
}

/** `---` is also how a diff removes a line of two dashes, so one counts only with a sign of format-patch. */
function isTrueSeparator(patch: ByteString, position: number, following: ByteString): boolean {
  const above = patch.slice(patch.lastIndexOf('\n', position - 2) + 1, position);
  const diff = findDiff(following);
  return /^[A-Za-z]/.test(above) || DIFFSTAT_TOTAL.test(diff < 0 ? following : following.slice(0, diff));
}

/** How much of what git takes for the patch is really the end of the commit message. */
export function proseInPatch(patch: ByteString): number {
  if (/^---[ \t\r]*\n/.test(patch)) return 0;
  const separators = [...patch.matchAll(SEPARATOR)].map(({ index }) => index);
  const separator = separators.find((position, index) =>
    isTrueSeparator(patch, position, patch.slice(position, separators[index + 1])),
  );
  if (separator !== undefined && findDiff(patch.slice(separator)) >= 0) return separator;
  const diff = Math.max(findDiff(patch), 0);
  return isSigned(patch.slice(0, diff)) ? diff : 0;
}

/** A diff that comes before the diffstat is part of the author's remarks, but git applies it too. */
export function hasDiffAboveDiffstat(patch: ByteString): boolean {
  const total = patch.search(DIFFSTAT_TOTAL);
  return total >= 0 && /\n---\r?\n/.test(patch.slice(findDiff(patch), total));
}

const GENERATED_LINE =
  /^(?: [^|\n]+\| +(?:\d+|Bin)\b.*| \d+ files? changed.*| (?:create|delete) mode .*| (?:rename|copy|mode change) .*=>.*|---[ \t]*)$\n?/gm;

/** What the author wrote between `---` and the diff, less the diffstat. */
export function commentaryOf(patch: ByteString): ByteString {
  const diff = findDiff(patch);
  const above = patch.slice(nextLine(patch, 0), diff < 0 ? undefined : diff);
  return patch.startsWith('---')
    ? withoutDiffstat(above.replaceAll('\r\n', '\n').replaceAll('\xc2\xa0', ' '))
    : '';
}

export function withoutDiffstat(text: string): string {
  return text.replace(GENERATED_LINE, '');
}
