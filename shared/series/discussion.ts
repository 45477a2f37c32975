import { MAX_THREAD_DEPTH } from '../limits';
import { groupBy, haveOneSubject, type Mail, type Thread } from './thread';

export interface Comment {
  mail: Mail;
  parentId: string;
  /** 0 for a direct reply. */
  depth: number;
  /** Whether its trailers are meant for the mail under which it stands. */
  onTopic: boolean;
}

/** Gives the comments below a patch or cover letter, in reading order. `posted` mails start their own. */
export function discussionsIn(thread: Thread, posted: Set<Mail>): (root: Mail) => Comment[] {
  const children = groupBy(thread.mails, (mail) => thread.parentOf(mail)?.id ?? null);
  const known = new Map<Mail, Comment[]>();

  function below(parent: Mail, root: Mail, depth: number, onTopic: boolean): Comment[] {
    const replies = (children.get(parent.id) ?? []).filter((mail) => mail.subject.reply || !posted.has(mail));
    return replies.reverse().map((mail) => {
      // Past a mail that has not arrived, only the subject tells whether that was another patch.
      const follows = mail.parents[0] === parent.id || haveOneSubject(mail, root);
      return {
        mail,
        parentId: parent.id,
        depth: Math.min(depth, MAX_THREAD_DEPTH),
        onTopic: onTopic && follows,
      };
    });
  }

  function gather(root: Mail): Comment[] {
    const comments: Comment[] = [];
    const waiting = below(root, root, 0, true);
    for (let comment; (comment = waiting.pop());) {
      comments.push(comment);
      // What answers a patch in a reply is part of the talk, but reviews that patch.
      const aside = posted.has(comment.mail);
      if (aside && posted.has(root) && root.subject.reply) continue;
      for (const next of below(comment.mail, root, comment.depth + 1, comment.onTopic && !aside))
        waiting.push(next);
    }
    return comments;
  }

  return (root) => {
    const comments = known.get(root) ?? gather(root);
    known.set(root, comments);
    return comments;
  };
}
