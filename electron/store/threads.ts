// Threads are the sets of mails that shared keys join: see `threadKeys`.
import type { Connection } from './connection';
import { numericKey } from './keys';

/** Keys keep the thread that they were first given to, which may since have become part of another. */
export function currentThread(db: Connection, thread: number): number {
  return db.value<number | null>('SELECT merged_into FROM threads WHERE id = ?', thread) ?? thread;
}

function merge(db: Connection, thread: number, into: number): void {
  db.run('UPDATE threads SET merged_into = ?1 WHERE id = ?2 OR merged_into = ?2', into, thread);
  db.run('UPDATE mails SET thread = ? WHERE thread = ?', into, thread);
  db.run('UPDATE series SET thread = ? WHERE thread = ?', into, thread);
}

/** The thread for a new mail with these keys: a new one, or all that the keys touch made one. */
export function joinThread(db: Connection, keys: string[]): number {
  const numbers = JSON.stringify(keys.map(numericKey));
  const [oldest, ...others] = db.column<number>(
    `SELECT DISTINCT coalesce(merged_into, threads.id) FROM json_each(?) wanted
     CROSS JOIN thread_keys ON thread_keys.key = wanted.value
     CROSS JOIN threads ON threads.id = thread ORDER BY 1`,
    numbers,
  );
  const thread = oldest ?? db.insert('INSERT INTO threads DEFAULT VALUES');
  for (const other of others) merge(db, other, thread);
  db.run('INSERT OR IGNORE INTO thread_keys SELECT value, ? FROM json_each(?)', thread, numbers);
  return thread;
}
