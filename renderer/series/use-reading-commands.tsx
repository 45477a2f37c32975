import { FileDiff, GitCommitHorizontal } from 'lucide-react';
import { useCommand } from '../commands/registry';
import { useReplyCommands } from '../compose/reply-actions';
import { showDialog } from '../controls/dialog';
import { Picker } from '../controls/picker';
import { showToast } from '../controls/toasts';
import { Diffstat } from '../diff/file-parts';
import { showRawMail } from '../replies/raw-mail-dialog';
import { editMessage, toggleSkipped } from './choices';
import { useOpenSeries } from './open-series';
import { hasMoreLines, type Chapter, type Item, type Jump } from './outline';
import type { FileViews } from './use-file-views';

interface Reading {
  items: Item[];
  chapters: Chapter[];
  views: FileViews;
  jump: Jump;
  /** The index of the item at the top. */
  position: () => number;
}

const isPatch = ({ kind }: Item): boolean => kind === 'patch';
const isFile = ({ kind }: Item): boolean => kind === 'file';
const startsReply = (item: Item): boolean => item.kind === 'reply' || ('commented' in item && item.commented);

/** The first comment under a line is reached by way of that line, so that it is seen with it. */
function startsNewReply(items: Item[], index: number, fresh: ReadonlySet<string>): boolean {
  const leadsIn = (item: Item | undefined): boolean =>
    item !== undefined && 'commented' in item && item.commented;
  if (leadsIn(items[index - 1])) return false;
  const item = items[leadsIn(items[index]) ? index + 1 : index];
  const reply = item?.kind === 'comment' ? item.comment.reply : item?.kind === 'reply' ? item.reply : null;
  return reply !== null && fresh.has(reply.messageId);
}

function pickPlace(items: Item[], jump: Jump): void {
  const choices = items.flatMap(({ kind, key, chapter, at }) => {
    if (!chapter || (kind !== 'patch' && kind !== 'file')) return [];
    const { number, subject } = chapter.patch;
    return {
      id: key,
      label: at ? at.file.path : `${number}. ${subject}`,
      icon: at ? (
        <FileDiff aria-hidden className="faint picker-indent" />
      ) : (
        <GitCommitHorizontal aria-hidden className="faint" />
      ),
      detail: (
        <>
          {at && `patch ${number}`} <Diffstat {...(at?.file ?? chapter.diff)} />
        </>
      ),
      choose: () => jump((item) => item.key === key),
    };
  });
  showDialog(
    <Picker title="Go to a patch or file" placeholder="Part of a subject or path" choices={choices} />,
  );
}

export function useReadingCommands({ items, chapters, views, jump, position }: Reading): void {
  const open = useOpenSeries();
  useReplyCommands(() => items[position()]);

  const step = (direction: 1 | -1, wanted: (item: Item) => boolean) => () => {
    const from = position();
    const isStop = (item: Item, index: number): boolean => wanted(item) && (index - from) * direction > 0;
    const stop = direction > 0 ? items.find(isStop) : (items.findLast(isStop) ?? items[0]);
    jump((item) => item === stop);
  };
  useCommand('next-patch', step(1, isPatch));
  useCommand('previous-patch', step(-1, isPatch));
  useCommand('next-file', step(1, isFile));
  useCommand('previous-file', step(-1, isFile));
  useCommand('next-reply', step(1, startsReply));
  useCommand('previous-reply', step(-1, startsReply));
  useCommand(
    'next-new-reply',
    open.fresh.size > 0 &&
      (() => {
        const stops = items.filter((_, index) => startsNewReply(items, index, open.fresh));
        const ahead = new Set(items.slice(position() + 1));
        const stop = stops.find((item) => ahead.has(item)) ?? stops[0];
        jump((item) => item === stop);
      }),
  );
  useCommand('find-file', () => pickPlace(items, jump));

  /** The file at the top, or the next one where a message is there. */
  const fileInSight = (): Item['at'] => items.slice(position()).find(({ at }) => at)?.at;
  useCommand(
    'whole-file',
    Boolean(open.preview) &&
      (() => {
        const at = fileInSight();
        if (at && hasMoreLines(at.file)) views.toggleWhole(at);
      }),
  );

  const chapterInSight = (): Chapter | undefined =>
    chapters.length === 1 ? chapters[0] : items[position()]?.chapter;
  const onPatch = (act: (chapter: Chapter) => void) => () => {
    const chapter = chapterInSight();
    if (chapter) act(chapter);
    else showToast({ tone: 'neutral', text: 'Go to a patch first: N moves to the next one.' });
  };
  useCommand('skip-patch', chapters.length > 1 && onPatch(({ patch }) => toggleSkipped(open, patch)));
  useCommand(
    'edit-message',
    onPatch(({ patch }) => editMessage(open, patch)),
  );
  useCommand('raw-mail', () => {
    const mail = chapterInSight()?.patch ?? open.series.cover ?? chapters[0]?.patch;
    if (mail) showRawMail(mail.messageId);
  });
}
