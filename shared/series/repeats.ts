// A sending tool that is interrupted or retried may send one patch of a series twice, under two Message-IDs.
import type { Batch } from './batches';
import { groupBy, haveOneSubject, type Mail, type Thread } from './thread';

/** By Message-ID, the mail that each repeats. A series that was sent again as a whole is no repeat. */
export function findRepeats(batches: Batch[], thread: Thread): Map<string, Mail> {
  const repeats = new Map<string, Mail>();
  const strays = batches.filter(({ slots, total }) => slots.size === 1 && !slots.has(0) && total > 1);
  if (strays.length === 0) return repeats;
  const placed = batches.flatMap(({ slots }) => (slots.size > 1 ? [...slots.values()] : []));
  const keyOf = ({ patches: [patch] }: Mail, anchor: string | undefined): string | null =>
    patch && anchor !== undefined ? `${patch.essence} ${anchor}` : null;
  const siblings = groupBy(placed, (mail) => keyOf(mail, mail.parents[0]));
  const isPlaced = new Set(placed);
  for (const { mail } of strays.map(({ lead }) => lead)) {
    const parent = thread.parentOf(mail);
    const isParent = parent && isPlaced.has(parent) && keyOf(parent, '') === keyOf(mail, '');
    const first = isParent ? parent : siblings.get(keyOf(mail, mail.parents[0]) ?? '')?.[0];
    const hasOnePrefix = first?.subject.tags.join() === mail.subject.tags.join();
    if (first && hasOnePrefix && haveOneSubject(first, mail)) repeats.set(mail.id, first);
  }
  return repeats;
}

/** It stands as a reply to the first, so that the reviews of both are gathered. */
export function asReplyTo(first: Mail, repeat: Mail): Mail {
  return { ...repeat, parents: [first.id], subject: { ...repeat.subject, reply: true }, patches: [] };
}
