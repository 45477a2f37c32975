import { randomUUID } from 'node:crypto';
import type { Handlers } from '../../../shared/api/call';
import type { composeCalls, Draft } from '../../../shared/api/compose';
import type { StoredDraft } from '../../store/drafts';
import type { Context } from '../context';
import { findDraft } from './composition';
import { exportDraft, removeDraft, saveToDrafts } from './keeping';
import { locked, previewDraft, whenReady } from './preview';
import { NOT_FILED, Sending, tidyUp } from './sending';
import { chooseSmtpServer, findSmtpLogin } from './smtp-login';
import { newReply, type Reading } from './start-reply';
import { newRevision, newSeries, type NewDraft } from './start-series';

function statusOf({ mailCount, sentCount }: StoredDraft, running: boolean): Draft['status'] {
  if (mailCount === 0) return 'editing';
  return running ? 'sending' : sentCount === mailCount ? 'sent' : 'interrupted';
}

export function composeHandlers(context: Context, reading: Reading): Handlers<typeof composeCalls> {
  const { store } = context;
  const sending = new Sending(context);
  context.onClose(() => sending.close());

  function shown(draft: StoredDraft): Draft {
    const { id, repositoryId, text, answers, posted, changedAt } = draft;
    const status = statusOf(draft, sending.isRunning(id));
    const problem = status !== 'sent' && draft.problem?.code === NOT_FILED.code ? null : draft.problem;
    return { id, repositoryId, text, answers, status, posted: posted !== null, problem, changedAt };
  }

  const announced = <Output>(work: Promise<Output>): Promise<Output> =>
    work.finally(() => context.emit({ type: 'drafts-changed' }));

  async function add({ text, ...facts }: NewDraft): Promise<Draft> {
    const id = randomUUID();
    await announced(store.write.addDraft(id, text, { ...facts, posted: null, savedTo: null, problem: null }));
    return shown(await findDraft(context, id));
  }

  /** A handler that changes a draft which is not being sent. */
  function changing<Input extends { draftId: string }, Output>(
    change: (draft: StoredDraft, input: Input) => Promise<Output>,
  ): (input: Input) => Promise<Output> {
    return async (input) => {
      const draft = await findDraft(context, input.draftId);
      sending.requireIdle(draft.id);
      return announced(change(draft, input));
    };
  }

  return {
    listDrafts: async () => (await store.read.drafts()).map(shown),
    startSeries: async ({ repositoryId, range }) => add(await newSeries(context, repositoryId, range)),
    startRevision: async ({ draftId }) => add(await newRevision(context, await findDraft(context, draftId))),
    startReply: async (input) => add(await newReply(context, reading, input)),
    async editDraft({ draftId, text }) {
      sending.requireIdle(draftId);
      if (!(await announced(store.write.editDraft(draftId, text)))) throw locked();
    },
    removeDraft: changing((draft) => removeDraft(context, draft)),
    previewDraft: ({ draftId, index }) => previewDraft(context, draftId, index),
    checkDraft: async ({ draftId }) =>
      whenReady(context, await findDraft(context, draftId), async ({ finish }) => {
        const { findings } = await finish({ acceptAltered: true });
        return findings.map(({ code, message, next, severity }) => ({
          code,
          message,
          next,
          altered: severity === 'altered',
        }));
      }),
    saveToDrafts: changing((draft, input) => saveToDrafts(context, draft, input)),
    exportDraft: changing((draft, input) => exportDraft(context, draft, input)),
    async getSmtpServer({ draftId }) {
      const login = await findSmtpLogin(context, await findDraft(context, draftId));
      return login && { server: login.server, fromGitConfig: login.fromGitConfig };
    },
    setSmtpServer: changing((draft, input) => chooseSmtpServer(context, draft, input)),
    sendDraft: (order) => announced(sending.send(order)),
    stopSending: ({ draftId }) => Promise.resolve(sending.stop(draftId)),
    settleDelivery: changing(async ({ id }, { arrived }) => {
      const position = (await store.read.dispatch(id))?.mails.findIndex(
        ({ delivery }) => delivery === 'unknown',
      );
      await store.write.moveDelivery(id, position ?? -1, ['unknown', arrived ? 'sent' : 'waiting']);
      await store.write.noteDraft(id, { problem: null });
    }),
    abandonSending: changing(async ({ id }) => {
      await store.write.dropDispatch(id);
      await store.write.noteDraft(id, { problem: null });
    }),
    copyToSent: changing(({ id }, { accountId }) => tidyUp(context, id, accountId)),
  };
}
