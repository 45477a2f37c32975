import { DatabaseSync } from '@photostructure/sqlite';
import fs from 'node:fs';
import path from 'node:path';
import { Refusal } from '../../shared/problem';
import { errorCode } from '../platform/system-error';
import { Connection } from './connection';
import { damagedStore, newerStore, unwritableStore } from './store-problems';

/** "Aplq", in the file's header. */
const APPLICATION_ID = 0x41706c71;
const BUSY_TIMEOUT_MS = 60_000;

/** Refuses a file that is not ours to change. */
function formatVersion(db: Connection, file: string, known: number): number {
  const version = db.value<number>('PRAGMA user_version') ?? 0;
  const blank = version === 0 && db.value('SELECT count(*) FROM sqlite_schema') === 0;
  if (!blank && db.value('PRAGMA application_id') !== APPLICATION_ID) throw new Refusal(damagedStore(file));
  if (version > known) throw new Refusal(newerStore(file, version, known));
  return version;
}

/** SQLite does not wait for the lock that this needs, so two first starts at once must take turns. */
function useWriteAheadLog(db: Connection): void {
  for (const deadline = Date.now() + BUSY_TIMEOUT_MS; ;) {
    try {
      return db.script('PRAGMA journal_mode = WAL');
    } catch (error) {
      if ((error as { sqliteCode?: number }).sqliteCode !== 5 || Date.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

function migrate(db: Connection, file: string, migrations: readonly string[]): void {
  const version = (): number => formatVersion(db, file, migrations.length);
  const found = db.transaction('read', version);
  if (found === 0) db.script('PRAGMA page_size = 8192');
  useWriteAheadLog(db);
  for (const [index, migration] of migrations.entries()) {
    if (index < found) continue;
    db.transaction('write', () => {
      // Another process may have got here first.
      if (version() > index) return;
      db.script(migration);
      db.script(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${index + 1}`);
    });
  }
}

function makeFolder(file: string): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    // SQLite would let everyone read the mail, and gives its side files the mode of this one.
    if (!fs.existsSync(file)) fs.writeFileSync(file, '', { flag: 'a', mode: 0o600 });
  } catch (error) {
    throw new Refusal(unwritableStore(file, `the system says ${errorCode(error)}`));
  }
}

/** Brings the file up to the last migration. Null opens a store that vanishes when it is closed. */
export function openDatabase(file: string | null, migrations: readonly string[]): Connection {
  if (file !== null) makeFolder(file);
  const db = new Connection(new DatabaseSync(file ?? '', { timeout: BUSY_TIMEOUT_MS }));
  try {
    migrate(db, file ?? '', migrations);
    db.script(`
      PRAGMA cache_size = -32000;
      PRAGMA wal_autocheckpoint = 4000;
      PRAGMA journal_size_limit = 67108864`);
    // The journals of single statements need no file. A throwaway store does, or it would all be in memory.
    if (file !== null) db.script('PRAGMA temp_store = MEMORY');
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}
