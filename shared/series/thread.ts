import { MAX_SERIES_LENGTH } from '../limits';
import { isMadeId, type MailFacts } from './digest';

/** A mail, and where it was found. */
export interface Mail extends MailFacts {
  source: string;
  /** Its place in the source, which is all the order that patch files have. */
  position: number;
}

/** Mails that do not answer each other are one series only if sent within this time. */
export const UNTHREADED_WINDOW = 6 * 3600_000;

export function compareText(one: string, other: string): number {
  return one < other ? -1 : Number(one > other);
}

/** Never looks at the order of arrival. */
export function byTime(one: Mail, other: Mail): number {
  return (
    one.sentAt - other.sentAt ||
    (one.subject.number ?? 0) - (other.subject.number ?? 0) ||
    compareText(one.id, other.id)
  );
}

export function senderKey(mail: MailFacts): string {
  return mail.sender.email.toLowerCase() || mail.sender.name;
}

/** `Re:` and the other words in brackets aside. */
export function haveOneSubject({ subject: one }: MailFacts, { subject: other }: MailFacts): boolean {
  return one.title === other.title && one.number === other.number && one.version === other.version;
}

/** Where a mail belongs in a series; 0 is the cover letter. */
export interface Slot {
  number: number;
  total: number;
}

/** Null for a comment, and for a mail that is a series by itself: a patch in a reply, or several attached. */
export function slotOf({ subject, patches, mangled }: MailFacts): Slot | null {
  const { number, total, reply, tagged } = subject;
  if (reply || patches.length > 1) return null;
  if (number !== null && total !== null && number <= total && total <= MAX_SERIES_LENGTH)
    return patches.length > 0 || tagged || number === 0 ? { number, total } : null;
  return patches.length > 0 || mangled ? { number: 1, total: 1 } : null;
}

/**
 * Two mails can bear on each other's series only if a chain of shared keys joins them. The store
 * keeps each such set as a thread, and regroups no other when a mail arrives.
 */
export function threadKeys(mail: MailFacts, source: string): string[] {
  const keys = [mail.id, ...mail.parents];
  const slot = slotOf(mail);
  if (!slot || mail.subject.number === null) return keys;
  const sender = `${slot.total} ${senderKey(mail)}`;
  if (isMadeId(mail.id)) return [...keys, sender, `${slot.total} in ${source}`];
  const period = Math.floor(mail.sentAt / UNTHREADED_WINDOW);
  return [...keys, `${sender} ${period}`, `${sender} ${period + 1}`];
}

/** A later mail must not take the place of the one that was reviewed, and a list may have damaged its copy. */
function byMerit(one: Mail, other: Mail): number {
  return (
    other.patches.length - one.patches.length ||
    one.sentAt - other.sentAt ||
    Number(one.list !== null) - Number(other.list !== null) ||
    compareText(one.copy, other.copy)
  );
}

export function groupBy<Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => string | null,
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== null && !groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Mails by Message-ID, one copy of each, as a forest. */
export class Thread {
  /** Oldest first. */
  readonly mails: Mail[];
  readonly #copies: Map<string, Mail[]>;
  readonly #parents = new Map<Mail, Mail>();

  constructor(copies: Mail[]) {
    this.#copies = groupBy([...copies].sort(byMerit), ({ id }) => id);
    this.mails = [...this.#copies.values()].flatMap((same) => same.slice(0, 1)).sort(byTime);
    for (const mail of this.mails) {
      const parent = this.find(mail.parents.find((id) => this.#copies.has(id)));
      if (parent) this.#parents.set(mail, parent);
    }
    this.#breakCycles();
  }

  find(id: string | undefined): Mail | undefined {
    return id === undefined ? undefined : this.#copies.get(id)?.[0];
  }

  copiesOf(mail: Mail): Mail[] {
    return this.#copies.get(mail.id) ?? [];
  }

  /** The nearest of the mails that it answers that has arrived. */
  parentOf(mail: Mail): Mail | undefined {
    return this.#parents.get(mail);
  }

  #breakCycles(): void {
    const reachedFrom = new Map<Mail, Mail>();
    for (const start of this.mails) {
      let mail: Mail | undefined = start;
      for (; mail && !reachedFrom.has(mail); mail = this.#parents.get(mail)) reachedFrom.set(mail, start);
      if (mail && reachedFrom.get(mail) === start) this.#parents.delete(mail);
    }
  }
}
