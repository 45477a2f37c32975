// Finds the mails that were sent together. Every pair that might have been is a bond; bonds are tried
// from the strongest down, and one holds unless it would put two mails in the same slot.
import { isMadeId } from './digest';
import {
  byTime,
  groupBy,
  haveOneSubject,
  senderKey,
  slotOf,
  UNTHREADED_WINDOW,
  type Mail,
  type Slot,
  type Thread,
} from './thread';

export interface Batch {
  total: number;
  version: number | null;
  /** By number; 0 is the cover letter. */
  slots: Map<number, Mail>;
  /** The mail with the lowest number. */
  lead: Member;
  unthreaded: boolean;
  /** Stands in for a cover letter that has not arrived, as the mail that its replies hang from. */
  lostCover?: Mail;
}

interface Member extends Slot {
  mail: Mail;
}

const STRENGTHS = [
  'parent',
  'sibling',
  'parent-other-version',
  'file',
  'time',
  'time-other-version',
] as const;

interface Bond {
  one: Member;
  other: Member;
  strength: (typeof STRENGTHS)[number];
  distance: number;
}

/** One run of a sending tool. */
const ONE_SENDING = 5 * 60_000;
/** How many mails of other series may come between two of one. */
const NEIGHBOURS = 4;

const versionOf = ({ mail }: Member): number => mail.subject.version ?? 1;
const gap = (one: Mail, other: Mail): number => Math.abs(one.sentAt - other.sentAt);
const sameSender = (one: Mail, other: Mail): boolean => senderKey(one) === senderKey(other);

/** Mails go out in counter order, from one sender and under one prefix; anything else counts as far apart. */
function distance(one: Member, other: Member): number {
  const oddities = [
    one.number > other.number,
    !sameSender(one.mail, other.mail),
    one.mail.subject.tags.join() !== other.mail.subject.tags.join(),
  ];
  return gap(one.mail, other.mail) + oddities.filter(Boolean).length * ONE_SENDING;
}

function* neighbours(
  members: Member[],
  keyOf: (member: Member) => string | null,
): Generator<[Member, Member]> {
  for (const alike of groupBy(members, keyOf).values()) {
    for (const [index, one] of alike.entries()) {
      for (const other of alike.slice(index + 1, index + 1 + NEIGHBOURS)) yield [one, other];
    }
  }
}

function* parentBonds(members: Member[], thread: Thread): Generator<Bond> {
  const byMail = new Map(members.map((member) => [member.mail, member]));
  for (const other of members) {
    const parent = thread.parentOf(other.mail);
    const one = parent && byMail.get(parent);
    if (!one || one.total !== other.total || one.number >= other.number) continue;
    const bond = { one, other, distance: distance(one, other) };
    if (versionOf(one) === versionOf(other)) yield { ...bond, strength: 'parent' };
    else if (other.mail.subject.version === null || gap(one.mail, other.mail) <= ONE_SENDING)
      yield { ...bond, strength: 'parent-other-version' };
  }
}

/** A sibling's sender may differ only below a missing mail: `format-patch --thread` keeps each author. */
function* siblingBonds(members: Member[], thread: Thread): Generator<Bond> {
  const keyOf = (member: Member): string | null => {
    const [parent] = member.mail.parents;
    const sender = thread.find(parent) ? senderKey(member.mail) : '';
    return parent === undefined ? null : `${parent} ${member.total} ${versionOf(member)} ${sender}`;
  };
  for (const [one, other] of neighbours(members, keyOf))
    yield { one, other, strength: 'sibling', distance: distance(one, other) };
}

/** The Date of a patch file is the day when its commit was written, so only its place tells anything. */
function* fileBonds(files: Member[]): Generator<Bond> {
  const inOrder = [...files].sort((one, other) => one.mail.position - other.mail.position);
  const kind = (member: Member): string => `${member.total} ${versionOf(member)}`;
  for (const [one, other] of neighbours(inOrder, (member) => `${kind(member)} ${member.mail.source}`)) {
    const oddity =
      Number(other.number !== one.number + 1) * 4 + Number(!sameSender(one.mail, other.mail)) * 2;
    yield { one, other, strength: 'file', distance: other.mail.position - one.mail.position + oddity };
  }
  for (const [one, other] of neighbours(files, (member) => `${member.total} ${senderKey(member.mail)}`)) {
    const strength = versionOf(one) === versionOf(other) ? 'time' : 'time-other-version';
    if (strength === 'time' || one.number === 0 || other.number === 0)
      yield { one, other, strength, distance: distance(one, other) };
  }
}

function* timeBonds(members: Member[]): Generator<Bond> {
  for (const [one, other] of neighbours(members, (member) => `${member.total} ${senderKey(member.mail)}`)) {
    const sameVersion = versionOf(one) === versionOf(other);
    // Only a cover letter speaks for mails that name no version.
    const covered = [one, other].some(({ number, mail }) => number === 0 && mail.subject.version !== null);
    if (gap(one.mail, other.mail) > (sameVersion ? UNTHREADED_WINDOW : ONE_SENDING)) continue;
    if (sameVersion || covered)
      yield {
        one,
        other,
        strength: sameVersion ? 'time' : 'time-other-version',
        distance: distance(one, other),
      };
  }
}

