export const studySchema = `
  CREATE TABLE studies (
    id TEXT PRIMARY KEY,
    definition TEXT NOT NULL,
    started_at TEXT NOT NULL,
    market_stamp TEXT NOT NULL
  ) STRICT;

  -- A study's plan. A day is finished when a result with its hash exists, whichever study computed it.
  CREATE TABLE study_days (
    study_id TEXT NOT NULL REFERENCES studies (id),
    date TEXT NOT NULL,
    input_hash TEXT NOT NULL,
    PRIMARY KEY (study_id, date)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE study_results (
    input_hash TEXT PRIMARY KEY,
    fit_hash TEXT NOT NULL,
    day TEXT NOT NULL
  ) STRICT;

  CREATE INDEX study_results_by_fit ON study_results (fit_hash);
`;
