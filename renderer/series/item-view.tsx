import { memo, type ReactNode } from 'react';
import type { SeriesDetail, ThreadReply } from '../../shared/api/inbox';
import { CommentableRows } from '../compose/line-comments';
import { LongText } from '../controls/long-text';
import { Notice } from '../controls/notice';
import { FileHead, Gap } from '../diff/file-parts';
import type { Diff } from '../diff/model';
import { InlineComment, Reply } from '../replies/reply';
import { ContentsEntry, MissingEntry } from './contents';
import { useOpenSeries } from './open-series';
import { hasMoreLines, isFolded, type Item, type Jump } from './outline';
import { PatchHead } from './patch-head';
import { Summary } from './summary';
import { isWhole, type FileViews } from './use-file-views';

function Damage({ damage }: Pick<Diff, 'damage'>): ReactNode {
  if (!damage) return null;
  return (
    <div className="stack damage">
      <Notice tone="caution">
        <strong>This diff is damaged at its line {damage.line},</strong> so it is shown as it came. Unless the
        repository can prove a repair, ask the author to send it again with git send-email.
      </Notice>
      <LongText label="The damaged diff" text={damage.text} />
    </div>
  );
}

/** The kinds of trailer that a reply gave to any patch. */
function kindsGiven({ patches }: SeriesDetail, reply: ThreadReply): string[] {
  const given = patches
    .flatMap(({ trailers }) => trailers)
    .filter(({ messageId, doubt }) => messageId === reply.messageId && doubt === null);
  return [...new Set(given.map(({ line }) => line.slice(0, line.indexOf(':'))))];
}

export const ItemView = memo(function ItemView({
  item,
  views,
  jump,
}: {
  item: Item;
  views: FileViews;
  jump: Jump;
}): ReactNode {
  const { series, preview, fresh } = useOpenSeries();
  const { chapter, at } = item;
  const canWiden = Boolean(preview) && at !== undefined && hasMoreLines(at.file);
  switch (item.kind) {
    case 'summary':
      return <Summary jump={jump} />;
    case 'heading':
      return <h3 className="caption reader-heading">{item.text}</h3>;
    case 'missing':
      return <MissingEntry first={item.first} last={item.last} />;
    case 'contents':
      return <ContentsEntry chapter={item.entry} jump={jump} />;
    case 'patch':
      return chapter && <PatchHead chapter={chapter} jump={jump} />;
    case 'damage':
      return chapter && <Damage damage={chapter.diff.damage} />;
    case 'file':
      return (
        at && (
          <FileHead
            file={at.file}
            folded={isFolded(at, views.files)}
            onFold={() => views.toggleFolded(at)}
            whole={isWhole(views.files[at.key])}
            onWhole={canWiden ? () => views.toggleWhole(at) : undefined}
          />
        )
      );
    case 'gap':
      return (
        <Gap
          hidden={item.hidden}
          heading={item.heading}
          onOpen={canWiden ? () => views.openGap(at, item.gap) : undefined}
        />
      );
    case 'rows':
      return (
        chapter && (
          <CommentableRows chapter={chapter} path={at?.file.path ?? ''} hunk={item.hunk} rows={item.rows} />
        )
      );
    case 'file-end':
      return <div className="file-foot" />;
    case 'comment':
      return <InlineComment comment={item.comment} unread={fresh.has(item.comment.reply.messageId)} />;
    case 'reply':
      return (
        <Reply
          reply={item.reply}
          indent={item.indent}
          gave={kindsGiven(series, item.reply)}
          unread={fresh.has(item.reply.messageId)}
          placed={chapter?.placement.placed.get(item.reply.messageId)}
        />
      );
  }
});
