import type { LevelHistory } from '../../../engine/market/surface.ts';
import type { SourceHash } from '../../../engine/risk/run.ts';
import type { Database } from '../file/database.ts';

const SOURCES = 'SELECT name, hash AS sha256 FROM sources WHERE hash IN';

/** The files of closing levels behind a stretch of history. */
export function selectHistorySources(db: Database, underlying: string, history: LevelHistory): SourceHash[] {
  if (history.length === 0) return [];
  const closes = 'SELECT source FROM closing_levels WHERE underlying = ? AND date BETWEEN ? AND ?';
  const query = db.prepare<string[], SourceHash>(`${SOURCES} (${closes}) ORDER BY name, hash`);
  return query.all(underlying, history[0].date, history[history.length - 1].date);
}

export function selectHolidaySources(db: Database, underlying: string): SourceHash[] {
  const lists = 'SELECT source FROM holidays WHERE underlying = ?';
  return db.prepare<[string], SourceHash>(`${SOURCES} (${lists}) ORDER BY name, hash`).all(underlying);
}
