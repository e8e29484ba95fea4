// What an unfinished run has computed so far. Two programs may resume one run at once; they write the same bits.
import type { FinishedCell, NoisyColumn } from '../../../engine/risk/pricing/plan.ts';
import type { RunCalibration } from '../../../engine/risk/run.ts';
import { readStored } from '../../support/upgrade.ts';
import type { Database } from '../file/database.ts';

const WHILE_UNFINISHED = "FROM runs WHERE id = ? AND header ->> 'headline' IS NULL";

export function saveRunCalibration(db: Database, runId: string, market: number, calibration: RunCalibration): void {
  const insert = db.prepare(`INSERT OR IGNORE INTO run_fits SELECT id, ?, ? ${WHILE_UNFINISHED}`);
  insert.run(market, JSON.stringify(calibration), runId);
}

/** By market. */
export function loadRunCalibrations(db: Database, runId: string): Map<number, RunCalibration> {
  const rows = db
    .prepare<[string], [number, string]>('SELECT market, calibration FROM run_fits WHERE run_id = ?')
    .raw()
    .all(runId);
  return new Map(rows.map(([market, calibration]) => [market, readStored('runCalibration', calibration)]));
}

export function saveRunCell(db: Database, runId: string, { group, cell, outcome }: FinishedCell): void {
  const columns = noisyColumnsOf(outcome);
  const bytes = Buffer.concat(
    columns.map(({ noise }) => Buffer.from(noise.buffer, noise.byteOffset, noise.byteLength)),
  );
  const insert = db.prepare(`INSERT OR IGNORE INTO run_cells SELECT id, ?, ?, ?, ? ${WHILE_UNFINISHED}`);
  insert.run(group, cell, JSON.stringify(withoutNoise(outcome)), bytes, runId);
}

/** A replacer would be called for every price. */
function withoutNoise(outcome: FinishedCell['outcome']): object {
  if (!outcome.ok) return outcome;
  const { value } = outcome;
  const anchored = value.anchored && { ...value.anchored, noise: undefined };
  return { ...outcome, value: { ...value, noise: undefined, anchored } };
}

/** Their noise is stored as bytes, one after the other. */
function noisyColumnsOf(outcome: FinishedCell['outcome']): NoisyColumn[] {
  return outcome.ok ? [outcome.value, outcome.value.anchored ?? []].flat() : [];
}

export function loadRunCells(db: Database, runId: string): FinishedCell[] {
  return db
    .prepare<[string], { market: number; cell: number; outcome: string; noise: Uint8Array }>(
      'SELECT market, cell, outcome, noise FROM run_cells WHERE run_id = ?',
    )
    .all(runId)
    .map(({ market, cell, ...row }) => {
      const outcome: FinishedCell['outcome'] = JSON.parse(row.outcome);
      const noise = new Float32Array(Uint8Array.from(row.noise).buffer);
      const columns = noisyColumnsOf(outcome);
      const length = noise.length / columns.length;
      for (const [at, column] of columns.entries()) column.noise = noise.slice(at * length, (at + 1) * length);
      return { group: market, cell, outcome };
    });
}

/** The prices alone, in the order of the group's trades, for a grid that is filling. */
export function loadRunValues(
  db: Database,
  runId: string,
): { group: number; cell: number; values: (number | null)[]; anchored: (number | null)[] }[] {
  return db
    .prepare<[string], { market: number; cell: number; prices: string | null; anchored: string | null }>(
      `SELECT market, cell, outcome ->> '$.value.values' AS prices, outcome ->> '$.value.anchored.values' AS anchored
       FROM run_cells WHERE run_id = ? AND cell >= 0`,
    )
    .all(runId)
    .map(({ market, cell, prices, anchored }) => ({
      group: market,
      cell,
      values: JSON.parse(prices ?? '[]'),
      anchored: JSON.parse(anchored ?? '[]'),
    }));
}

export function clearRunFits(db: Database, runId: string): void {
  db.prepare('DELETE FROM run_fits WHERE run_id = ?').run(runId);
}

export function clearRunCells(db: Database, runId: string): void {
  db.prepare('DELETE FROM run_cells WHERE run_id = ?').run(runId);
}