/** Mail that answers something has told us where it belongs, unless a server changed that mail's Message-ID. */
function mayJoinUnthreaded(first: Batch, rest: Batch, thread: Thread): boolean {
  const [parent] = rest.lead.mail.parents;
  if (parent === undefined) return rest.lead.number > first.lead.number;
  const renamed =
    !thread.find(parent) && first.slots.size === 1 && rest.lead.number === first.lead.number + 1;
  return (
    renamed && !first.lead.mail.parents.includes(parent) && gap(first.lead.mail, rest.lead.mail) <= 60_000
  );
}

function join(one: Batch, other: Batch, bond: Bond, thread: Thread): Batch | null {
  if (one === other || (one.version !== null && other.version !== null && one.version !== other.version))
    return null;
  const [small, large] = one.slots.size < other.slots.size ? [one, other] : [other, one];
  for (const number of small.slots.keys()) if (large.slots.has(number)) return null;
  const [first, rest] = one.lead.number < other.lead.number ? [one, other] : [other, one];
  const byTimeAlone = bond.strength.startsWith('time');
  if (byTimeAlone && !mayJoinUnthreaded(first, rest, thread)) return null;
  for (const [number, mail] of small.slots) large.slots.set(number, mail);
  large.version ??= small.version;
  large.lead = first.lead;
  large.unthreaded ||= small.unthreaded || (byTimeAlone && !isMadeId(first.lead.mail.id));
  return large;
}

/** Some mailers, and debbugs, leave the `Re:` out. */
function echoesParent(mail: Mail, thread: Thread): boolean {
  const parent = thread.parentOf(mail);
  return parent !== undefined && haveOneSubject(mail, parent);
}

function membersOf(thread: Thread): Member[] {
  const answeredByPatch = groupBy(
    thread.mails,
    (mail) => (mail.patches.length > 0 && thread.parentOf(mail)?.id) || null,
  );
  return thread.mails.flatMap((mail) => {
    const slot = slotOf(mail);
    if (!slot || slot.number === 0 || mail.patches.length > 0) return slot ? [{ ...slot, mail }] : [];
    // With no diff, it may be a cover letter that was numbered as the first patch, or a reply that lacks its `Re:`.
    const isFirst = ({ subject }: Mail): boolean => !subject.reply && subject.number === 1;
    if (slot.number === 1 && answeredByPatch.get(mail.id)?.some(isFirst))
      return [{ ...slot, number: 0, mail }];
    return echoesParent(mail, thread) ? [] : [{ ...slot, mail }];
  });
}

function bondsAmong(members: Member[], thread: Thread): Bond[] {
  const counted = members.filter(({ mail }) => mail.subject.number !== null);
  return [
    ...parentBonds(members, thread),
    ...siblingBonds(counted, thread),
    ...fileBonds(counted.filter(({ mail }) => isMadeId(mail.id))),
    ...timeBonds(counted.filter(({ mail }) => !isMadeId(mail.id))),
  ].sort((a, b) => STRENGTHS.indexOf(a.strength) - STRENGTHS.indexOf(b.strength) || a.distance - b.distance);
}

/** Cover letters are written by hand, and their counter is often wrong or missing. */
function adoptCovers(batches: Batch[], batchOf: Map<Mail, Batch>, thread: Thread): Batch[] {
  const adopted = new Set<Mail>();
  for (const batch of batches) {
    const cover = thread.parentOf(batch.lead.mail);
    if (!cover || batch.lead.number === 0 || adopted.has(cover) || cover.patches.length > 0) continue;
    const { reply, number, version, tagged } = cover.subject;
    const isFree =
      (batchOf.get(cover)?.slots.size ?? 1) === 1 && !number && !reply && (tagged || batch.total > 1);
    const fits = sameSender(cover, batch.lead.mail) && gap(cover, batch.lead.mail) <= ONE_SENDING;
    // Under `0/3`, three patches without counters are three series, and none owns the letter.
    const isShared = batch.lead.mail.subject.number === null && (cover.subject.total ?? 1) > 1;
    if (!isFree || !fits || isShared || (version ?? batch.version) !== (batch.version ?? version)) continue;
    adopted.add(cover);
    batch.slots.set(0, cover);
    batch.lead = { mail: cover, number: 0, total: batch.total };
    batch.version ??= version;
  }
  return batches.filter(({ slots, lead }) => slots.size > 1 || !adopted.has(lead.mail));
}

function isSeries({ slots }: Batch, thread: Thread): boolean {
  const cover = slots.get(0);
  return (
    (cover?.subject.tagged && !echoesParent(cover, thread)) ||
    [...slots.values()].some(({ patches, mangled }) => patches.length > 0 || mangled)
  );
}

/** Oldest first. */
export function findBatches(thread: Thread): Batch[] {
  const members = membersOf(thread);
  const batchOf = new Map<Mail, Batch>();
  for (const lead of members) {
    const { mail, number, total } = lead;
    const slots = new Map([[number, mail]]);
    batchOf.set(mail, { total, version: mail.subject.version, slots, lead, unthreaded: false });
  }
  for (const bond of bondsAmong(members, thread)) {
    const [one, other] = [batchOf.get(bond.one.mail), batchOf.get(bond.other.mail)];
    const joined = one && other && join(one, other, bond, thread);
    if (joined) for (const mail of (joined === one ? other : one).slots.values()) batchOf.set(mail, joined);
  }
  return adoptCovers([...new Set(batchOf.values())], batchOf, thread)
    .filter((batch) => isSeries(batch, thread))
    .sort((one, other) => byTime(one.lead.mail, other.lead.mail));
}
