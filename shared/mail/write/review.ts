// Comments on the lines of a diff, as a reply that quotes just enough.
import type { LineComment, ReplyText } from '../../api/compose';
import { trimEnd, type ByteString } from '../../bytes';
import { readPatch } from '../../patch/parse';
import { toText } from '../../utf8';
import { paragraphs, prose, quote } from './prose';

/** Those that a reply can give with one click. */
export const REVIEW_TRAILERS = ['Reviewed-by', 'Acked-by', 'Tested-by'] as const;

const QUOTED_LINES = 8;
const CUT = '[...]';

/** An empty comment on this line of the patch, counted from 1; null if it is in no hunk. */
export function commentAt(patchId: string, patch: ByteString, line: number): LineComment | null {
  const file = readPatch(patch)
    .files.filter((one) => one.line < line)
    .at(-1);
  const hunk = file?.hunks.filter((one) => one.line < line).at(-1);
  if (!file || !hunk) return null;
  const lines = patch.split('\n', line);
  const between = (first: number, last: number): string[] => lines.slice(first - 1, last).map(toText);
  return {
    patchId,
    line,
    hunkLine: hunk.line,
    fileHeader: between(file.line, (file.hunks[0] ?? hunk).line - 1)
      .filter((text) => !text.startsWith('index '))
      .join('\n'),
    hunkHeader: between(hunk.line, hunk.line).join(''),
    quoted: between(Math.max(hunk.line + 1, line - QUOTED_LINES + 1), line),
    text: '',
  };
}

/** No line is quoted twice, and a cut within a hunk is marked. */
function quotation(comment: LineComment, previous: LineComment | undefined): string {
  const sameFile = previous?.patchId === comment.patchId && previous.fileHeader === comment.fileHeader;
  const sameHunk = sameFile && previous.hunkLine === comment.hunkLine;
  const unseen = comment.line - (sameHunk ? previous.line : comment.hunkLine);
  const headers = [...(sameFile ? [] : [comment.fileHeader]), ...(sameHunk ? [] : [comment.hunkHeader])];
  return [
    ...headers.map(quote),
    ...(unseen > comment.quoted.length ? [CUT] : []),
    quote(comment.quoted.slice(-unseen).join('\n')),
  ].join('\n');
}

/** The comments in the order of the diff, each with what is quoted above it. */
export function passagesOf(comments: readonly LineComment[]): { quotation: string; comment: LineComment }[] {
  const patches = [...new Set(comments.map(({ patchId }) => patchId))];
  return [...comments]
    .sort(
      (one, other) => patches.indexOf(one.patchId) - patches.indexOf(other.patchId) || one.line - other.line,
    )
    .map((comment, index, sorted) => ({ quotation: quotation(comment, sorted[index - 1]), comment }));
}

/** All that the user wrote, with its quotes. A comment left empty is left out. */
export function replyWords({ body, comments, closing, wrap }: ReplyText): string {
  const review = passagesOf(comments.filter(({ text }) => trimEnd(text) !== '')).flatMap(
    ({ quotation: quoted, comment }) => [quoted, prose(comment.text, wrap)],
  );
  const opening = prose(body, wrap);
  const joined = opening.endsWith(' wrote:') && review.length > 0;
  return paragraphs(
    ...(joined ? [`${opening}\n${paragraphs(...review)}`] : [opening, ...review]),
    prose(closing, wrap),
  );
}
