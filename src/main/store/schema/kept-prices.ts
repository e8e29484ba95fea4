export const keptPricesSchema = `
  -- The finished runs whose rows in run_cells are kept, for a run that differs in its marks alone.
  CREATE TABLE kept_prices (
    pricing_hash TEXT PRIMARY KEY,
    run_id TEXT NOT NULL REFERENCES runs (id),
    moved_barriers TEXT NOT NULL,
    sha256 TEXT NOT NULL
  ) STRICT;
`;
