import type { Handlers } from '../../../shared/api/call';
import type { inboxCalls } from '../../../shared/api/inbox';
import { Refusal } from '../../../shared/problem';
import { BUILT_IN_VIEWS, parseQuery } from '../../../shared/series/search-query';
import type { Context } from '../context';
import { announceSeries, watchOtherProcesses } from './changes';
import { rereadOldMail } from './reread';
import { setState } from './states';

function checkView(name: string, query: string): void {
  const terms = parseQuery(query);
  if (!terms.ok) throw new Refusal(terms.failure);
  if (BUILT_IN_VIEWS.some((view) => view.name.toLowerCase() === name.toLowerCase()))
    throw new Refusal({
      code: 'view-name-taken',
      message: `'${name}' is a built-in view.`,
      next: 'Choose another name.',
    });
}

export function inboxHandlers(context: Context): Handlers<typeof inboxCalls> {
  const { store } = context;
  watchOtherProcesses(context);
  // If the store cannot be opened, the window's first call says so.
  rereadOldMail(context).catch(() => undefined);
  const announce = async (change: Promise<string[]>): Promise<void> => announceSeries(context, await change);
  const viewsChanged = (): void => context.emit({ type: 'series-changed', seriesIds: [] });

  return {
    getOverview: ({ listId }) => store.read.overview(listId),
    listSeries: (search) => store.read.listSeries(search),
    locateSeries: (search) => store.read.locateSeries(search),
    getSeries: ({ seriesId }) => store.read.getSeries(seriesId),
    getRawMail: ({ messageId }) => store.read.rawMail(messageId),
    getAttachmentText: ({ messageId, index }) => store.read.attachmentText(messageId, index),
    getStates: ({ seriesIds }) => store.read.statesOf(seriesIds),
    setState: ({ seriesIds, state }) => setState(context, seriesIds, state),
    setChoices: ({ seriesId, choices }) => announce(store.write.setChoices(seriesId, choices)),
    markRead: ({ seriesIds, read }) => announce(store.write.markRead(seriesIds, read)),
    linkRevisions: ({ seriesId, otherId }) => announce(store.write.linkRevisions(seriesId, otherId)),
    unlinkRevision: ({ seriesId }) => announce(store.write.unlinkRevision(seriesId)),
    async saveView({ name, query }) {
      checkView(name, query);
      await store.write.saveView({ name, query });
      viewsChanged();
    },
    removeView: ({ name }) => store.write.removeView(name).then(viewsChanged),
    listSetAside: () => store.read.setAsideMails(),
  };
}
