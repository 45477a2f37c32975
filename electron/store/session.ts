import { Refusal } from '../../shared/problem';
import type { Connection } from './connection';
import { openDatabase } from './open';
import { migrations, reads, writes } from './registry';
import { sqliteProblem } from './store-problems';

/** Operations as their callers see them, without the connection. */
type Bound<Operations> = {
  [Name in keyof Operations]: Operations[Name] extends (db: Connection, ...args: infer Args) => infer Output
    ? (...args: Args) => Output
    : never;
};

export type Reads = Bound<typeof reads>;
export type Writes = Bound<typeof writes>;

/** A write as data, so that several can share a transaction. */
export type WriteCall = {
  [Name in keyof Writes]: { name: Name; args: Parameters<Writes[Name]> };
}[keyof Writes];

export interface Session extends Reads, Writes {
  /** All of the writes or none. Gives the output of each. */
  together: (calls: WriteCall[]) => unknown[];
  /** Changes whenever another connection has written. */
  dataVersion: () => number;
  close: () => void;
}

type Operation = (db: Connection, ...args: unknown[]) => unknown;

/** One thread's use of the store. The file is opened by the first operation. */
export function startSession(file: string | null): Session {
  let connection: Connection | null = null;

  function perform<Output>(kind: 'read' | 'write', work: (db: Connection) => Output): Output {
    try {
      const db = (connection ??= openDatabase(file, migrations));
      return db.transaction(kind, () => work(db));
    } catch (error) {
      const problem = sqliteProblem(error, file ?? 'The temporary store');
      throw problem ? new Refusal(problem) : error;
    }
  }

  function bind<Operations extends object>(
    kind: 'read' | 'write',
    operations: Operations,
  ): Bound<Operations> {
    const bound = Object.entries(operations).map(([name, operation]) => [
      name,
      (...args: unknown[]) => perform(kind, (db) => (operation as Operation)(db, ...args)),
    ]);
    return Object.fromEntries(bound) as Bound<Operations>;
  }

  return {
    ...bind('read', reads),
    ...bind('write', writes),
    together: (calls) =>
      perform('write', (db) => calls.map(({ name, args }) => (writes[name] as Operation)(db, ...args))),
    dataVersion: () => perform('read', (db) => db.value<number>('PRAGMA data_version') ?? 0),
    close() {
      // The driver really closes only once its statements are collected, so the log is folded in here.
      try {
        connection?.script('PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)');
      } catch {
        // What is in the log is safe there, and the next use of the store reports what is wrong.
      }
      connection?.close();
      connection = null;
    },
  };
}
