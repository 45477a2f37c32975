import type { ServiceEvent } from '../../shared/api';
import { dataHome, storeFile } from '../platform/locations';
import { openStore, type Store } from '../store/store';

/** Encrypts passwords for keeping. Only the Electron app has one, and only over a real keychain. */
export interface Keychain {
  seal: (secret: string) => string | Promise<string>;
  unseal: (sealed: string) => string | Promise<string>;
}

export interface ContextOptions {
  home?: string;
  keychain?: Keychain | null;
  /** Work in an empty store that vanishes on closing, and leave the user's alone. */
  throwawayStore?: boolean;
}

/** What every use case shares for the life of a window or of one command. */
export class Context {
  readonly home: string;
  readonly keychain: Keychain | null;
  /** Costs nothing until it is used, and closes last. */
  readonly store: Store;
  readonly throwawayStore: boolean;
  /** Passwords typed since the start, by login. */
  readonly typedPasswords = new Map<string, string>();
  readonly #listeners = new Set<(event: ServiceEvent) => void>();
  readonly #closers: (() => unknown)[] = [];

  constructor({ home = dataHome(), keychain = null, throwawayStore = false }: ContextOptions = {}) {
    this.home = home;
    this.keychain = keychain;
    this.throwawayStore = throwawayStore;
    this.store = openStore(throwawayStore ? null : storeFile(home));
    this.onClose(() => this.store.close());
  }

  emit(event: ServiceEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  /** Returns the function that stops listening. */
  listen(listener: (event: ServiceEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Closers run in the reverse of the order in which they were added. */
  onClose(closer: () => unknown): void {
    this.#closers.push(closer);
  }

  async close(): Promise<void> {
    for (const closer of this.#closers.splice(0).reverse()) await closer();
  }
}

/** Runs one command's work, and closes whatever it opened. */
export async function withContext<Output>(
  options: ContextOptions,
  work: (context: Context) => Promise<Output>,
): Promise<Output> {
  const context = new Context(options);
  try {
    return await work(context);
  } finally {
    await context.close();
  }
}
