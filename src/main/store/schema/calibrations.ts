export const calibrationSchema = `
  -- A record for the Calibration screen and the next day's start. A run keeps its own copy of its fits.
  CREATE TABLE calibrations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    underlying TEXT NOT NULL COLLATE NOCASE,
    date TEXT NOT NULL,
    request_hash TEXT NOT NULL,
    created_at TEXT NOT NULL,
    region TEXT NOT NULL,
    cell_count INTEGER NOT NULL,
    result TEXT NOT NULL,
    request TEXT NOT NULL,
    UNIQUE (underlying, date, request_hash)
  ) STRICT;
`;
