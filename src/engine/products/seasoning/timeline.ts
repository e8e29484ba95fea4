import { dateOfDayNumber, dayNumber, type IsoDate } from '../../market/dates.ts';
import type { LevelHistory } from '../../market/surface.ts';
import type { TradeHeader } from '../header.ts';
import type { KnownTrade, MarketSnapshot, TradeNote } from '../resolution.ts';
import { type Schedule, scheduleDays, type ValuationCalendar, valuationCalendar } from '../schedule.ts';
import { presumedHolidays } from './presumed-holidays.ts';

/** Where one trade stands on the valuation day. Days are day numbers, rolled to trading days. */
export interface TradeTimeline extends ValuationCalendar {
  trade: TradeHeader;
  spot: number;
  start: number;
  maturity: number;
  /** Today's is the spot. */
  closeOn(day: number): number | undefined;
  /** Listed dates override the schedule. */
  daysOf(schedule: Schedule, listed: readonly IsoDate[] | null): number[];
  /** Past weekdays taken as holidays for want of a list. */
  presumedHolidays: number[];
  notes: TradeNote[];
  /** On a basket, those of its underlyings. The spot and the closes above are then the basket's performance. */
  members?: TradeTimeline[];
}

const closesByHistory = new WeakMap<LevelHistory, Map<number, number>>();

export function timelineOf(trade: TradeHeader, { date, spot, history, holidays }: MarketSnapshot): TradeTimeline {
  const closes = closesByHistory.get(history) ?? new Map(history.map((close) => [dayNumber(close.date), close.level]));
  closesByHistory.set(history, closes);
  const listed = valuationCalendar(date, holidays);
  const agreedStart = dayNumber(trade.startDate ?? date);
  const presumed = holidays.size === 0 ? presumedHolidays(listed, closes, agreedStart) : [];
  const calendar = presumed.length === 0 ? listed : valuationCalendar(date, new Set(presumed.map(dateOfDayNumber)));
  const agreedMaturity = dayNumber(trade.maturityDate);
  return {
    ...calendar,
    trade,
    spot,
    start: calendar.roll(agreedStart),
    maturity: calendar.roll(agreedMaturity),
    closeOn: (day) => (day === calendar.today ? spot : closes.get(day)),
    daysOf: (schedule, listed) =>
      listed?.map((listedDate) => calendar.roll(dayNumber(listedDate))) ??
      scheduleDays(calendar, schedule, agreedStart, agreedMaturity),
    presumedHolidays: presumed,
    notes: [],
  };
}

export function inform(timeline: TradeTimeline, kind: TradeNote['kind'], message: string): void {
  timeline.notes.push({ kind, severity: 'info', message });
}

export function warn(timeline: TradeTimeline, kind: TradeNote['kind'], message: string): void {
  timeline.notes.push({ kind, severity: 'warning', message });
}

export function startsLater(timeline: TradeTimeline): boolean {
  return timeline.start > timeline.today;
}

export function maturesToday(timeline: TradeTimeline): boolean {
  return timeline.maturity === timeline.today;
}

/** A contract's `start` and `maturity`. */
export function termOf(timeline: TradeTimeline, isForward: boolean): { start: number; maturity: number } {
  return { start: isForward ? timeline.yearsTo(timeline.start) : 0, maturity: timeline.yearsTo(timeline.maturity) };
}

export function timesToCome(timeline: TradeTimeline, days: readonly number[]): number[] {
  return days.filter((day) => day > timeline.today).map(timeline.yearsTo);
}

/** A payoff that is already certain. */
export function payoffKnown(timeline: TradeTimeline, amount: number): KnownTrade {
  const paidInYears = timeline.yearsTo(timeline.maturity);
  if (maturesToday(timeline)) {
    const message = 'Matures today: it is worth its payoff at today’s spot.';
    return { status: 'known', state: 'matures-today', message, amount, paidInYears };
  }
  const message = `All its fixings are behind it: the payoff is known and falls on ${dateOfDayNumber(timeline.maturity)}.`;
  return { status: 'known', state: 'fully-fixed', message, amount, paidInYears };
}
