import type { SyncSummary } from '../../../shared/api/accounts';
import type { ByteString } from '../../../shared/bytes';
import type { Result } from '../../../shared/result';
import type { Digest, Unreadable } from '../../../shared/series/digest';
import { withoutTransportCr } from '../../../shared/series/transport';
import { startWorker, type RunningWorker } from '../../platform/worker-calls';
import type { DigestedMail, IncomingMail, Origin } from '../../store/mails';
import type { SeenFlag } from '../../store/placements';
import type { WriteCall, Writes } from '../../store/session';
import type { Context } from '../context';
import type { Digesting } from '../workers/digest';
import { announceThrottled } from './changes';
import { inSharedMemory } from './shared-memory';

export type { IncomingMail, Origin };

const digesters = new WeakMap<Context, RunningWorker<Digesting>>();

export function digesterOf(context: Context): RunningWorker<Digesting> {
  let worker = digesters.get(context);
  if (!worker) {
    digesters.set(context, (worker = startWorker<Digesting>('digest')));
    context.onClose(worker.stop);
  }
  return worker;
}

/**
 * Stores a batch and regroups the threads that it touches, in one transaction with the writes `alongside`.
 * Batches are written in the order of the calls; with two under way, one is read while the other is written.
 */
export async function addMails(
  context: Context,
  origin: Origin,
  mails: IncomingMail[],
  alongside: WriteCall[] = [],
  isNews = true,
): Promise<SyncSummary> {
  const [output] = await inSharedMemory(
    mails.map(({ raw }) => raw && withoutTransportCr(raw)),
    async (raws) => {
      const digests = await digesterOf(context).calls.digest(raws);
      const digested = digests.map((digest, index): DigestedMail => ({
        ...mails[index],
        raw: raws[index] ?? null,
        digest,
      }));
      return context.store.write.together([{ name: 'addMails', args: [origin, digested] }, ...alongside]);
    },
  );
  const { summary, seriesIds, revisions } = output as ReturnType<Writes['addMails']>;
  announceThrottled(context, seriesIds);
  if (isNews) for (const revision of revisions) context.emit({ type: 'new-revision', ...revision });
  return summary;
}

/** The Message-IDs under which the readable ones of these mails are stored. */
export async function messageIdsOf(context: Context, mails: ByteString[]): Promise<string[]> {
  const digests = await inSharedMemory(mails.map(withoutTransportCr), (raws) =>
    digesterOf(context).calls.digest(raws),
  );
  return digests.flatMap((json) => {
    const digest = JSON.parse(json) as Result<Digest, Unreadable>;
    return digest.ok ? digest.value.facts.id : [];
  });
}

/** Takes over the server's flags. */
export async function updateSeen(context: Context, source: string, flags: SeenFlag[]): Promise<void> {
  announceThrottled(context, (await context.store.write.updateSeen(source, flags)).seriesIds);
}

export async function expunge(context: Context, source: string, uids: number[]): Promise<void> {
  announceThrottled(context, (await context.store.write.expunge(source, uids)).seriesIds);
}
