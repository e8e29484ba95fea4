export const externalPricesSchema = `
  -- Prices of one unit. A typed one has no file.
  CREATE TABLE external_prices (
    book TEXT NOT NULL COLLATE NOCASE,
    trade_id TEXT NOT NULL,
    source TEXT NOT NULL COLLATE NOCASE,
    date TEXT NOT NULL,
    price REAL NOT NULL,
    low REAL,
    high REAL,
    origin TEXT NOT NULL,
    file_name TEXT,
    file_hash TEXT,
    PRIMARY KEY (book, trade_id, source, date)
  ) STRICT;
`;
