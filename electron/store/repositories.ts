import type { RepositorySettings } from '../../shared/api/repositories';
import type { Connection } from './connection';

export interface StoredRepository extends RepositorySettings {
  id: string;
  /** The top of its work tree, or the git folder of a bare one. */
  path: string;
}

export const repositoryTables = `
  CREATE TABLE repositories (
    position INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    path TEXT NOT NULL UNIQUE,
    settings TEXT NOT NULL
  ) STRICT;`;

export const repositoryReads = {
  /** In the order in which they were added. */
  repositories(db: Connection): StoredRepository[] {
    return db
      .all<Record<'id' | 'path' | 'settings', string>>(
        'SELECT id, path, settings FROM repositories ORDER BY position',
      )
      .map(({ id, path, settings }) => ({ ...(JSON.parse(settings) as RepositorySettings), id, path }));
  },
};

function save(db: Connection, { id, path, ...settings }: StoredRepository): void {
  const sql = `INSERT INTO repositories (id, path, settings) VALUES (?, ?, ?)
    ON CONFLICT DO UPDATE SET settings = excluded.settings`;
  db.run(sql, id, path, JSON.stringify(settings));
}

export const repositoryWrites = {
  /** A list goes to one repository, so any other that names one of these lists loses it. */
  saveRepository(db: Connection, repository: StoredRepository): void {
    const taken = new Set(repository.listIds);
    for (const other of repositoryReads.repositories(db))
      save(db, { ...other, listIds: other.listIds.filter((id) => !taken.has(id)) });
    save(db, repository);
  },

  removeRepository(db: Connection, id: string): void {
    db.run('DELETE FROM repositories WHERE id = ?', id);
  },
};
