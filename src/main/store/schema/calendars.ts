export const calendarSchema = `
  -- With no row, an underlying has the exchange that its name tells. A null exchange is the choice of none.
  CREATE TABLE exchange_choices (
    underlying TEXT PRIMARY KEY COLLATE NOCASE,
    exchange TEXT
  ) STRICT;

  CREATE TABLE calendar_edits (
    scope TEXT NOT NULL CHECK (scope IN ('exchange', 'underlying')),
    owner TEXT NOT NULL COLLATE NOCASE,
    date TEXT NOT NULL,
    is_closed INTEGER NOT NULL,
    reason TEXT NOT NULL,
    PRIMARY KEY (scope, owner, date)
  ) STRICT, WITHOUT ROWID;
`;
