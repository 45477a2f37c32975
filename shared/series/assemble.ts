// Threads to series. A pure function of the set of mails, so the order in which they came cannot matter.
import type { Note } from '../api/inbox';
import { MAX_REFERENCES } from '../limits';
import { findBatches } from './batches';
import type { Declarations, PatchFacts } from './digest';
import { discussionsIn, type Comment } from './discussion';
import { mendThread } from './mend-thread';
import { notes } from './notes';
import { completeRevisions, type Revision } from './partial-revisions';
import type { GivenTrailer, MailRef, PostedPatch, PostedReply, Posting } from './posting';
import { doubtAbout, trailerAddress, trailerIdentity } from './review-trailers';
import { byTime, compareText, slotOf, Thread, type Mail } from './thread';

type Discussions = (root: Mail) => Comment[];

/** A patch in its place, with the mails whose replies speak of it. */
interface Placed {
  mail: Mail;
  index: number;
  number: number;
  reviewedUnder: Mail[];
}

/** What a revision and a mail that is a series by itself have in common. */
interface Outline {
  lead: Mail;
  own: Mail[];
  cover: Mail | null;
  /** The cover letter, or what stands in for it. */
  head: Mail | null;
  placed: Placed[];
  total: number;
  version: number;
  revises: string | null;
  notes: Note[];
}

const refOf = ({ id, copy }: Mail): MailRef => ({ id, copy });
const inOrder = (slots: Map<number, Mail>): [number, Mail][] =>
  [...slots].sort(([one], [other]) => one - other);
const leadOf = (revision: Revision): Mail => inOrder(revision.slots)[0]?.[1] ?? revision.lead.mail;

function outlineOfRevision(revision: Revision): Outline {
  const { base, slots, whole, total } = revision;
  const cover = whole.get(0) ?? null;
  const patches = inOrder(whole).filter(([number]) => number > 0);
  const reused = patches.map(([number]) => number).filter((number) => !slots.has(number));
  const found = revision.unthreaded ? [notes.unthreaded()] : [];
  if (base && reused.length > 0) found.push(notes.reused(reused, base.version ?? 1));
  let first = revision;
  while (first.base) first = first.base;
  const head = cover ?? first.lostCover ?? null;
  return {
    lead: leadOf(revision),
    own: inOrder(slots).map(([, mail]) => mail),
    cover,
    head,
    // A review of the cover letter does not reach a patch that was replaced afterwards.
    placed: patches.map(([number, mail]) => ({
      mail,
      index: 0,
      number,
      reviewedUnder: head && first.slots.get(number) === mail ? [mail, head] : [mail],
    })),
    total,
    version: revision.version ?? 1,
    revises: base && leadOf(base).id,
    notes: found,
  };
}

/** Several attached files keep their counters if those agree; one alone was just picked from a branch. */
function outlineOfMail(mail: Mail): Outline {
  const counters = mail.patches.map(({ counter }) => counter);
  const total = counters[0]?.[1];
  const counted =
    counters.length > 1 &&
    counters.every((counter) => counter?.[1] === total) &&
    new Set(counters.map((counter) => counter?.[0])).size === counters.length;
  const placed = counters.map((counter, index) => ({
    mail,
    index,
    number: counted && counter ? counter[0] : index + 1,
    reviewedUnder: [mail],
  }));
  const cover = placed.length > 1 ? mail : null;
  return {
    lead: mail,
    own: [mail],
    cover,
    head: cover,
    placed: placed.sort((one, other) => one.number - other.number),
    total: counted && total ? total : placed.length,
    version: mail.subject.version ?? 1,
    revises: null,
    notes: mail.subject.reply ? [notes.inReply()] : [],
  };
}

/** Each once, and from its own giver where someone else has passed it on as well. */
function trailersFor(patch: PatchFacts, comments: Comment[]): GivenTrailer[] {
  const carried = new Set(patch.carried.map(trailerIdentity));
  const given = new Map<string, GivenTrailer>();
  const reviews = comments.filter(({ mail, onTopic }) => onTopic && mail.trailers.length > 0);
  for (const { id, sender, trailers } of reviews.map(({ mail }) => mail).sort(byTime)) {
    for (const line of trailers) {
      const identity = trailerIdentity(line);
      const doubt = doubtAbout(line, sender);
      // An author may make up for a forgotten sign-off; anyone else's is part of some other commit.
      const strayed =
        /^Signed/.test(line) && (doubt || trailerAddress(line) !== patch.author.email.toLowerCase());
      const known = given.get(identity);
      if (strayed || carried.has(identity) || (known && (doubt || !known.doubt))) continue;
      given.set(identity, { line, messageId: id, sender, doubt });
    }
  }
  return [...given.values()];
}

function postedPatch({ mail, index, number, reviewedUnder }: Placed, discussions: Discussions): PostedPatch {
  const facts = mail.patches[index] ?? {
    title: mail.subject.title,
    author: mail.sender,
    diffId: '',
    essence: mail.copy,
    paths: [],
    sketch: [],
    carried: [],
    counter: null,
  };
  const id = mail.patches.length > 1 ? `${mail.id}#${index + 1}` : mail.id;
  return {
    ...facts,
    id,
    mail: refOf(mail),
    index,
    number,
    given: trailersFor(facts, reviewedUnder.flatMap(discussions)),
  };
}

