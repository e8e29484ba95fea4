import { dateOfDayNumber, dayNumber, type IsoDate } from './dates.ts';

/** Trading days are the weekdays that are not in this set. */
export type Holidays = ReadonlySet<IsoDate>;

/** In day numbers, since a large book has millions of dates to look at. */
export interface TradingCalendar {
  /** To the next trading day. */
  roll(day: number): number;
  /** After `from`, up to and including `to`. */
  tradingDays(from: number, to: number): number[];
}

const closedDaysByList = new WeakMap<Holidays, Set<number>>();

/** `openDay` is a trading day whatever the holidays say. */
export function tradingCalendar(holidays: Holidays, openDay?: number): TradingCalendar {
  const closed = closedDaysByList.get(holidays) ?? new Set([...holidays].map(dayNumber));
  closedDaysByList.set(holidays, closed);
  const isClosed = (day: number): boolean => day !== openDay && (isWeekend(day) || closed.has(day));
  return {
    roll(day: number): number {
      let rolled = day;
      while (isClosed(rolled)) rolled++;
      return rolled;
    },
    tradingDays(from: number, to: number): number[] {
      const days: number[] = [];
      for (let day = from + 1; day <= to; day++) if (!isClosed(day)) days.push(day);
      return days;
    },
  };
}

/** Day 0 was a Thursday. */
function isWeekend(day: number): boolean {
  return (((day + 3) % 7) + 7) % 7 >= 5;
}

export function isTradingDay(date: IsoDate, holidays: Holidays): boolean {
  return rollForward(date, holidays) === date;
}

export function rollForward(date: IsoDate, holidays: Holidays): IsoDate {
  return dateOfDayNumber(tradingCalendar(holidays).roll(dayNumber(date)));
}

/** The trading days after `from`, up to and including `to`. */
export function tradingDaysBetween(from: IsoDate, to: IsoDate, holidays: Holidays): IsoDate[] {
  return tradingCalendar(holidays).tradingDays(dayNumber(from), dayNumber(to)).map(dateOfDayNumber);
}
