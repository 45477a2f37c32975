import type { Connection } from './connection';

export interface SavedView {
  name: string;
  query: string;
}

export const savedViewTables = `
  CREATE TABLE saved_views (name TEXT PRIMARY KEY, query TEXT NOT NULL) STRICT;`;

export const savedViewReads = {
  savedViews(db: Connection): SavedView[] {
    return db.all('SELECT name, query FROM saved_views ORDER BY name COLLATE NOCASE');
  },
};

export const savedViewWrites = {
  saveView(db: Connection, { name, query }: SavedView): void {
    db.run('INSERT OR REPLACE INTO saved_views VALUES (?, ?)', name, query);
  },

  removeView(db: Connection, name: string): void {
    db.run('DELETE FROM saved_views WHERE name = ?', name);
  },
};
