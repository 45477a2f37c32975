// The block of `Key: value` lines that ends a commit message, by the rules of git-interpret-trailers(1).
import { isBlank, lowerAscii, splitLines, trim, type ByteString } from '../bytes';

export interface TrailerSettings {
  /** core.commentChar */
  commentChar: string;
  /** trailer.separators */
  separators: string;
  /** The tokens and keys that `trailer.<token>.*` settings name. */
  keys: ByteString[];
}

export const DEFAULT_TRAILER_SETTINGS: TrailerSettings = { commentChar: '#', separators: ':', keys: [] };

/** Offsets into the message. */
export interface TrailerBlock {
  start: number;
  end: number;
}

const WRITTEN_BY_GIT = /^(?:Signed-off-by: |\(cherry picked from commit )/;
const CUT_LINE = ' ------------------------ >8 ------------------------\n';

const isIndented = (line: ByteString): boolean => /^[ \t\r]/.test(line);

/** The key of a trailer line, or null if the line is none. */
export function trailerKey(line: ByteString, separators = ':'): ByteString | null {
  const [lead = '', key = ''] = /^([A-Za-z0-9-]+)[ \t]*/.exec(line) ?? [];
  const within = [...lead].findIndex((character) => separators.includes(character));
  if (within >= 0) return within > 0 ? key.slice(0, within) : null;
  return lead && lead.length < line.length && separators.includes(line.charAt(lead.length)) ? key : null;
}

/** The lines less what an editor template leaves at the end: comments, a list of conflicts, a cut. */
function withoutTemplate(lines: ByteString[], commentChar: string): ByteString[] {
  const cut = lines.indexOf(commentChar + CUT_LINE);
  const shown = cut < 0 ? lines : lines.slice(0, cut);
  let kept = 0;
  let inConflicts = false;
  for (const [index, line] of shown.entries()) {
    if (line === 'Conflicts:\n') inConflicts = true;
    else if (!(line.startsWith(commentChar) || line === '\n' || (inConflicts && line.startsWith('\t')))) {
      kept = index + 1;
      inConflicts = false;
    }
  }
  return shown.slice(0, Math.max(kept, 1));
}

/** All of its lines are trailers, or a quarter are and one of them is known to git. */
function isTrailerParagraph(lines: ByteString[], settings: TrailerSettings): boolean {
  let trailers = 0;
  let prose = 0;
  let known = false;
  let continuable = false;
  for (const line of lines) {
    if (line.startsWith(settings.commentChar)) {
      continuable = false;
    } else if (isIndented(line)) {
      if (!continuable) prose++;
    } else {
      const key = trailerKey(line, settings.separators);
      const byGit = WRITTEN_BY_GIT.test(line);
      continuable = byGit || key !== null;
      if (continuable) trailers++;
      else prose++;
      known ||= byGit || (key !== null && isConfigured(key, line, settings));
    }
  }
  return known ? trailers * 3 >= prose : trailers > 0 && prose === 0;
}

function isConfigured(key: ByteString, line: ByteString, { keys }: TrailerSettings): boolean {
  const spelled = lowerAscii(key + (/^[ \t]*/.exec(line.slice(key.length))?.[0] ?? ''));
  return keys.some((configured) => lowerAscii(configured).startsWith(spelled));
}

/** Null if the message has no trailers. Its first paragraph is the title, and never counts. */
export function findTrailerBlock(
  message: ByteString,
  settings = DEFAULT_TRAILER_SETTINGS,
): TrailerBlock | null {
  const lines = withoutTemplate(splitLines(message), settings.commentChar);
  let first = lines.length;
  const isFiller = (line = ''): boolean => isBlank(line) || line.startsWith(settings.commentChar);
  while (first > 0 && isFiller(lines[first - 1])) first--;
  const last = first;
  while (first > 0 && !isBlank(lines[first - 1] ?? '')) first--;
  if (first === 0 || !isTrailerParagraph(lines.slice(first, last), settings)) return null;
  return { start: lines.slice(0, first).join('').length, end: lines.join('').length };
}

/** The entries of the trailer block, each with its folded lines and its line end. */
function blockEntries(message: ByteString, block: TrailerBlock, separators: string): ByteString[] {
  const entries: ByteString[] = [];
  let continuable = false;
  for (const line of splitLines(message.slice(block.start, block.end))) {
    if (continuable && (isIndented(line) || line === '\n')) entries.push((entries.pop() ?? '') + line);
    else continuable = entries.push(line) > 0 && trailerKey(line, separators) !== null;
  }
  return entries;
}

/** The message's trailers, such as `Fixes: …`, each on one line with no line end. */
export function listTrailers(message: ByteString, settings = DEFAULT_TRAILER_SETTINGS): ByteString[] {
  const block = findTrailerBlock(message, settings);
  return (block ? blockEntries(message, block, settings.separators) : [])
    .filter((entry) => trailerKey(entry, settings.separators) !== null)
    .map((entry) => splitLines(entry).map(trim).filter(Boolean).join(' '));
}

/**
 * Ends the message with `trailer` (one line, no line end), after a blank line unless it joins a
 * trailer block. As with `git am --signoff`, nothing is added if it is the last trailer already.
 */
export function appendTrailer(
  message: ByteString,
  trailer: ByteString,
  settings = DEFAULT_TRAILER_SETTINGS,
): ByteString {
  const line = `${trailer}\n`;
  if (message === '') return `\n\n${line}`;
  const text = message.endsWith('\n') ? message : `${message}\n`;
  if (text === line) return text;
  const block = findTrailerBlock(text, settings);
  if (!block) return text + (text.endsWith('\n\n') ? '' : '\n') + line;
  return blockEntries(text, block, settings.separators).at(-1)?.startsWith(line) ? text : text + line;
}

export function signOff(name: ByteString, email: ByteString): ByteString {
  return `Signed-off-by: ${name} <${email}>`;
}
