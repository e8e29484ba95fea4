// One underlying's calendar: its exchange's rules, under its imported holiday lists, under the user's edits.
import { type Holidays, tradingDaysBetween } from '../calendar.ts';
import type { IsoDate } from '../dates.ts';
import type { LevelHistory } from '../surface.ts';
import { type Exchange, isOnWeekend } from './exchange.ts';
import { CALENDAR_YEARS, closuresOf } from './index.ts';

export interface CalendarEdit {
  date: IsoDate;
  isClosed: boolean;
  /** An exchange's edit serves every underlying on that exchange. */
  scope: 'exchange' | 'underlying';
  reason: string;
}

export interface UnderlyingCalendar {
  exchange: Exchange | null;
  /** A list stands for the whole of each year that it touches. */
  imported: IsoDate[];
  edits: CalendarEdit[];
}

/** A holiday, or a day that an edit has opened. */
export interface CalendarDay {
  date: IsoDate;
  isClosed: boolean;
  source: 'built-in' | 'imported' | CalendarEdit['scope'];
  reason: string;
}

export interface YearSpan {
  first: number;
  last: number;
}

export const yearOf = (date: IsoDate): number => Number(date.slice(0, 4));

/** By rising date. `years` bounds only the exchange's own holidays, of which there are a century's. */
export function calendarDays(
  { exchange, imported, edits }: UnderlyingCalendar,
  years: YearSpan = CALENDAR_YEARS,
): CalendarDay[] {
  const days = new Map<IsoDate, CalendarDay>();
  const listedYears = new Set(imported.map(yearOf));
  for (let year = years.first; exchange && year <= years.last; year++) {
    if (listedYears.has(year)) continue;
    for (const [date, reason] of closuresOf(exchange, year))
      days.set(date, { date, isClosed: true, source: 'built-in', reason });
  }
  for (const date of imported) days.set(date, { date, isClosed: true, source: 'imported', reason: '' });
  for (const source of ['exchange', 'underlying'] as const) {
    for (const { scope, ...edit } of edits) if (scope === source) days.set(edit.date, { ...edit, source });
  }
  return [...days.values()].sort((a, b) => (a.date < b.date ? -1 : 1));
}

export function holidaysIn(calendar: UnderlyingCalendar, years?: YearSpan): Holidays {
  return new Set(calendarDays(calendar, years).flatMap(({ date, isClosed }) => (isClosed ? date : [])));
}

/** Holidays with a close of their own. One that repeats the close before is a vendor's filler, and no sign of trading. */
export function closesOnHolidays(history: LevelHistory, holidays: Holidays): IsoDate[] {
  return history
    .filter(({ date, level }, at) => holidays.has(date) && !isOnWeekend(date) && level !== history[at - 1]?.level)
    .map(({ date }) => date);
}

/** The trading days within a history that it has no close for. */
export function daysWithoutClose(history: LevelHistory, holidays: Holidays): IsoDate[] {
  if (history.length === 0) return [];
  const observed = new Set(history.map(({ date }) => date));
  return tradingDaysBetween(history[0].date, history[history.length - 1].date, holidays).filter(
    (date) => !observed.has(date),
  );
}
