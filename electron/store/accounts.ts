import type { Account, AccountSettings } from '../../shared/api/accounts';
import type { Connection } from './connection';

export interface StoredAccount extends Account {
  /** Encrypted by the system's keychain. A password is never stored in any other form. */
  sealedPassword: string | null;
}

export const accountTables = `
  CREATE TABLE accounts (id TEXT PRIMARY KEY, settings TEXT NOT NULL, sealed_password TEXT) STRICT;`;

export const accountReads = {
  accounts(db: Connection): StoredAccount[] {
    return db
      .all<{ id: string; settings: string; sealedPassword: string | null }>(
        'SELECT id, settings, sealed_password AS sealedPassword FROM accounts ORDER BY rowid',
      )
      .map(({ settings, ...rest }) => ({ ...(JSON.parse(settings) as AccountSettings), ...rest }));
  },
};

export const accountWrites = {
  saveAccount(db: Connection, { id, sealedPassword, ...settings }: StoredAccount): void {
    db.run(
      `INSERT INTO accounts VALUES (?, ?, ?)
       ON CONFLICT DO UPDATE SET settings = excluded.settings, sealed_password = excluded.sealed_password`,
      id,
      JSON.stringify(settings),
      sealedPassword,
    );
  },

  removeAccount(db: Connection, id: string): void {
    db.run('DELETE FROM accounts WHERE id = ?', id);
  },
};
