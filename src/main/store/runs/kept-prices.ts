// The cells of the latest runs, which a run that differs in its marks alone takes in place of simulating.
import { createHash } from 'node:crypto';
import type { FinishedCell } from '../../../engine/risk/pricing/plan.ts';
import type { MovedBarriersByTrade } from '../../../engine/risk/repricing/moved-barriers.ts';
import type { Database } from '../file/database.ts';
import { loadRunCells } from './progress.ts';

/** A trade's cells take about 10 kB. The newest run is kept whatever its size. */
const MOST_KEPT = { runs: 10, trades: 15_000 };

export interface KeptPrices {
  /** The run that simulated them. */
  runId: string;
  cells: FinishedCell[];
  movedBarriers: MovedBarriersByTrade;
}

/** Null where there are none, or they are no longer as they were stored. */
export function loadKeptPrices(db: Database, pricingHash: string): KeptPrices | null {
  const row = db
    .prepare<[string], { runId: string; moved: string; sha256: string }>(
      'SELECT run_id AS runId, moved_barriers AS moved, sha256 FROM kept_prices WHERE pricing_hash = ?',
    )
    .get(pricingHash);
  if (!row || row.sha256 !== digestOf(db, pricingHash, row.runId, row.moved)) return null;
  const movedBarriers = JSON.parse(row.moved, (_key, value) => value ?? Number.NaN);
  return { runId: row.runId, cells: loadRunCells(db, row.runId), movedBarriers };
}

/** Keeps a finished run's cells, and lets those of the oldest go. Call it in a transaction. */
export function keepPrices(
  db: Database,
  pricingHash: string,
  runId: string,
  movedBarriers: MovedBarriersByTrade,
): void {
  const moved = JSON.stringify(movedBarriers);
  const insert = db.prepare('INSERT OR REPLACE INTO kept_prices VALUES (?, ?, ?, ?)');
  insert.run(pricingHash, runId, moved, digestOf(db, pricingHash, runId, moved));
  db.prepare(
    `DELETE FROM kept_prices WHERE run_id IN (
       SELECT run_id FROM (
         SELECT run_id, count(*) OVER newer AS runs, sum(header ->> 'tradeCount') OVER newer AS trades
         FROM kept_prices JOIN runs ON id = run_id AND json_valid(header)
         WINDOW newer AS (ORDER BY kept_prices.rowid DESC))
       WHERE runs > @runs OR (runs > 1 AND trades > @trades))`,
  ).run(MOST_KEPT);
  db.exec(
    `DELETE FROM run_cells WHERE run_id IN (
       SELECT run_id FROM run_documents WHERE name = 'results' EXCEPT SELECT run_id FROM kept_prices)`,
  );
}

export function hasKeptPrices(db: Database, runId: string): boolean {
  return db.prepare('SELECT 1 FROM kept_prices WHERE run_id = ?').get(runId) !== undefined;
}

export function dropKeptPrices(db: Database, runId: string): void {
  db.prepare('DELETE FROM kept_prices WHERE run_id = ?').run(runId);
}

function digestOf(db: Database, pricingHash: string, runId: string, moved: string): string {
  const hash = createHash('sha256').update(pricingHash + moved);
  const rows = db.prepare<[string], [string, Buffer, Buffer]>(
    `SELECT market || ' ' || cell, CAST(outcome AS BLOB), noise FROM run_cells WHERE run_id = ? ORDER BY market, cell`,
  );
  for (const row of rows.raw().iterate(runId)) for (const field of row) hash.update(field);
  return hash.digest('hex');
}
