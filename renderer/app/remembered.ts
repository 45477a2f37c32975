// Stores that survive a restart. A browser's storage belongs to one port, so under `serve` the service keeps them too.
import { isNative } from '../service/bridge';
import { call } from '../service/calls';
import { createStore, type Store } from './store';

type Memory = Record<string, unknown>;

/** What is damaged or out of reach counts as empty. */
function parse(read: () => string | null): Memory {
  try {
    return { ...(JSON.parse(read() ?? '{}') as Memory) };
  } catch {
    return {};
  }
}

const served = isNative
  ? null
  : call('getPageMemory', {}).then(
      (json) => parse(() => json),
      (): Memory => ({}),
    );

let saving: Promise<unknown> = Promise.resolve();
let unsaved = false;

/** One call at a time, with all that changed while the last was under way. */
function saveServed(memory: Memory): void {
  if (unsaved) return;
  unsaved = true;
  saving = saving.then(() => {
    unsaved = false;
    return call('savePageMemory', { json: JSON.stringify(memory) }).catch(() => null);
  });
}

/** The stored fields that have the type of their default. A default of null stands for any. */
function restored<Value extends object>(initial: Value, stored: unknown): Value {
  const fields = Object.entries(initial).map(([name, usual]: [string, unknown]) => {
    const found = (stored as Memory | null | undefined)?.[name] ?? usual;
    return [name, usual === null || typeof found === typeof usual ? found : usual];
  });
  return Object.fromEntries(fields) as Value;
}

export function createRememberedStore<Value extends object>(name: string, initial: Value): Store<Value> {
  const key = `applique.v1.${name}`;
  const local = restored(
    initial,
    parse(() => localStorage.getItem(key)),
  );
  const store = createStore(local);
  store.subscribe(() => {
    try {
      localStorage.setItem(key, JSON.stringify(store.get()));
    } catch {
      // Where storage is refused, it lasts until the window closes.
    }
  });
  void served?.then((memory) => {
    if (key in memory && store.get() === local) store.set(restored(initial, memory[key]));
    store.subscribe(() => saveServed(Object.assign(memory, { [key]: store.get() })));
  });
  return store;
}
