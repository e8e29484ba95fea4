import type { SourceHash } from '../../../engine/risk/run.ts';
import type { Database } from '../file/database.ts';
import { prepared } from './days.ts';

export interface StoredCurrency {
  currency: string;
  /** Null for one that a user set. */
  source: SourceHash | null;
}

export function selectCurrency(db: Database, underlying: string): StoredCurrency | undefined {
  const row = prepared<{ currency: string; name: string; sha256: string | null }>(
    db,
    'SELECT currency, name, hash AS sha256 FROM underlying_currencies LEFT JOIN sources ON hash = source WHERE underlying = ?',
  ).get(underlying);
  return row && { currency: row.currency, source: row.sha256 ? { name: row.name, sha256: row.sha256 } : null };
}

export function saveCurrency(db: Database, underlying: string, currency: string, source: string | null): void {
  db.prepare('INSERT OR REPLACE INTO underlying_currencies VALUES (?, ?, ?)').run(underlying, currency, source);
}

export function deleteCurrency(db: Database, underlying: string): void {
  db.prepare('DELETE FROM underlying_currencies WHERE underlying = ?').run(underlying);
}
