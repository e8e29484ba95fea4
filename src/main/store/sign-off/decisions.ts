import type { Decision } from '../../signing/decision.ts';
import type { Database } from '../file/database.ts';

type DecisionRow = Omit<Decision, 'owner' | 'reconfirms'> & Record<'owner' | 'reconfirms', string | null>;

export function loadDecisions(db: Database, runId: string): Decision[] {
  return db
    .prepare<[string], DecisionRow>(
      `SELECT trade_id AS tradeId, decision, comment, adjusted_mark AS adjustedMark, owner, reconfirms FROM decisions
       WHERE run_id = ? ORDER BY trade_id`,
    )
    .all(runId)
    .map(({ owner, reconfirms, ...always }) => ({
      ...always,
      ...(owner !== null && { owner }),
      ...(reconfirms !== null && { reconfirms }),
    }));
}

export function saveDecisions(db: Database, runId: string, decisions: readonly Decision[]): void {
  const save = db.prepare(
    'INSERT OR REPLACE INTO decisions VALUES (@runId, @tradeId, @decision, @comment, @adjustedMark, @owner, @reconfirms)',
  );
  for (const { owner = null, reconfirms = null, ...always } of decisions)
    save.run({ runId, owner, reconfirms, ...always });
}

export function deleteDecisions(db: Database, runId: string, tradeIds: readonly string[]): void {
  const remove = db.prepare('DELETE FROM decisions WHERE run_id = ? AND trade_id = ?');
  for (const tradeId of tradeIds) remove.run(runId, tradeId);
}
