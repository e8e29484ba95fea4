import { type Holidays, type TradingCalendar, tradingCalendar } from '../market/calendar.ts';
import { addMonths, DAYS_PER_YEAR, dateOfDayNumber, dayNumber, type IsoDate } from '../market/dates.ts';

export const FREQUENCIES = ['daily', 'weekly', 'monthly', 'quarterly', 'semi-annual', 'annual'] as const;
export type Frequency = (typeof FREQUENCIES)[number];

/** A count of equally spaced dates, or a frequency. */
export type Schedule = number | Frequency;

const MONTHS_APART = { monthly: 1, quarterly: 3, 'semi-annual': 6, annual: 12 } as const;

/** The trading calendar seen from one valuation day. That day is always open, since it has a spot. */
export interface ValuationCalendar extends TradingCalendar {
  today: number;
  /** Every time in a contract or a grid comes from here, so equal days give equal bits. */
  yearsTo(day: number): number;
}

export function valuationCalendar(date: IsoDate, holidays: Holidays): ValuationCalendar {
  const today = dayNumber(date);
  return { ...tradingCalendar(holidays, today), today, yearsTo: (day) => (day - today) / DAYS_PER_YEAR };
}

/**
 * Leaves out the start and ends on the maturity. Dates are counted from the agreed start and only then rolled, so a
 * holiday moves one date and not the rest. A count keeps its size, even where two of its dates roll onto one day.
 */
export function scheduleDays(
  calendar: ValuationCalendar,
  schedule: Schedule,
  start: number,
  maturity: number,
): number[] {
  if (typeof schedule === 'number') {
    const dayOf = (index: number): number => start + Math.max(1, Math.round((index * (maturity - start)) / schedule));
    return Array.from({ length: schedule }, (_, index) => calendar.roll(Math.min(dayOf(index + 1), maturity)));
  }
  const last = calendar.roll(maturity);
  if (schedule === 'daily') return calendar.tradingDays(Math.min(calendar.roll(start), last - 1), last);
  const startDate = dateOfDayNumber(start);
  const days: number[] = [];
  for (let step = 1; ; step++) {
    const agreed =
      schedule === 'weekly' ? start + 7 * step : dayNumber(addMonths(startDate, step * MONTHS_APART[schedule]));
    const day = calendar.roll(agreed);
    if (day >= last) return [...days, last];
    if (day !== days.at(-1)) days.push(day);
  }
}

/** The `tradingDays` of a simulation request for contracts that were resolved on `date` with these holidays. */
export function tradingDayTimes(
  date: IsoDate,
  holidays: Holidays,
  contracts: readonly { maturity: number }[],
): number[] {
  const calendar = valuationCalendar(date, holidays);
  const horizon = contracts.reduce((longest, contract) => Math.max(longest, contract.maturity), 0);
  const last = calendar.roll(calendar.today + Math.ceil(horizon * DAYS_PER_YEAR - 1e-6));
  return calendar.tradingDays(calendar.today, last).map(calendar.yearsTo);
}
