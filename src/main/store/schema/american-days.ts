export const americanDaysSchema = `
  -- The dividends that a day's American quotes were converted with, and the quotes as read, as gzipped JSON.
  CREATE TABLE american_days (
    day_id INTEGER PRIMARY KEY REFERENCES market_days (id),
    dividends TEXT NOT NULL,
    as_read BLOB NOT NULL
  ) STRICT;
`;
