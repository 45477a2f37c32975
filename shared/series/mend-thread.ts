// Puts right what delivery did to a thread, once its series are known, so that reviews reach their patches.
import type { Batch } from './batches';
import { groupBy, haveOneSubject, Thread, type Mail } from './thread';

/**
 * A sending tool that is retried may send one patch twice, under two Message-IDs. Gives, by Message-ID,
 * the mail that each repeats. A series that was sent again as a whole is no repeat.
 */
function findRepeats(batches: Batch[], thread: Thread): Map<string, Mail> {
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
function asReplyTo(first: Mail, repeat: Mail): Mail {
  return { ...repeat, parents: [first.id], subject: { ...repeat.subject, reply: true }, patches: [] };
}

/** A cover letter that has not arrived is known from a reply to it. What stands in for it has no text. */
function lostCovers(batches: Batch[], thread: Thread): Map<Batch, Mail> {
  const lost = new Map<Batch, Mail>();
  const orphans = groupBy(thread.mails, ({ subject, parents: [parent] }) =>
    subject.reply && subject.number === 0 && !thread.find(parent) ? (parent ?? null) : null,
  );
  for (const batch of batches) {
    const [id = '', ...parents] = batch.lead.mail.parents;
    const answer = orphans.get(id)?.find(({ subject }) => subject.total === batch.total);
    if (!answer || batch.slots.has(0)) continue;
    orphans.delete(id);
    const subject = { ...answer.subject, reply: false };
    lost.set(batch, { ...batch.lead.mail, id, parents, subject, patches: [], trailers: [] });
  }
  return lost;
}

export function mendThread(
  mails: Mail[],
  thread: Thread,
  batches: Batch[],
): { thread: Thread; batches: Batch[] } {
  const repeats = findRepeats(batches, thread);
  const kept = batches.filter(({ lead }) => !repeats.has(lead.mail.id));
  const covers = lostCovers(kept, thread);
  if (repeats.size + covers.size === 0) return { thread, batches };
  const mended = mails.map((mail) => {
    const first = repeats.get(mail.id);
    return first ? asReplyTo(first, mail) : mail;
  });
  return {
    thread: new Thread([...mended, ...covers.values()]),
    batches: kept.map((batch) => ({ ...batch, lostCover: covers.get(batch) })),
  };
}
