export const runsSchema = `
  CREATE TABLE policies (
    version INTEGER PRIMARY KEY,
    created_at TEXT NOT NULL,
    created_by TEXT NOT NULL,
    note TEXT NOT NULL,
    policy TEXT NOT NULL
  ) STRICT;

  CREATE TABLE runs (
    id TEXT PRIMARY KEY,
    header TEXT NOT NULL
  ) STRICT;

  CREATE TABLE run_documents (
    run_id TEXT NOT NULL REFERENCES runs (id),
    name TEXT NOT NULL CHECK (name IN ('inputs', 'results', 'assessment')),
    body TEXT NOT NULL,
    PRIMARY KEY (run_id, name)
  ) STRICT;

  -- What an unfinished run has computed so far.
  CREATE TABLE run_fits (
    run_id TEXT NOT NULL REFERENCES runs (id),
    market INTEGER NOT NULL,
    calibration TEXT NOT NULL,
    PRIMARY KEY (run_id, market)
  ) STRICT;

  CREATE TABLE run_cells (
    run_id TEXT NOT NULL REFERENCES runs (id),
    market INTEGER NOT NULL,
    cell INTEGER NOT NULL,
    outcome TEXT NOT NULL,
    noise BLOB NOT NULL,
    PRIMARY KEY (run_id, market, cell)
  ) STRICT;
`;
