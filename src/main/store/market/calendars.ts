import type { IsoDate } from '../../../engine/market/dates.ts';
import type { CalendarEdit } from '../../../engine/market/exchanges/underlying-calendar.ts';
import type { Database } from '../file/database.ts';

/** Null is the choice of no exchange, and undefined is no choice. */
export type ExchangeChoice = string | null | undefined;

export function selectExchangeChoice(db: Database, underlying: string): ExchangeChoice {
  const query = 'SELECT exchange FROM exchange_choices WHERE underlying = ?';
  return db.prepare<[string], string | null>(query).pluck().get(underlying);
}

export function saveExchangeChoice(db: Database, underlying: string, choice: ExchangeChoice): void {
  if (choice === undefined) db.prepare('DELETE FROM exchange_choices WHERE underlying = ?').run(underlying);
  else db.prepare('INSERT OR REPLACE INTO exchange_choices VALUES (?, ?)').run(underlying, choice);
}

/** `owner` is an exchange's id or an underlying, as the scope says. */
export function selectCalendarEdits(db: Database, scope: CalendarEdit['scope'], owner: string): CalendarEdit[] {
  return db
    .prepare<[string, string], { date: IsoDate; isClosed: number; reason: string }>(
      'SELECT date, is_closed AS isClosed, reason FROM calendar_edits WHERE scope = ? AND owner = ? ORDER BY date',
    )
    .all(scope, owner)
    .map((row) => ({ ...row, scope, isClosed: row.isClosed === 1 }));
}

export function saveCalendarEdit(db: Database, owner: string, { scope, date, isClosed, reason }: CalendarEdit): void {
  db.prepare('INSERT OR REPLACE INTO calendar_edits VALUES (?, ?, ?, ?, ?)').run(
    scope,
    owner,
    date,
    Number(isClosed),
    reason,
  );
}

export function deleteCalendarEdit(db: Database, owner: string, { scope, date }: CalendarEdit): void {
  db.prepare('DELETE FROM calendar_edits WHERE scope = ? AND owner = ? AND date = ?').run(scope, owner, date);
}
