// A series as one long document, cut into items small enough that only those in sight need exist.
import type { SeriesDetail, SeriesPatch, ThreadReply } from '../../shared/api/inbox';
import { hiddenBefore, widenHunks, type OpenedGaps, type Preimage } from '../diff/context';
import type { Diff, DiffFile, DiffHunk } from '../diff/model';
import { rowsOf, type Row } from '../diff/rows';
import { count, runsOf } from '../format/words';
import type { Comment, Placement } from '../replies/placing';

/** A patch with all that was read out of it. */
export interface Chapter {
  patch: SeriesPatch;
  diff: Diff;
  replies: ThreadReply[];
  placement: Placement;
}

export interface FileView {
  folded?: boolean;
  context?: { preimage: Preimage; opened: OpenedGaps };
}

export interface FileRef {
  key: string;
  patchId: string;
  file: DiffFile;
}

type Content =
  | { kind: 'summary' | 'patch' | 'damage' | 'file-end' }
  | { kind: 'file'; commented: boolean }
  | { kind: 'contents'; entry: Chapter }
  | { kind: 'gap'; gap: number; hidden: number | null; heading: string }
  | { kind: 'rows'; hunk: DiffHunk; rows: Row[]; commented: boolean }
  | { kind: 'comment'; comment: Comment }
  | { kind: 'missing'; first: number; last: number }
  | { kind: 'heading'; text: string }
  | { kind: 'reply'; reply: ThreadReply; indent: number };

export type Item = Content & { key: string; chapter?: Chapter; at?: FileRef };

/** Scrolls to the first item that is wanted. */
export type Jump = (wanted: (item: Item) => boolean) => void;

export interface Layout {
  sideBySide: boolean;
  files: Record<string, FileView>;
  /** Whether there is a repository to take more context from. */
  hasRepository: boolean;
}

const ROWS_PER_ITEM = 12;
/** The rows just above a comment are an item of their own, so that a jump shows them with it. */
const ROWS_ABOVE_COMMENT = 5;

export function fileKey({ patch }: Chapter, index: number): string {
  return `${patch.id} ${index}`;
}

/** Of the heading above the replies to a patch, or without one to the cover letter. */
export function repliesKey(chapter?: Chapter): string {
  return `${chapter?.patch.id ?? 'cover'} replies`;
}

/** Whether it is among the replies that follow a patch. */
export function isDiscussion({ kind, chapter }: Item): boolean {
  return chapter !== undefined && (kind === 'heading' || kind === 'reply');
}

export function isFolded({ key, file }: FileRef, views: Record<string, FileView>): boolean {
  return views[key]?.folded ?? file.leftOut;
}

export function hasMoreLines({ kind, hunks }: DiffFile): boolean {
  return kind !== 'create' && kind !== 'delete' && hunks.length > 0;
}

/** Git gives three lines of context after a change, unless the file ends first. */
function reachesEnd({ hunks }: DiffFile): boolean {
  return (
    hunks
      .at(-1)
      ?.lines.slice(-3)
      .some(({ kind }) => kind !== 'context') ?? true
  );
}

function commentItem(comment: Comment): Item {
  return { kind: 'comment', key: `${comment.reply.messageId} ${comment.passage}`, comment };
}

function* hunkItems(
  hunk: DiffHunk,
  key: string,
  sideBySide: boolean,
  { comments }: Placement,
): Generator<Item> {
  const all = rowsOf(hunk, sideBySide);
  const below = all.map((row) =>
    comments.size === 0
      ? []
      : [...new Set(row)].flatMap((line) => comments.get(hunk.lines[line]?.source ?? -1) ?? []),
  );
  let start = 0;
  for (const [index, here] of below.entries()) {
    const end = index + 1;
    const commented = here.length > 0;
    const leadsIn = Boolean(below[index + ROWS_ABOVE_COMMENT]?.length);
    if (!commented && !leadsIn && end - start < ROWS_PER_ITEM && end < all.length) continue;
    yield {
      kind: 'rows',
      key: `${key} ${start}-${end} ${sideBySide}`,
      hunk,
      rows: all.slice(start, end),
      commented,
    };
    yield* here.map(commentItem);
    start = end;
  }
}

