import type { ExternalPrice } from '../../engine/risk/assessment.ts';
import type { SourceHash } from '../../engine/risk/run.ts';
import type { Database } from './file/database.ts';

export interface StoredExternalPrice extends ExternalPrice {
  /** Null for one that was typed in. */
  file: SourceHash | null;
}

export type ExternalPriceKey = Pick<ExternalPrice, 'tradeId' | 'source' | 'date'>;

/** By trade and source, the latest first. */
export function loadExternalPrices(db: Database, book: string): StoredExternalPrice[] {
  return db
    .prepare<[string], ExternalPrice & Record<'name' | 'sha256', string | null>>(
      `SELECT trade_id AS tradeId, price, low, high, source, date, origin, file_name AS name, file_hash AS sha256
       FROM external_prices WHERE book = ? ORDER BY trade_id, source, date DESC`,
    )
    .all(book)
    .map(({ name, sha256, ...price }) => ({ ...price, file: name && sha256 ? { name, sha256 } : null }));
}

/** Each replaces any that has its trade, source and date. */
export function saveExternalPrices(db: Database, book: string, prices: readonly StoredExternalPrice[]): void {
  const save = db.prepare(
    `INSERT OR REPLACE INTO external_prices
     VALUES (@book, @tradeId, @source, @date, @price, @low, @high, @origin, @name, @sha256)`,
  );
  for (const { file, ...price } of prices) save.run({ book, ...price, name: null, sha256: null, ...file });
}

export function deleteExternalPrices(db: Database, book: string, keys: readonly ExternalPriceKey[]): void {
  const remove = db.prepare('DELETE FROM external_prices WHERE book = ? AND trade_id = ? AND source = ? AND date = ?');
  for (const { tradeId, source, date } of keys) remove.run(book, tradeId, source, date);
}
