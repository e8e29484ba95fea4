import { addDays, type IsoDate, weekdayOf } from './dates.ts';

/** Trading days are the weekdays that are not in this set. */
export type Holidays = ReadonlySet<IsoDate>;

export function isTradingDay(date: IsoDate, holidays: Holidays): boolean {
  const weekday = weekdayOf(date);
  return weekday !== 0 && weekday !== 6 && !holidays.has(date);
}

export function rollForward(date: IsoDate, holidays: Holidays): IsoDate {
  let rolled = date;
  while (!isTradingDay(rolled, holidays)) rolled = addDays(rolled, 1);
  return rolled;
}

/** The trading days after `from`, up to and including `to`. */
export function tradingDaysBetween(from: IsoDate, to: IsoDate, holidays: Holidays): IsoDate[] {
  const days: IsoDate[] = [];
  for (let date = addDays(from, 1); date <= to; date = addDays(date, 1)) {
    if (isTradingDay(date, holidays)) days.push(date);
  }
  return days;
}
