import { cancel } from '../service/landing/watch';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Ctrl-C cancels the work, and we stay until it has put the repository in order. Then we die of the signal
 * after all, which is what makes a shell stop its loop. A second one ends us at once.
 */
export async function interruptible<Output>(work: (signal: AbortSignal) => Promise<Output>): Promise<Output> {
  const controller = new AbortController();
  const stopListening = (): void => SIGNALS.forEach((name) => process.off(name, interrupt));
  function interrupt(name: NodeJS.Signals): void {
    stopListening();
    process.once('exit', () => process.kill(process.pid, name));
    cancel(controller);
  }
  for (const name of SIGNALS) process.on(name, interrupt);
  return work(controller.signal).finally(stopListening);
}
