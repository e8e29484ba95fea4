import type { Decision } from '../../signing/decision.ts';
import type { Database } from '../file/database.ts';

export function loadDecisions(db: Database, runId: string): Decision[] {
  return db
    .prepare<[string], Decision>(
      `SELECT trade_id AS tradeId, decision, comment, adjusted_mark AS adjustedMark FROM decisions
       WHERE run_id = ? ORDER BY trade_id`,
    )
    .all(runId);
}

export function saveDecisions(db: Database, runId: string, decisions: readonly Decision[]): void {
  const save = db.prepare(
    'INSERT OR REPLACE INTO decisions VALUES (@runId, @tradeId, @decision, @comment, @adjustedMark)',
  );
  for (const decision of decisions) save.run({ runId, ...decision });
}

export function deleteDecisions(db: Database, runId: string, tradeIds: readonly string[]): void {
  const remove = db.prepare('DELETE FROM decisions WHERE run_id = ? AND trade_id = ?');
  for (const tradeId of tradeIds) remove.run(runId, tradeId);
}
