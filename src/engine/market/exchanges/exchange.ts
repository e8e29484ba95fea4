// What an exchange's calendar is, and the words in which its rules are written.
import { addDays, type IsoDate, nthWeekdayOfMonth, weekdayOf } from '../dates.ts';

export type Closure = readonly [date: IsoDate, name: string];

export interface Exchange {
  id: string;
  label: string;
  /** That year's holidays, on the days that they are observed. Those on a weekend may be left in. */
  holidaysIn(year: number): Closure[];
  /** Whole days only: a short session still has a close. */
  oneOffs: readonly Closure[];
}

export const [SUNDAY, MONDAY, THURSDAY, SATURDAY] = [0, 1, 4, 6];

export function isOnWeekend(date: IsoDate): boolean {
  return weekdayOf(date) === SATURDAY || weekdayOf(date) === SUNDAY;
}

export function onlyIf(holds: boolean, ...closures: Closure[]): Closure[] {
  return holds ? closures : [];
}

export function nthMonday(year: number, month: number, nth: number): IsoDate {
  return nthWeekdayOfMonth(year, month, MONDAY, nth);
}

export function lastMonday(year: number, month: number): IsoDate {
  return addDays(nthMonday(year, month + 1, 1), -7);
}

/** The date itself, or the first day after it that is not taken. */
export function firstFreeDay(date: IsoDate, isTaken: (date: IsoDate) => boolean): IsoDate {
  return isTaken(date) ? firstFreeDay(addDays(date, 1), isTaken) : date;
}

/** So many days after Easter Sunday, by the Gregorian computus (Meeus 1991). */
export function fromEaster(year: number, days: number): IsoDate {
  const [cycle, century, ofCentury] = [year % 19, Math.floor(year / 100), year % 100];
  const lunarShift = Math.floor((century - Math.floor((century + 8) / 25) + 1) / 3);
  const toFullMoon = (19 * cycle + century - Math.floor(century / 4) - lunarShift + 15) % 30;
  const toSunday = (32 + 2 * (century % 4) + 2 * Math.floor(ofCentury / 4) - toFullMoon - (ofCentury % 4)) % 7;
  const weekTooLate = Math.floor((cycle + 11 * toFullMoon + 22 * toSunday) / 451);
  return addDays(`${year}-03-22`, toFullMoon + toSunday - 7 * weekTooLate + days);
}

export function easterHolidays(year: number): Closure[] {
  return [
    [fromEaster(year, -2), 'Good Friday'],
    [fromEaster(year, 1), 'Easter Monday'],
  ];
}

export const ascensionDay = (year: number): Closure => [fromEaster(year, 39), 'Ascension Day'];
export const whitMonday = (year: number): Closure => [fromEaster(year, 50), 'Whit Monday'];
