import { dateOfDayNumber, dayNumber, type IsoDate } from '../market/dates.ts';
import type { LevelHistory } from '../market/surface.ts';
import { presumedHolidays } from './presumed-holidays.ts';
import type { KnownTrade, MarketSnapshot, TradeNote } from './resolution.ts';
import { type Schedule, scheduleDays, type Timeline, timelineOf, timelineWithout } from './schedule.ts';
import type { TradeHeader } from './trade.ts';

/** Where one trade stands on the valuation day. Days are day numbers, rolled to trading days. */
export interface Life extends Timeline {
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
}

const closesByHistory = new WeakMap<LevelHistory, Map<number, number>>();

export function lifeOf(trade: TradeHeader, { date, spot, history, holidays }: MarketSnapshot): Life {
  const closes = closesByHistory.get(history) ?? new Map(history.map((close) => [dayNumber(close.date), close.level]));
  closesByHistory.set(history, closes);
  const listed = timelineOf(date, holidays);
  const agreedStart = dayNumber(trade.startDate ?? date);
  const presumed = holidays.size === 0 ? presumedHolidays(listed, closes, agreedStart) : [];
  const timeline = presumed.length === 0 ? listed : timelineWithout(new Set(presumed), listed.today);
  const agreedMaturity = dayNumber(trade.maturityDate);
  return {
    ...timeline,
    trade,
    spot,
    start: timeline.roll(agreedStart),
    maturity: timeline.roll(agreedMaturity),
    closeOn: (day) => (day === timeline.today ? spot : closes.get(day)),
    daysOf: (schedule, listed) =>
      listed?.map((listedDate) => timeline.roll(dayNumber(listedDate))) ??
      scheduleDays(timeline, schedule, agreedStart, agreedMaturity),
    presumedHolidays: presumed,
    notes: [],
  };
}

export function inform(life: Life, kind: TradeNote['kind'], message: string): void {
  life.notes.push({ kind, severity: 'info', message });
}

export function warn(life: Life, kind: TradeNote['kind'], message: string): void {
  life.notes.push({ kind, severity: 'warning', message });
}

export function startsLater(life: Life): boolean {
  return life.start > life.today;
}

export function maturesToday(life: Life): boolean {
  return life.maturity === life.today;
}

/** A contract's `start` and `maturity`. */
export function termOf(life: Life, isForward: boolean): { start: number; maturity: number } {
  return { start: isForward ? life.yearsTo(life.start) : 0, maturity: life.yearsTo(life.maturity) };
}

export function timesToCome(life: Life, days: readonly number[]): number[] {
  return days.filter((day) => day > life.today).map(life.yearsTo);
}

/** A payoff that is already certain. */
export function payoffKnown(life: Life, amount: number): KnownTrade {
  const paidInYears = life.yearsTo(life.maturity);
  if (maturesToday(life)) {
    const message = 'Matures today: it is worth its payoff at today’s spot.';
    return { status: 'known', state: 'matures-today', message, amount, paidInYears };
  }
  const message = `All its fixings are behind it: the payoff is known and falls on ${dateOfDayNumber(life.maturity)}.`;
  return { status: 'known', state: 'fully-fixed', message, amount, paidInYears };
}
