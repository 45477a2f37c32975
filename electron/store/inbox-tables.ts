/** Mail as it came. */
const mailTables = `
  CREATE TABLE sources (key TEXT PRIMARY KEY, name TEXT NOT NULL) STRICT;
  CREATE TABLE mails (
    id INTEGER PRIMARY KEY,
    message_id TEXT NOT NULL,
    copy TEXT NOT NULL,
    thread INTEGER NOT NULL,
    seen INTEGER NOT NULL,
    -- It came from a file too, so no expunge removes it.
    imported INTEGER NOT NULL,
    source TEXT NOT NULL,
    position INTEGER NOT NULL,
    facts TEXT NOT NULL,
    UNIQUE (message_id, copy)
  ) STRICT;
  CREATE INDEX mails_by_thread ON mails (thread);
  CREATE TABLE mail_bodies (
    mail INTEGER PRIMARY KEY REFERENCES mails ON DELETE CASCADE,
    words TEXT NOT NULL,
    paths TEXT NOT NULL,
    raw BLOB NOT NULL
  ) STRICT;
  CREATE TABLE thread_keys (key INTEGER PRIMARY KEY, thread INTEGER NOT NULL) STRICT;
  CREATE TABLE threads (id INTEGER PRIMARY KEY, merged_into INTEGER) STRICT;
  CREATE INDEX threads_merged ON threads (merged_into) WHERE merged_into IS NOT NULL;
  CREATE TABLE placements (
    source TEXT NOT NULL,
    uid INTEGER NOT NULL,
    -- Null for mail that was set aside, which is not to be fetched again.
    mail INTEGER,
    seen INTEGER NOT NULL,
    -- What the user chose here, until the server has it.
    wanted INTEGER,
    PRIMARY KEY (source, uid)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX placements_by_mail ON placements (mail);
  CREATE INDEX placements_wanted ON placements (source) WHERE wanted IS NOT NULL;
  CREATE TABLE set_aside (
    source TEXT NOT NULL,
    identity TEXT NOT NULL,
    subject TEXT,
    reason TEXT NOT NULL,
    raw BLOB,
    UNIQUE (source, identity)
  ) STRICT;
  CREATE TABLE mail_count (count INTEGER NOT NULL) STRICT;
  INSERT INTO mail_count VALUES (0);`;

/** Worked out from the mail and the user's marks. `series` is narrow, since every search scans it. */
const seriesTables = `
  CREATE TABLE series (
    id INTEGER PRIMARY KEY,
    key TEXT NOT NULL UNIQUE,
    thread INTEGER NOT NULL,
    posted_at INTEGER NOT NULL,
    version REAL NOT NULL,
    state TEXT NOT NULL,
    complete INTEGER NOT NULL,
    superseded INTEGER NOT NULL DEFAULT 0,
    has_cover INTEGER NOT NULL,
    reviewed INTEGER NOT NULL,
    acked INTEGER NOT NULL,
    tested INTEGER NOT NULL,
    replies INTEGER NOT NULL,
    unread INTEGER NOT NULL,
    tried TEXT,
    verdict TEXT AS (CASE
      WHEN tried = 'applied' THEN tried
      WHEN superseded THEN 'superseded'
      WHEN NOT complete THEN 'incomplete'
      ELSE tried END) STORED
  ) STRICT;
  CREATE INDEX series_by_thread ON series (thread);
  CREATE INDEX series_by_time ON series (posted_at, key);
  CREATE TABLE series_stamps (
    series INTEGER PRIMARY KEY REFERENCES series ON DELETE CASCADE,
    stamp TEXT NOT NULL,
    -- What the series was last tried on.
    basis TEXT
  ) STRICT;
  CREATE TABLE postings (
    series INTEGER PRIMARY KEY REFERENCES series ON DELETE CASCADE,
    heading TEXT NOT NULL,
    traits TEXT NOT NULL,
    posting TEXT NOT NULL
  ) STRICT;
  CREATE TABLE lists (id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, name TEXT NOT NULL) STRICT;
  CREATE TABLE series_lists (
    series INTEGER NOT NULL REFERENCES series ON DELETE CASCADE,
    list INTEGER NOT NULL,
    PRIMARY KEY (series, list)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX series_by_list ON series_lists (list);
  CREATE TABLE series_keys (
    key INTEGER NOT NULL,
    series INTEGER NOT NULL,
    PRIMARY KEY (key, series)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE revision_links (
    older INTEGER NOT NULL,
    newer INTEGER NOT NULL,
    PRIMARY KEY (older, newer)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX revision_links_by_newer ON revision_links (newer);
  CREATE VIRTUAL TABLE series_text USING fts5 (
    subject, people, paths, words,
    content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2'
  );
  INSERT INTO series_text (series_text, rank) VALUES ('hashsize', 8000000);`;

/** The user's own. Kept by Message-ID and never deleted with mail, so they outlive regrouping and resyncing. */
const markTables = `
  CREATE TABLE states (serial INTEGER PRIMARY KEY, message_id TEXT NOT NULL UNIQUE, state TEXT NOT NULL) STRICT;
  CREATE TABLE choices (serial INTEGER PRIMARY KEY, message_id TEXT NOT NULL UNIQUE, choices TEXT NOT NULL) STRICT;
  CREATE TABLE unlinked (message_id TEXT PRIMARY KEY) STRICT;
  -- Each link is here in both directions.
  CREATE TABLE manual_links (one TEXT NOT NULL, other TEXT NOT NULL, PRIMARY KEY (one, other)) STRICT;`;

export const inboxTables = mailTables + seriesTables + markTables;

export const inboxTablesOfFormat2 = `
  ALTER TABLE mail_bodies ADD COLUMN html_text TEXT;
  ALTER TABLE series ADD COLUMN unopened INTEGER NOT NULL DEFAULT 0;
  -- It was worked out by the rules of an earlier release.
  ALTER TABLE series ADD COLUMN stale INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE revision_links ADD COLUMN sure INTEGER NOT NULL DEFAULT 1;
  ALTER TABLE revision_links ADD COLUMN supersedes INTEGER NOT NULL DEFAULT 1;`;
