export const recordsSchema = `
  -- Dividends, correlations, currencies' curves and FX vols. A row holds from its day until the next of its subject.
  CREATE TABLE market_records (
    kind TEXT NOT NULL,
    subject TEXT NOT NULL,
    -- Empty for one that holds from the beginning.
    since TEXT NOT NULL,
    contents TEXT NOT NULL,
    source TEXT NOT NULL REFERENCES sources (hash),
    UNIQUE (kind, subject, since)
  ) STRICT;

  CREATE TABLE underlying_currencies (
    underlying TEXT PRIMARY KEY COLLATE NOCASE,
    currency TEXT NOT NULL,
    -- Null for one that a user set.
    source TEXT REFERENCES sources (hash)
  ) STRICT;
`;
