// How the user follows long work on a series, and cancels it.
import type { ServiceEvent } from '../../../shared/api';
import type { ByteString } from '../../../shared/bytes';
import type { LandingProgress } from '../../../shared/landing-progress';
import { Refusal } from '../../../shared/problem';

export interface Watch {
  /** Aborted by {@link cancel}. */
  signal: AbortSignal;
  onProgress: (progress: LandingProgress) => void;
  onHookOutput: (bytes: ByteString) => void;
}

export const UNWATCHED: Watch = {
  signal: new AbortController().signal,
  onProgress: () => undefined,
  onHookOutput: () => undefined,
};

export function cancel(controller: AbortController): void {
  controller.abort(new Refusal({ code: 'cancelled', message: 'Cancelled.', next: 'Nothing was changed.' }));
}

/** The work under way for a window, by series. */
export class Watches {
  readonly #running = new Map<AbortController, string>();

  constructor(private readonly emit: (event: ServiceEvent) => void) {}

  async over<Output>(seriesId: string, work: (watch: Watch) => Promise<Output>): Promise<Output> {
    const controller = new AbortController();
    this.#running.set(controller, seriesId);
    try {
      return await work({
        signal: controller.signal,
        onProgress: (progress) => this.emit({ type: 'landing-progress', seriesId, ...progress }),
        onHookOutput: (bytes) => this.emit({ type: 'hook-output', seriesId, bytes }),
      });
    } finally {
      this.#running.delete(controller);
    }
  }

  cancel(seriesId: string): void {
    for (const [controller, id] of this.#running) if (id === seriesId) cancel(controller);
  }
}
