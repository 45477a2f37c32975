import type { SeriesDetail, SeriesPatch, ThreadReply } from '../api/inbox';
import { headerValue } from '../mail/headers';
import { toText } from '../utf8';
import { timeOf, titleOf } from './digest';
import { attachmentsOf, bodyText, letterText } from './opened-mail';
import { commentaryOf } from './patch-text';
import type { PostedReply } from './posting';
import { openStored, readPatches, type ReadPatch, type StoredSeries } from './reading';
import { personOf, senderOf } from './sender';

type SeriesContent = Pick<SeriesDetail, 'cover' | 'patches' | 'replies'>;

function shownPatch({
  posted,
  author,
  date,
  preface,
  message,
  patch,
  trailers,
  notes,
}: ReadPatch): SeriesPatch {
  return {
    id: posted.id,
    messageId: posted.mail.id,
    number: posted.number,
    subject: titleOf(message),
    author: personOf(author),
    authoredAt: timeOf(date),
    preface: preface
      .replaceAll('\r\n', '\n')
      .replace(/^>?From [0-9a-f]{40,64} .*\n$/m, '')
      .trim(),
    message: toText(message),
    commentary: toText(commentaryOf(patch)).replace(/^\n+/, '').trimEnd(),
    patch,
    trailers,
    notes,
  };
}

export function seriesContent(series: StoredSeries, isUnread: (messageId: string) => boolean): SeriesContent {
  const { posting, codecs } = series;

  function shownReply({ mail: ref, parentId, patchId, depth }: PostedReply): ThreadReply {
    const mail = openStored(series, ref);
    return {
      messageId: ref.id,
      parentId,
      patchId,
      depth,
      from: senderOf(mail.headers, codecs),
      subject: mail.subjectLine,
      sentAt: timeOf(headerValue(mail.headers, 'date')),
      text: bodyText(mail, codecs),
      attachments: attachmentsOf(mail, codecs),
      unread: isUnread(ref.id),
    };
  }

  const { cover } = posting;
  return {
    cover: cover && { messageId: cover.id, text: letterText(openStored(series, cover), codecs).trimEnd() },
    patches: readPatches(series).map(shownPatch),
    replies: posting.replies.map(shownReply),
  };
}
