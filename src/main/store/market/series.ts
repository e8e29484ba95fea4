import type { DatedCurve } from '../../../engine/market/curve.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import type { LevelHistory } from '../../../engine/market/surface.ts';
import type { Database } from '../file/database.ts';

// What is kept by underlying beside its surfaces. Each save returns how many rows it added, changed or removed.

type DatedLevel = LevelHistory[number];

/** Every name that anything is kept under, as it was first spelled. */
export function selectUnderlyingNames(db: Database): string[] {
  const tables = ['market_days', 'closing_levels', 'zero_curves', 'holidays'];
  const names = tables.map((table) => `SELECT DISTINCT underlying FROM ${table}`).join(' UNION ');
  return db.prepare<[], string>(`${names} ORDER BY 1`).pluck().all();
}

export function selectClosingLevels(db: Database, underlying: string): LevelHistory {
  const query = 'SELECT date, level FROM closing_levels WHERE underlying = ? ORDER BY date';
  return db.prepare<[string], DatedLevel>(query).all(underlying);
}

/** Imported closes, and on other days the spot that a surface's file stated. An implied spot is no observation. */
export function selectSpotHistory(db: Database, underlying: string): LevelHistory {
  return db
    .prepare<object, DatedLevel>(
      `SELECT date, level FROM closing_levels WHERE underlying = :underlying
       UNION ALL
       SELECT date, spot FROM latest_market_days WHERE underlying = :underlying AND NOT spot_is_implied
         AND date NOT IN (SELECT date FROM closing_levels WHERE underlying = :underlying)
       ORDER BY date`,
    )
    .all({ underlying });
}

export function saveClosingLevels(db: Database, underlying: string, levels: LevelHistory, source: string): number {
  const save = db.prepare(
    `INSERT INTO closing_levels VALUES (?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET level = excluded.level, source = excluded.source WHERE level <> excluded.level`,
  );
  return levels.reduce((count, { date, level }) => count + save.run(underlying, date, level, source).changes, 0);
}

export function selectCurves(db: Database, underlying: string): DatedCurve[] {
  return db
    .prepare<[string], { date: IsoDate; curve: string }>(
      'SELECT date, curve FROM zero_curves WHERE underlying = ? ORDER BY date',
    )
    .all(underlying)
    .map(({ date, curve }) => ({ date, curve: JSON.parse(curve) }));
}

export function saveCurves(db: Database, underlying: string, curves: readonly DatedCurve[], source: string): number {
  const save = db.prepare(
    `INSERT INTO zero_curves VALUES (?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET curve = excluded.curve, source = excluded.source WHERE curve <> excluded.curve`,
  );
  return curves.reduce(
    (count, { date, curve }) => count + save.run(underlying, date, JSON.stringify(curve), source).changes,
    0,
  );
}

export function selectHolidays(db: Database, underlying: string): IsoDate[] {
  const query = 'SELECT date FROM holidays WHERE underlying = ? ORDER BY date';
  return db.prepare<[string], IsoDate>(query).pluck().all(underlying);
}

/** A list stands for the whole of each year that it touches, so that a corrected one can take a day away. */
export function saveHolidays(db: Database, underlying: string, dates: readonly IsoDate[], source: string): number {
  const listed = new Set(dates);
  const years = new Set(dates.map((date) => date.slice(0, 4)));
  const stale = selectHolidays(db, underlying).filter((date) => years.has(date.slice(0, 4)) && !listed.has(date));
  const remove = db.prepare('DELETE FROM holidays WHERE underlying = ? AND date = ?');
  for (const date of stale) remove.run(underlying, date);
  const add = db.prepare('INSERT OR IGNORE INTO holidays VALUES (?, ?, ?)');
  return dates.reduce((count, date) => count + add.run(underlying, date, source).changes, stale.length);
}

export function selectVolatilityIndex(db: Database, underlying: string): string | undefined {
  const query = 'SELECT volatility_index FROM volatility_indices WHERE underlying = ?';
  return db.prepare<[string], string>(query).pluck().get(underlying);
}

export function saveVolatilityIndex(db: Database, underlying: string, index: string): number {
  return db
    .prepare(
      `INSERT INTO volatility_indices VALUES (?, ?) ON CONFLICT DO UPDATE
       SET volatility_index = excluded.volatility_index WHERE volatility_index <> excluded.volatility_index`,
    )
    .run(underlying, index).changes;
}
