// Which series the window shows once it has read a file or a link.
import type { ImportSummary, SyncSummary } from '../../../shared/api/accounts';
import type { ByteString } from '../../../shared/bytes';
import { linkedMessageId } from '../../mail/public-inbox';
import { parseSource } from '../../mail/source';
import type { Context } from '../context';
import { messageIdsOf } from '../inbox/ingest';
import type { ReadOptions } from './read-sources';

/** A mailbox ends with its newest mail, though not all of that belongs to a series. */
const LAST_MAILS = 20;

async function newestSeries({ store }: Context, messageIds: string[]): Promise<string | null> {
  const found = await Promise.all(messageIds.map((messageId) => store.read.findSeries(messageId)));
  const rows = await Promise.all(
    [...new Set(found)].flatMap((id) => (id === null ? [] : store.read.seriesRow(id))),
  );
  return rows.sort((one, other) => other.postedAt - one.postedAt)[0]?.id ?? null;
}

/** Runs an import, and names its series whether or not the store had the mail before. */
export async function withArrival(
  context: Context,
  sources: string[],
  read: (onMail: ReadOptions['onMail']) => Promise<SyncSummary>,
): Promise<ImportSummary> {
  const last: ByteString[] = [];
  const summary = await read((raw) => {
    if (last.push(raw) > LAST_MAILS) last.shift();
  });
  const linked = sources
    .map((source) => parseSource(source))
    .flatMap((source) => (source.kind === 'web' ? linkedMessageId(source.url) : []));
  const seriesId =
    (await newestSeries(context, linked)) ?? (await newestSeries(context, await messageIdsOf(context, last)));
  return { ...summary, seriesId };
}