function* fileItems(at: FileRef, placement: Placement, layout: Layout): Generator<Item> {
  const { key, file } = at;
  const folded = isFolded(at, layout.files);
  const context = layout.files[key]?.context;
  const comments = placement.comments.get(file.source) ?? [];
  yield { kind: 'file', key, commented: comments.length > 0 };
  if (!folded) yield* comments.map(commentItem);
  if (folded || file.hunks.length === 0) return;
  const hunks = context ? widenHunks(file, context.preimage, context.opened) : file.hunks;
  // A new or deleted file has only one side.
  const sideBySide = layout.sideBySide && hasMoreLines(file);
  for (const [gap, hunk] of hunks.entries()) {
    const hidden = hiddenBefore(hunks, gap);
    if (hidden > 0) yield { kind: 'gap', key: `${key} gap ${gap}`, gap, hidden, heading: hunk.heading };
    yield* hunkItems(hunk, `${key} ${gap}`, sideBySide, placement);
  }
  const hidden = context
    ? hiddenBefore(hunks, hunks.length, context.preimage.lines.length)
    : reachesEnd(file)
      ? 0
      : null;
  if (hidden !== 0 && layout.hasRepository && hasMoreLines(file)) {
    yield { kind: 'gap', key: `${key} last gap`, gap: hunks.length, hidden, heading: '' };
  }
  yield { kind: 'file-end', key: `${key} end` };
}

function* replyItems(replies: ThreadReply[], chapter?: Chapter): Generator<Item> {
  const top = replies[0]?.depth ?? 0;
  if (replies.length > 0)
    yield {
      kind: 'heading',
      key: repliesKey(chapter),
      text: count(replies.length, 'reply', 'replies'),
      chapter,
    };
  for (const reply of replies)
    yield {
      kind: 'reply',
      key: `reply ${reply.messageId}`,
      reply,
      indent: Math.max(0, reply.depth - top),
      chapter,
    };
}

function* chapterItems(chapter: Chapter, layout: Layout): Generator<Item> {
  const { patch, diff, placement, replies } = chapter;
  yield { kind: 'patch', key: patch.id, chapter };
  for (const [index, file] of diff.files.entries()) {
    const at = { key: fileKey(chapter, index), patchId: patch.id, file };
    for (const item of fileItems(at, placement, layout)) yield { ...item, chapter, at };
  }
  if (diff.damage) yield { kind: 'damage', key: `${patch.id} damage`, chapter };
  yield* replyItems(replies, chapter);
}

/** Every patch in its place, with one entry for each run of those that have not arrived. */
function contentsOf(chapters: Chapter[], missing: number[]): Item[] {
  const entries = chapters.map((entry): [number, Item] => [
    entry.patch.number,
    { kind: 'contents', key: `contents ${entry.patch.id}`, entry },
  ]);
  for (const [first, last] of runsOf(missing))
    entries.push([first, { kind: 'missing', key: `missing ${first}`, first, last }]);
  const arrived = missing.length > 0 ? `${chapters.length} of ` : '';
  return [
    {
      kind: 'heading',
      key: 'contents',
      text: arrived + count(chapters.length + missing.length, 'patch', 'patches'),
    },
    ...entries.sort(([one], [other]) => one - other).map(([, item]) => item),
  ];
}

/** A patch that was sent by itself has no overview: the page starts with it. */
export function standsAlone({ patchCount, cover }: Pick<SeriesDetail, 'patchCount' | 'cover'>): boolean {
  return patchCount === 1 && cover === null;
}

export function outlineOf(
  series: Pick<SeriesDetail, 'patchCount' | 'cover' | 'missing'>,
  chapters: Chapter[],
  coverReplies: ThreadReply[],
  layout: Layout,
): Item[] {
  return [
    { kind: 'summary', key: 'summary', chapter: standsAlone(series) ? chapters[0] : undefined },
    ...(series.patchCount > 1 ? contentsOf(chapters, series.missing) : []),
    ...replyItems(coverReplies),
    ...chapters.flatMap((chapter) => [...chapterItems(chapter, layout)]),
  ];
}

/** Where the lines of an item that is gone are now, or else the head of their file. */
export function successorOf(gone: Item, items: Item[]): Item | undefined {
  const sourcesOf = (item: Item): number[] =>
    item.kind === 'rows' ? item.rows.flat().flatMap((index) => item.hunk.lines[index]?.source ?? []) : [];
  const [source] = sourcesOf(gone);
  const file = items.filter(({ at }) => at !== undefined && at.key === gone.at?.key);
  return file.find((item) => source !== undefined && sourcesOf(item).includes(source)) ?? file[0];
}
