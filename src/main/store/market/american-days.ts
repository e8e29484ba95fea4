import { gunzipSync, gzipSync } from 'node:zlib';
import type { Dividend } from '../../../engine/market/dividends.ts';
import type { DayAsRead } from '../../import/market/reading.ts';
import type { Database } from '../file/database.ts';
import { prepared } from './days.ts';

export function insertAmericanDay(db: Database, dayId: number, asRead: DayAsRead): void {
  const { date, dividends = [] } = asRead.quoted;
  const toCome = JSON.stringify(dividends.filter(({ exDate }) => exDate > date));
  prepared(db, 'INSERT INTO american_days VALUES (?, ?, ?)').run(dayId, toCome, gzipSync(JSON.stringify(asRead)));
}

/** Null for a day whose surface does not rest on the dividends. */
export function selectDividendsUsed(db: Database, dayId: number): Dividend[] | null {
  const row = prepared<{ dividends: string }>(db, 'SELECT dividends FROM american_days WHERE day_id = ?').get(dayId);
  return row ? JSON.parse(row.dividends) : null;
}

export function selectDayAsRead(db: Database, dayId: number): DayAsRead {
  const packed = db.prepare('SELECT as_read FROM american_days WHERE day_id = ?').pluck().get(dayId) as Buffer;
  return JSON.parse(gunzipSync(packed).toString());
}
