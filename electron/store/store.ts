import { startWorker, type Remote } from '../platform/worker-calls';
import type { Reads, Session, Writes } from './session';

export interface Store {
  /** Has a thread of its own, so it never waits behind a write. It sees every write that has resolved. */
  read: Remote<Reads & Pick<Session, 'dataVersion'>>;
  /** Writes run in the order of the calls. */
  write: Remote<Writes & Pick<Session, 'together' | 'dataVersion'>>;
  close: () => Promise<void>;
}

/** A thread starts with its first call. With null for the file, the store vanishes when it is closed. */
export function openStore(file: string | null): Store {
  const writer = startWorker<Session>('store', { file });
  const reader = file === null ? writer : startWorker<Session>('store', { file });
  const used = new Set<typeof writer>();
  const use = (thread: typeof writer): Remote<Session> => {
    used.add(thread);
    return thread.calls;
  };
  return {
    get read() {
      return use(reader);
    },
    get write() {
      return use(writer);
    },
    async close() {
      // The last connection to close folds the log into the file, so they go one at a time.
      for (const thread of new Set([reader, writer])) {
        if (used.delete(thread)) await Promise.all([thread.calls.close(), thread.stop()]);
        else await thread.stop();
      }
    },
  };
}
