import { z } from 'zod';

/** A calendar date as YYYY-MM-DD. These sort and compare as text. */
export type IsoDate = string;

export const isoDateSchema = z.iso.date({ error: 'expected a real date as YYYY-MM-DD' });

export const DAYS_PER_YEAR = 365;
const MILLISECONDS_PER_DAY = 86_400_000;

/** Days since 1970-01-01. */
export function dayNumber(date: IsoDate): number {
  return Date.parse(date) / MILLISECONDS_PER_DAY;
}

export function dateOfDayNumber(day: number): IsoDate {
  return new Date(day * MILLISECONDS_PER_DAY).toISOString().slice(0, 10);
}

/** Null where the calendar has no such day. Months count from 1. */
export function dateOf(year: number, month: number, day: number): IsoDate | null {
  const isMonth =
    Number.isInteger(year) && year >= 1000 && year <= 9999 && Number.isInteger(month) && month >= 1 && month <= 12;
  const isDay = Number.isInteger(day) && day >= 1 && Date.UTC(year, month - 1, day) < Date.UTC(year, month, 1);
  return isMonth && isDay ? `${year}-${String(month).padStart(2, '0')}-${String(day).padStart(2, '0')}` : null;
}

export function addDays(date: IsoDate, days: number): IsoDate {
  return dateOfDayNumber(dayNumber(date) + days);
}

/** Keeps the day of the month, or takes the month's last day where it is shorter. */
export function addMonths(date: IsoDate, months: number): IsoDate {
  const [year, month, day] = date.split('-').map(Number);
  const lastDay = new Date(Date.UTC(year, month + months, 0)).getUTCDate();
  return dateOfDayNumber(Date.UTC(year, month - 1 + months, Math.min(day, lastDay)) / MILLISECONDS_PER_DAY);
}

export function daysBetween(from: IsoDate, to: IsoDate): number {
  return dayNumber(to) - dayNumber(from);
}

/** Actual/365 Fixed. */
export function yearsBetween(from: IsoDate, to: IsoDate): number {
  return daysBetween(from, to) / DAYS_PER_YEAR;
}

/** 0 is Sunday, 6 is Saturday. */
export function weekdayOf(date: IsoDate): number {
  return new Date(date).getUTCDay();
}

/** The `nth` (from 1) `weekday` of a month, as exchanges define expiries. */
export function nthWeekdayOfMonth(year: number, month: number, weekday: number, nth: number): IsoDate {
  const first = dateOfDayNumber(Date.UTC(year, month - 1, 1) / MILLISECONDS_PER_DAY);
  return addDays(first, ((weekday - weekdayOf(first) + 7) % 7) + 7 * (nth - 1));
}
