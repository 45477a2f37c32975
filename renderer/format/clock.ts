import { createStore, useStore } from '../app/store';

const clock = createStore(Date.now());
setInterval(() => clock.set(Date.now()), 30_000);

/** The time, renewed often enough for ages in minutes. */
export function useNow(): number {
  return useStore(clock);
}
