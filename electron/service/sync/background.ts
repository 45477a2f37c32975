import type { ImportSummary, SyncState } from '../../../shared/api/accounts';
import type { StoredAccount } from '../../store/accounts';
import type { Context } from '../context';
import { LiveAccount } from './live-account';
import { loginKey } from './passwords';

/** Everything that syncs in the background of one window. */
export class Background {
  readonly states = new Map<string, SyncState>();
  readonly #live = new Map<string, LiveAccount>();
  readonly #imports = new Map<Promise<unknown>, { id: string; cancel: AbortController }>();
  #changes: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(
    private readonly context: Context,
    private readonly pollMs?: number,
  ) {}

  /** Changes to accounts take turns, so that no account is ever running twice. */
  inTurn<Output>(change: () => Promise<Output>): Promise<Output> {
    const made = this.#changes.then(change);
    this.#changes = made.catch(() => undefined);
    return made;
  }

  async start(account: StoredAccount): Promise<void> {
    await this.stop(account.id);
    if (this.#closed) return;
    const typed = this.context.typedPasswords.get(loginKey(account.server)) ?? null;
    this.#live.set(account.id, new LiveAccount(this.context, account, typed, this.pollMs));
  }

  /** Also starts again those that were cancelled. */
  async syncAll(): Promise<void> {
    for (const account of await this.context.store.read.accounts()) {
      const live = this.#live.get(account.id);
      if (live) live.syncNow();
      else await this.start(account);
    }
  }

  sendMarks(): void {
    // Marks that cannot be looked up now go with the next poll.
    for (const live of this.#live.values()) live.sendMarks().catch(() => undefined);
  }

  async stop(id: string): Promise<void> {
    await this.#live.get(id)?.stop();
    this.#live.delete(id);
  }

  cancelImport(id: string): void {
    for (const running of this.#imports.values()) if (running.id === id) running.cancel.abort();
  }

  runImport(id: string, work: (signal: AbortSignal) => Promise<ImportSummary>): Promise<ImportSummary> {
    const cancel = new AbortController();
    const running = work(cancel.signal).finally(() => this.#imports.delete(running));
    this.#imports.set(running, { id, cancel });
    return running;
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const { cancel } of this.#imports.values()) cancel.abort();
    await this.#changes;
    await Promise.allSettled([...this.#imports.keys(), ...[...this.#live.keys()].map((id) => this.stop(id))]);
  }
}
