// Sends a draft's mails one by one, and records each step first, so that no failure can double a mail.
import type { InputOf } from '../../../shared/api';
import { problemOf, Refusal, type Problem } from '../../../shared/problem';
import type { SmtpSession } from '../../mail/smtp';
import type { Dispatch, StoredDraft } from '../../store/drafts';
import type { Context } from '../context';
import { findDraft } from './composition';
import { copyToSent, notePosted, withdrawDrafts } from './keeping';
import { locked, whenReady } from './preview';
import { envelopeSender } from './send-config';
import { findSmtpLogin, openSmtp } from './smtp-login';

type Order = InputOf<'sendDraft'>;

const CHANGED: Problem = {
  code: 'draft-changed',
  message: 'The draft, its branch or its recipients have changed since you looked. Nothing was sent.',
  next: 'Look it over, then send it.',
};
const NOBODY: Problem = { code: 'no-recipients', message: 'It has no recipient.', next: 'Add one.' };
const UNSETTLED: Problem = {
  code: 'send-unknown',
  message: 'It is not known whether one of the mails went.',
  next: 'See whether it has reached the list, and say so first.',
};
const STOPPED: Problem = {
  code: 'cancelled',
  message: 'Sending was stopped.',
  next: 'You can send the rest at any time.',
};

/** Noted before the first mail goes and cleared after the last is filed, so that a crash between leaves it. */
export const NOT_FILED: Problem = {
  code: 'not-filed',
  message: 'Appliqué ended before it could bring them up to date.',
  next: 'Try again.',
};

/** The sending that is under way in one window. */
export class Sending {
  readonly #running = new Map<string, { stop: AbortController; done: Promise<void> }>();

  constructor(private readonly context: Context) {}

  isRunning(draftId: string): boolean {
    return this.#running.has(draftId);
  }

  /** For a change that must not happen under a running send. */
  requireIdle(draftId: string): void {
    if (!this.isRunning(draftId)) return;
    throw new Refusal({
      code: 'sending',
      message: 'This draft is being sent.',
      next: 'Wait for that, or stop it.',
    });
  }

  stop(draftId: string): void {
    this.#running.get(draftId)?.stop.abort();
  }

  /** Lets the mail that is on its way arrive, so that its fate is known. */
  async close(): Promise<void> {
    for (const id of this.#running.keys()) this.stop(id);
    await Promise.allSettled([...this.#running.values()].map(({ done }) => done));
  }

  async send(order: Order): Promise<void> {
    this.requireIdle(order.draftId);
    const stop = new AbortController();
    const done = sendDraft(this.context, order, stop.signal);
    this.#running.set(order.draftId, { stop, done });
    await done.finally(() => this.#running.delete(order.draftId));
  }
}

async function sendDraft(context: Context, order: Order, signal: AbortSignal): Promise<void> {
  const draft = await findDraft(context, order.draftId);
  const connect = async (): Promise<SmtpSession> =>
    openSmtp(context, await findSmtpLogin(context, draft), order.password);
  const session = await (draft.mailCount === 0 ? begin : resume)(context, draft, order, connect);
  try {
    const toFile = order.accountId !== null || draft.savedTo !== null;
    await context.store.write.noteDraft(draft.id, { problem: toFile ? NOT_FILED : null });
    await deliver(context, draft.id, session, signal);
  } catch (error) {
    await recordFailure(context, draft, order, problemOf(error));
    throw error;
  } finally {
    session.close();
  }
  await tidyUp(context, draft.id, order.accountId);
}

/** Fixes the bytes, once they have passed the self-check and the server has let us in. */
function begin(
  context: Context,
  draft: StoredDraft,
  order: Order,
  connect: () => Promise<SmtpSession>,
): Promise<SmtpSession> {
  return whenReady(context, draft, async (composition, desk) => {
    const { edition, sender, recipients } = composition;
    if (edition !== order.edition) throw new Refusal(CHANGED);
    if (recipients.length === 0) throw new Refusal(NOBODY);
    const { mails } = await composition.finish(order);
    const from = { name: sender.name, email: sender.email };
    const dispatch = { edition, from, recipients, envelopeFrom: envelopeSender(desk.config, from) };
    const session = await connect();
    try {
      if (!(await context.store.write.startDispatch(draft.id, dispatch, mails))) throw locked();
      await notePosted(context, desk, draft.id, composition, mails);
      return session;
    } catch (error) {
      session.close();
      throw error;
    }
  });
}

async function resume(
  context: Context,
  draft: StoredDraft,
  order: Order,
  connect: () => Promise<SmtpSession>,
): Promise<SmtpSession> {
  const dispatch = await context.store.read.dispatch(draft.id);
  if (draft.sentCount === draft.mailCount) throw locked();
  if (dispatch?.edition !== order.edition) throw new Refusal(CHANGED);
  if (dispatch.mails.some(({ delivery }) => delivery === 'unknown')) throw new Refusal(UNSETTLED);
  return connect();
}

async function deliver(
  context: Context,
  id: string,
  session: SmtpSession,
  signal: AbortSignal,
): Promise<void> {
  const dispatch = await context.store.read.dispatch(id);
  if (!dispatch) throw locked();
  for (const [position, { delivery }] of dispatch.mails.entries()) {
    if (signal.aborted) throw new Refusal(STOPPED);
    if (delivery !== 'sent') await deliverOne(context, id, position, dispatch, session);
  }
}

async function deliverOne(
  context: Context,
  id: string,
  position: number,
  { envelopeFrom, recipients }: Dispatch,
  session: SmtpSession,
): Promise<void> {
  const { read, write } = context.store;
  const mail = await read.outgoingMail(id, position);
  // If we die from here on, the next start finds it unknown, and asks.
  if (!mail || !(await write.moveDelivery(id, position, ['waiting', 'unknown'])))
    throw new Refusal(UNSETTLED);
  context.emit({ type: 'drafts-changed' });
  const result = await session.send({
    from: envelopeFrom,
    to: recipients.map(({ email }) => email),
    raw: mail.raw,
  });
  if (result.outcome === 'not-sent') await write.moveDelivery(id, position, ['unknown', 'waiting']);
  if (result.outcome !== 'sent') throw new Refusal(result.problem);
  if (result.newMessageId && /^[!-;=?-~]+$/.test(result.newMessageId))
    await write.renameOutgoing(id, mail.messageId, result.newMessageId);
  await write.moveDelivery(id, position, ['unknown', 'sent'], result.refusedRecipients);
}

/** If nothing has gone, the draft is as it was before. */
async function recordFailure(
  context: Context,
  before: StoredDraft,
  { accountId }: Order,
  problem: Problem,
): Promise<void> {
  const { id, posted } = before;
  if (await context.store.write.dropUnsent(id)) {
    return context.store.write.noteDraft(id, {
      posted: before.mailCount === 0 ? posted : null,
      problem: null,
    });
  }
  await context.store.write.noteDraft(id, { problem });
  // The copies are made again when the rest has gone, so a failure here needs no word.
  if (accountId !== null)
    await copyToSent(context, await findDraft(context, id), accountId).catch(() => undefined);
}

/** The mail has gone, so a failure here is noted and not thrown. */
export async function tidyUp(context: Context, id: string, accountId: string | null): Promise<void> {
  const draft = await findDraft(context, id);
  let problem: Problem | null = null;
  try {
    if (accountId !== null) await copyToSent(context, draft, accountId);
    await withdrawDrafts(context, draft);
  } catch (error) {
    problem = problemOf(error);
  }
  await context.store.write.noteDraft(id, { problem });
}
