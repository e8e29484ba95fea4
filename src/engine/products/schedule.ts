import type { Holidays } from '../market/calendar.ts';
import { addMonths, DAYS_PER_YEAR, dateOfDayNumber, dayNumber, type IsoDate } from '../market/dates.ts';
import type { Contract } from './contract.ts';

export const FREQUENCIES = ['daily', 'weekly', 'monthly', 'quarterly', 'semi-annual', 'annual'] as const;
export type Frequency = (typeof FREQUENCIES)[number];

/** A count of equally spaced dates, or a frequency. */
export type Schedule = number | Frequency;

const MONTHS_APART = { monthly: 1, quarterly: 3, 'semi-annual': 6, annual: 12 } as const;

/** The trading calendar seen from one valuation day, in day numbers: a large book has millions of dates to look at. */
export interface Timeline {
  today: number;
  /** To the next trading day. The valuation day is always one, since it has a spot. */
  roll(day: number): number;
  /** After `from`, up to and including `to`. */
  tradingDays(from: number, to: number): number[];
  /** Every time in a contract or a grid comes from here, so equal days give equal bits. */
  yearsTo(day: number): number;
}

const closedDaysByList = new WeakMap<Holidays, Set<number>>();

export function timelineOf(date: IsoDate, holidays: Holidays): Timeline {
  const closed = closedDaysByList.get(holidays) ?? new Set([...holidays].map(dayNumber));
  closedDaysByList.set(holidays, closed);
  return timelineWithout(closed, dayNumber(date));
}

export function timelineWithout(closed: ReadonlySet<number>, today: number): Timeline {
  const isOpen = (day: number): boolean => day === today || (isWeekday(day) && !closed.has(day));
  return {
    today,
    roll(day: number): number {
      let rolled = day;
      while (!isOpen(rolled)) rolled++;
      return rolled;
    },
    tradingDays(from: number, to: number): number[] {
      const days: number[] = [];
      for (let day = from + 1; day <= to; day++) if (isOpen(day)) days.push(day);
      return days;
    },
    yearsTo: (day) => (day - today) / DAYS_PER_YEAR,
  };
}

/** Day 0 was a Thursday. */
function isWeekday(day: number): boolean {
  return (((day + 3) % 7) + 7) % 7 < 5;
}

/**
 * Leaves out the start and ends on the maturity. Dates are counted from the agreed start and only then rolled, so a
 * holiday moves one date and not the rest. A count keeps its size, even where two of its dates roll onto one day.
 */
export function scheduleDays(timeline: Timeline, schedule: Schedule, start: number, maturity: number): number[] {
  if (typeof schedule === 'number') {
    const dayOf = (index: number): number => start + Math.max(1, Math.round((index * (maturity - start)) / schedule));
    return Array.from({ length: schedule }, (_, index) => timeline.roll(Math.min(dayOf(index + 1), maturity)));
  }
  const last = timeline.roll(maturity);
  if (schedule === 'daily') return timeline.tradingDays(Math.min(timeline.roll(start), last - 1), last);
  const startDate = dateOfDayNumber(start);
  const days: number[] = [];
  for (let step = 1; ; step++) {
    const agreed =
      schedule === 'weekly' ? start + 7 * step : dayNumber(addMonths(startDate, step * MONTHS_APART[schedule]));
    const day = timeline.roll(agreed);
    if (day >= last) return [...days, last];
    if (day !== days.at(-1)) days.push(day);
  }
}

/** The `tradingDays` of a simulation request for contracts that were resolved on `date` with these holidays. */
export function tradingDayTimes(date: IsoDate, holidays: Holidays, contracts: readonly Contract[]): number[] {
  const timeline = timelineOf(date, holidays);
  const horizon = contracts.reduce((longest, contract) => Math.max(longest, contract.maturity), 0);
  const last = timeline.roll(timeline.today + Math.ceil(horizon * DAYS_PER_YEAR - 1e-6));
  return timeline.tradingDays(timeline.today, last).map(timeline.yearsTo);
}
