import { useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { LineComment } from '../../shared/api/compose';
import { commentAt } from '../../shared/mail/write/review';
import { Button } from '../controls/button';
import { attempt, showToast } from '../controls/toasts';
import { DiffRows } from '../diff/diff-rows';
import type { DiffHunk, DiffLine } from '../diff/model';
import type { Row } from '../diff/rows';
import { useOpenSeries } from '../series/open-series';
import type { Chapter } from '../series/outline';
import { useDrafts } from './edits';
import { setComment } from './reply-editor';
import { dropIfUntouched, findReply, reply, replyDraft, type ReplyTarget } from './replying';
import { WritingArea } from './writing-area';

const lineButtons = (): HTMLElement[] => [...document.querySelectorAll<HTMLElement>('.comment-button')];

/** Starts the keyboard's way to a line, at the first change in sight. */
export function focusLineInSight(): void {
  const view = document.querySelector('.reader-scroll')?.getBoundingClientRect();
  const below = lineButtons().filter((button) => view && button.getBoundingClientRect().top >= view.top);
  const changed = below.find((button) => !button.closest('[data-kind=context]'));
  const inSight = changed && view && changed.getBoundingClientRect().bottom <= view.bottom;
  const first = inSight ? changed : below[0];
  if (first) first.focus();
  else showToast({ tone: 'neutral', text: 'Go to a diff first: ] moves to the next file.' });
}

function moveAmongLines(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const buttons = lineButtons();
  const next = buttons[buttons.indexOf(event.currentTarget) + step];
  next?.focus({ preventScroll: true });
  next?.scrollIntoView({ block: 'nearest' });
}

interface BoxProps {
  target: ReplyTarget;
  comment: LineComment;
  autoFocus: boolean;
  onLeft: () => void;
}

/** It takes keys at once, while the draft that will hold them may still be on its way. */
function CommentBox({ target, comment, autoFocus, onLeft }: BoxProps): ReactNode {
  const [typed, setTyped] = useState<string | null>(null);
  const writing = useRef<Promise<unknown>>(Promise.resolve());

  function write(words: string | null): void {
    const before = writing.current.catch(() => undefined);
    writing.current = before.then(async () => {
      const draft = await replyDraft(target);
      setComment(draft, comment, words);
      if (words === null) dropIfUntouched(draft);
    });
    attempt(writing.current);
  }

  async function leave(box: Element): Promise<void> {
    if (typed?.trim() === '') write(null);
    await writing.current;
    if (box === document.activeElement) return;
    setTyped(null);
    onLeft();
  }

  function backToLine({ currentTarget }: KeyboardEvent<HTMLElement>): void {
    currentTarget.closest('.diff-rows')?.querySelector<HTMLElement>(`[data-line='${comment.line}']`)?.focus();
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    backToLine(event);
    reply(target);
  }

  /** On release, since a tooltip under the resting pointer takes the press. */
  function onKeyUp(event: KeyboardEvent<HTMLElement>): void {
    if (event.key === 'Escape') backToLine(event);
  }

  return (
    // After a failure to save, which `write` has reported, the box stays with its text.
    <div
      className="comment-box stack"
      onKeyDown={onKeyDown}
      onKeyUp={onKeyUp}
      onBlur={({ target: box }) => void leave(box).catch(() => undefined)}
    >
      <WritingArea
        label="Your comment"
        placeholder="Your comment on this line"
        autoFocus={autoFocus}
        value={typed ?? comment.text}
        onChange={(words) => {
          setTyped(words);
          write(words);
        }}
      />
      <p className="row faint">
        Not sent yet. Esc keeps it.
        <Button variant="link" onPress={() => reply(target)}>
          Open the reply
        </Button>
      </p>
    </div>
  );
}

interface Props {
  chapter: Chapter;
  path: string;
  hunk: DiffHunk;
  rows: Row[];
}

/** Rows of a diff that take comments. Context fetched from the repository is in no mail, so it takes none. */
export function CommentableRows({ chapter: { patch }, ...diff }: Props): ReactNode {
  const { series, previewOf } = useOpenSeries();
  const target: ReplyTarget = { seriesId: series.id, messageId: patch.messageId, purpose: 'review' };
  const text = findReply(useDrafts(), target)?.text;
  const [opened, setOpened] = useState<LineComment | null>(null);
  const comments = text?.kind === 'reply' ? text.comments.filter(({ patchId }) => patchId === patch.id) : [];
  const commentOn = (line: number): LineComment | undefined =>
    comments.find((one) => one.line === line) ?? (opened?.line === line ? opened : undefined);

  const beside = ({ source, oldNumber, newNumber }: DiffLine): ReactNode =>
    source !== null && (
      <button
        className="comment-button"
        tabIndex={-1}
        data-line={source}
        aria-label={
          newNumber === null ? `Comment on deleted line ${oldNumber}` : `Comment on line ${newNumber}`
        }
        onKeyDown={moveAmongLines}
        onClick={() =>
          setOpened(commentAt(patch.id, previewOf(patch.id)?.repairedPatch ?? patch.patch, source))
        }
      />
    );

  function below({ source }: DiffLine): ReactNode {
    const comment = source === null ? undefined : commentOn(source);
    const onLeft = (): void => setOpened((now) => (now?.line === source ? null : now));
    return (
      comment && (
        <CommentBox
          key={`comment ${source}`}
          target={target}
          comment={comment}
          autoFocus={opened?.line === source}
          onLeft={onLeft}
        />
      )
    );
  }

  return <DiffRows {...diff} beside={beside} below={below} />;
}
