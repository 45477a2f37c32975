// `[PATCH v2 2/3]` alone, in reply to the patch that it replaces, revises the whole series.
import type { Batch } from './batches';
import { senderKey, type Mail, type Thread } from './thread';

export interface Revision extends Batch {
  /** Where it is partial, the revision whose other mails it reuses. */
  base: Revision | null;
  /** Its own mails and the reused ones. */
  whole: Map<number, Mail>;
}

/** The revision that holds the patch which `mail` replaces, found through any discussion between them. */
function replaced(mail: Mail, number: number, owners: Map<Mail, Revision>, thread: Thread): Revision | null {
  let above = thread.parentOf(mail);
  while (above && !owners.has(above) && above.subject.reply) above = thread.parentOf(above);
  const owner = above && owners.get(above);
  return owner && owner.slots.get(number) === above ? owner : null;
}

/** A whole new version that has only partly arrived hangs from its first mail instead, and is incomplete. */
function revisedBy(batch: Batch, owners: Map<Mail, Revision>, thread: Thread): Revision | null {
  if (batch.slots.has(0) || batch.slots.size === batch.total) return null;
  const target = replaced(batch.lead.mail, batch.lead.number, owners, thread);
  if (!target || target.total !== batch.total || (batch.lead.number === 1 && batch.slots.size > 1))
    return null;
  const version = target.version ?? 1;
  if (batch.version !== null && batch.version !== version) return batch.version > version ? target : null;
  // Without a higher version, only the sender can mean it as a replacement.
  return senderKey(batch.lead.mail) === senderKey(target.lead.mail) ? target : null;
}

/** `batches` come oldest first. */
export function completeRevisions(batches: Batch[], thread: Thread): Revision[] {
  const owners = new Map<Mail, Revision>();
  const revisions: Revision[] = [];
  /** The partial revisions of one series share an entry, so that each builds on the one before. */
  const lines = new Map<Revision, { latest: Revision }>();
  const byVersion = [...batches].sort((one, other) => (one.version ?? 1) - (other.version ?? 1));

  for (const batch of byVersion) {
    const target = revisedBy(batch, owners, thread);
    const line = target && lines.get(target);
    let revision: Revision = { ...batch, base: null, whole: batch.slots };
    if (line) {
      const { latest } = line;
      const version = batch.version ?? latest.version;
      const continues =
        latest.base &&
        latest.version === version &&
        [...batch.slots.keys()].every((n) => !latest.slots.has(n));
      if (continues) revision = latest;
      else revision = { ...batch, version, base: latest, slots: new Map(), whole: new Map(latest.whole) };
      for (const [number, mail] of batch.slots) {
        revision.slots.set(number, mail);
        revision.whole.set(number, mail);
      }
      line.latest = revision;
    }
    if (!lines.has(revision)) revisions.push(revision);
    lines.set(revision, line ?? { latest: revision });
    for (const mail of batch.slots.values()) owners.set(mail, revision);
  }
  return revisions;
}
