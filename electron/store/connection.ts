import type { DatabaseSyncInstance, StatementSyncInstance } from '@photostructure/sqlite';

/** The driver cuts a string at its first NUL, so a ByteString goes in as a Buffer, or within JSON. */
export type SqlValue = string | number | Uint8Array | null;

/** One thread's connection. Statements are kept by their text, so values always go in as parameters. */
export class Connection {
  readonly #statements = new Map<string, StatementSyncInstance>();

  constructor(private readonly database: DatabaseSyncInstance) {}

  /** Several statements, with no parameters. */
  script(sql: string): void {
    this.database.exec(sql);
  }

  /** Returns how many rows changed. */
  run(sql: string, ...values: SqlValue[]): number {
    return Number(this.#prepare(sql).run(...values).changes);
  }

  /** Returns the new rowid. */
  insert(sql: string, ...values: SqlValue[]): number {
    return Number(this.#prepare(sql).run(...values).lastInsertRowid);
  }

  get<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    return this.#prepare(sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.#prepare(sql).all(...values) as Row[];
  }

  /** The first column of every row. */
  column<Value>(sql: string, ...values: SqlValue[]): Value[] {
    return this.all<Record<string, Value>>(sql, ...values).map((row) => Object.values(row)[0] as Value);
  }

  /** The first column of the first row. */
  value<Value>(sql: string, ...values: SqlValue[]): Value | undefined {
    const row = this.get<Record<string, Value>>(sql, ...values);
    return row && Object.values(row)[0];
  }

  /** A writer takes its lock at the start, where it can wait for it; a reader sees one moment throughout. */
  transaction<Output>(kind: 'read' | 'write', work: () => Output): Output {
    this.script(kind === 'write' ? 'BEGIN IMMEDIATE' : 'BEGIN');
    try {
      const output = work();
      this.script('COMMIT');
      return output;
    } catch (error) {
      if (this.database.isTransaction) this.script('ROLLBACK');
      throw error;
    }
  }

  close(): void {
    this.database.close();
  }

  #prepare(sql: string): StatementSyncInstance {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.database.prepare(sql)));
    return statement;
  }
}
