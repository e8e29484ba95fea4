import type { ValuationCalendar } from '../schedule.ts';

/** Christmas and Japan's Golden Week shut an exchange for three weekdays. */
const LONGEST_CLOSURE = 3;
/** Exchanges shut on about 4 to 7% of weekdays, more in some months. Beyond this share the history is not daily. */
const LARGEST_CLOSED_SHARE = 0.15;
/** The longest closure and the weekend beside it. */
export const CLOSURE_SPAN_DAYS = LONGEST_CLOSURE + 3;

/**
 * For an underlying with no calendar: the weekdays since `start` on which the market was probably shut, because
 * a daily history steps over them. None if the history has any other kind of gap since then.
 */
export function presumedHolidays(
  weekdays: ValuationCalendar,
  closes: ReadonlyMap<number, number>,
  start: number,
): number[] {
  const missing: number[] = [];
  const days = weekdays.tradingDays(start - 1, weekdays.today);
  // A closure begins after a close, which for a start on a holiday lies before the trade.
  const before = weekdays.tradingDays(start - 1 - CLOSURE_SPAN_DAYS, start - 1);
  const lastBefore = before.findLastIndex((day) => closes.has(day));
  let closedFor = lastBefore < 0 ? Number.POSITIVE_INFINITY : before.length - 1 - lastBefore;
  for (const day of days) {
    closedFor = day === weekdays.today || closes.has(day) ? 0 : closedFor + 1;
    if (closedFor > LONGEST_CLOSURE) return [];
    if (closedFor > 0) missing.push(day);
  }
  return missing.length <= LARGEST_CLOSED_SHARE * days.length ? missing : [];
}
