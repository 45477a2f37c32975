import { Copy, Ellipsis, FileText, Paperclip } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Person, ThreadReply } from '../../shared/api/inbox';
import { ReplyButton } from '../compose/reply-actions';
import { IconButton } from '../controls/button';
import { Menu, MenuItem } from '../controls/menu';
import { Tag } from '../controls/notice';
import { copyText } from '../controls/toasts';
import { formatMoment } from '../format/time';
import { addressOf, count, formatSize, nameOf } from '../format/words';
import { showAttachment } from './attachment-dialog';
import { MailBody, MailText } from './mail-body';
import type { Comment } from './placing';
import { showRawMail } from './raw-mail-dialog';
import './replies.css';

const MAX_INDENT = 4;
const INDENT_PIXELS = 14;

function Avatar({ person }: { person: Person }): ReactNode {
  const initials = nameOf(person).match(/(?<![\p{L}\p{M}])\p{L}/gu) ?? [];
  const hue = [...person.email].reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) % 360, 0);
  return (
    <span className="avatar" aria-hidden style={{ background: `hsl(${hue} 55% 55% / 24%)` }}>
      {initials.slice(0, 2).join('').toUpperCase()}
    </span>
  );
}

/** The actions that any mail has, after those given as children. */
export function MailMenu({
  label,
  messageId,
  children,
}: {
  label: string;
  messageId: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <Menu trigger={<IconButton label={label} icon={Ellipsis} />}>
      {children}
      <MenuItem label="Show the original mail" icon={FileText} onAction={() => showRawMail(messageId)} />
      <MenuItem
        label="Copy the Message-ID"
        icon={Copy}
        onAction={() => copyText(messageId, 'the Message-ID')}
      />
    </Menu>
  );
}

function Byline({
  reply,
  unread,
  gave = [],
}: {
  reply: ThreadReply;
  unread: boolean;
  gave?: string[];
}): ReactNode {
  return (
    <div className="byline row">
      <Avatar person={reply.from} />
      <strong className="clip" title={addressOf(reply.from)}>
        {nameOf(reply.from)}
      </strong>
      <span className="clip faint">{formatMoment(reply.sentAt)}</span>
      {gave.map((kind) => (
        <Tag key={kind} tone={/^nac?ked/i.test(kind) ? 'bad' : 'good'}>
          {kind}
        </Tag>
      ))}
      {unread && <Tag tone="accent">new</Tag>}
      <span className="grow" />
      <ReplyButton label={`Reply to ${nameOf(reply.from)}`} messageId={reply.messageId} />
      <MailMenu label={`Actions for the reply of ${nameOf(reply.from)}`} messageId={reply.messageId} />
    </div>
  );
}

/** One passage of a reply, under the line that it quotes. */
export function InlineComment({ comment, unread }: { comment: Comment; unread: boolean }): ReactNode {
  return (
    <div className="inline-comment">
      <article className="reply" aria-label={`Comment by ${nameOf(comment.reply.from)}`}>
        <Byline reply={comment.reply} unread={unread} />
        <div className="mail-body">
          <MailText lines={comment.text.split('\n')} />
        </div>
      </article>
    </div>
  );
}

interface ReplyProps {
  reply: ThreadReply;
  unread: boolean;
  indent: number;
  /** The kinds of trailer that it gave. */
  gave: string[];
  /** The passages that are already shown in the diff. */
  placed?: ReadonlySet<number>;
}

export function Reply({ reply, unread, indent, gave, placed }: ReplyProps): ReactNode {
  const [whole, setWhole] = useState(false);
  return (
    <article
      className="reply"
      aria-label={`Reply by ${nameOf(reply.from)}`}
      style={{ marginLeft: Math.min(indent, MAX_INDENT) * INDENT_PIXELS }}
    >
      <Byline reply={reply} unread={unread} gave={gave} />
      <MailBody text={reply.text} without={whole ? undefined : placed} />
      {reply.attachments.map(({ name, size }, index) => (
        <p key={index} className="reply-extra row faint">
          <Paperclip aria-label="Attachment" />
          <button className="unfold clip" onClick={() => showAttachment(reply.messageId, index, name)}>
            {name}
          </button>
          {formatSize(size)}
        </p>
      ))}
      {placed !== undefined && placed.size > 0 && (
        <p className="reply-extra row faint">
          {count(placed.size, 'comment')} in the diff above.
          <button className="unfold" aria-expanded={whole} onClick={() => setWhole(!whole)}>
            {whole ? 'Show only the rest' : 'Show the whole mail'}
          </button>
        </p>
      )}
    </article>
  );
}