function repliesTo({ head, placed }: Outline, discussions: Discussions): PostedReply[] {
  const roots = new Set([...(head ? [head] : []), ...placed.map(({ mail }) => mail)]);
  return [...roots].flatMap((root) =>
    discussions(root).map(({ mail, parentId, depth }) => ({
      mail: refOf(mail),
      parentId,
      patchId: root === head ? null : root.id,
      depth,
    })),
  );
}

/** One's own mail does not come back from every list, so the replies may be all that names it. */
function listsOf(own: Mail[], replies: PostedReply[], thread: Thread): Posting['lists'] {
  const answers = replies.flatMap(({ mail }) => thread.find(mail.id) ?? []);
  for (const mails of [own, answers]) {
    const lists = mails.flatMap((mail) => thread.copiesOf(mail)).flatMap(({ list }) => list ?? []);
    const distinct = [...new Map(lists.map((list) => [list.id, list])).values()];
    if (distinct.length > 0) return distinct.sort((one, other) => compareText(one.id, other.id));
  }
  return [{ id: own[0]?.source ?? '', name: null }];
}

function declarationsOf({ cover, placed, lead }: Outline): Declarations {
  const all = [cover, ...placed.map(({ mail }) => mail)].flatMap((mail) => mail?.declared ?? []);
  const based = all.find(({ baseCommit }) => baseCommit !== null);
  return {
    baseCommit: based?.baseCommit ?? null,
    prerequisites: (based ?? all[0])?.prerequisites ?? [],
    changeId: lead.declared?.changeId ?? null,
    links: lead.declared?.links ?? [],
  };
}

/** `git send-email --in-reply-to` names only a review, so the posting that was reviewed is looked up. */
function answeredBy(lead: Mail, thread: Thread): string[] {
  let above = thread.parentOf(lead);
  for (let steps = 0; above?.subject.reply && steps < MAX_REFERENCES; steps++) above = thread.parentOf(above);
  return [...new Set([...lead.parents, ...(above ? [above.id] : [])])];
}

function postingOf(outline: Outline, thread: Thread, discussions: Discussions): Posting {
  const { lead, own, cover, total, version, revises } = outline;
  const patches = outline.placed.map((placed) => postedPatch(placed, discussions));
  const replies = repliesTo(outline, discussions);
  const numbers = new Set(patches.map(({ number }) => number));
  const lists = listsOf(own, replies, thread);
  const disputed = own.filter((mail) =>
    thread.copiesOf(mail).some(({ patches: [copy] }) => copy && copy.diffId !== mail.patches[0]?.diffId),
  );
  const heading = cover && !cover.subject.reply ? cover.subject.title : '';
  return {
    id: lead.id,
    members: own.map(({ id }) => id),
    lists,
    subject: heading || patches[0]?.title || lead.subject.title,
    tags: lead.subject.tags.filter((tag) => !lists.some(({ name }) => name === tag.toLowerCase())),
    author: (cover?.patches.length === 0 && cover.sender) || (patches[0]?.author ?? lead.sender),
    version,
    total,
    missing: Array.from({ length: total }, (_, index) => index + 1).filter((number) => !numbers.has(number)),
    postedAt: lead.sentAt,
    parents: answeredBy(lead, thread),
    revises,
    inReply: lead.subject.reply,
    cover: cover && refOf(cover),
    patches,
    replies,
    ...declarationsOf(outline),
    notes: [...outline.notes, ...disputed.map(({ id }) => notes.differingCopies(id))],
  };
}

/** A reply that has the whole of a patch below it, unquoted, brings nothing new. */
function standaloneMails(thread: Thread): Mail[] {
  const essences = new Set<string>();
  const diffs = new Set<string>();
  for (const { subject, patches } of thread.mails) {
    if (!subject.reply) for (const { diffId, title } of patches) diffs.add(`${diffId} ${title}`);
  }
  return thread.mails.filter((mail) => {
    if (mail.patches.length === 0 || slotOf(mail)) return false;
    const repeats = mail.patches.every(
      ({ diffId, title, essence }) => diffs.has(`${diffId} ${title}`) || essences.has(essence),
    );
    for (const { essence } of mail.patches) essences.add(essence);
    return !mail.subject.reply || !repeats;
  });
}

export function assemble(mails: Mail[]): Posting[] {
  const arrived = new Thread(mails);
  const { thread, batches } = mendThread(mails, arrived, findBatches(arrived));
  const outlines = [
    ...completeRevisions(batches, thread).map(outlineOfRevision),
    ...standaloneMails(thread).map(outlineOfMail),
  ];
  const discussions = discussionsIn(
    thread,
    new Set(outlines.flatMap(({ own, head }) => (head ? [head, ...own] : own))),
  );
  return outlines.map((outline) => postingOf(outline, thread, discussions));
}
