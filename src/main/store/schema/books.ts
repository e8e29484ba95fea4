export const bookSchema = `
  CREATE TABLE books (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL COLLATE NOCASE,
    version INTEGER NOT NULL,
    created_at TEXT NOT NULL,
    change TEXT NOT NULL,
    synthetic INTEGER NOT NULL,
    archived INTEGER NOT NULL DEFAULT 0,
    trade_count INTEGER NOT NULL,
    rejected_count INTEGER NOT NULL,
    underlyings TEXT NOT NULL,
    sources TEXT NOT NULL,
    hash TEXT NOT NULL,
    content BLOB NOT NULL,
    UNIQUE (name, version)
  ) STRICT;

  CREATE TABLE book_mappings (
    signature TEXT PRIMARY KEY,
    columns TEXT NOT NULL
  ) STRICT;
`;
