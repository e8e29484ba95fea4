export const marketSchema = `
  -- A row is never changed: a correction is the next version, and runs keep the one they used.
  CREATE TABLE market_days (
    id INTEGER PRIMARY KEY,
    underlying TEXT NOT NULL COLLATE NOCASE,
    date TEXT NOT NULL,
    version INTEGER NOT NULL,
    imported_at TEXT NOT NULL,
    synthetic INTEGER NOT NULL,
    spot REAL NOT NULL,
    spot_is_implied INTEGER NOT NULL,
    quotes INTEGER NOT NULL,
    expiries INTEGER NOT NULL,
    atm_vol REAL NOT NULL,
    warnings INTEGER NOT NULL,
    UNIQUE (underlying, date, version)
  ) STRICT;

  -- Apart from the days, so that listing them reads no quotes.
  CREATE TABLE market_day_contents (
    day_id INTEGER PRIMARY KEY REFERENCES market_days (id),
    surface TEXT NOT NULL,
    findings TEXT NOT NULL,
    dropped TEXT NOT NULL
  ) STRICT;

  CREATE TABLE market_day_sources (
    day_id INTEGER NOT NULL REFERENCES market_days (id),
    source TEXT NOT NULL REFERENCES sources (hash),
    name TEXT NOT NULL,
    PRIMARY KEY (day_id, source)
  ) STRICT;

  CREATE VIEW latest_market_days AS
    SELECT * FROM market_days AS day
    WHERE version = (SELECT max(version) FROM market_days WHERE underlying = day.underlying AND date = day.date);

  CREATE TABLE closing_levels (
    underlying TEXT NOT NULL COLLATE NOCASE,
    date TEXT NOT NULL,
    level REAL NOT NULL,
    source TEXT NOT NULL REFERENCES sources (hash),
    PRIMARY KEY (underlying, date)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE zero_curves (
    underlying TEXT NOT NULL COLLATE NOCASE,
    date TEXT NOT NULL,
    curve TEXT NOT NULL,
    source TEXT NOT NULL REFERENCES sources (hash),
    PRIMARY KEY (underlying, date)
  ) STRICT;

  CREATE TABLE holidays (
    underlying TEXT NOT NULL COLLATE NOCASE,
    date TEXT NOT NULL,
    source TEXT NOT NULL REFERENCES sources (hash),
    PRIMARY KEY (underlying, date)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE volatility_indices (
    underlying TEXT PRIMARY KEY COLLATE NOCASE,
    volatility_index TEXT NOT NULL COLLATE NOCASE
  ) STRICT;

  CREATE TABLE column_mappings (
    name TEXT PRIMARY KEY COLLATE NOCASE,
    mapping TEXT NOT NULL
  ) STRICT;
`;
