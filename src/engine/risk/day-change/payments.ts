// A price holds what is due on its own day and later, so a payment leaves it on the day after.
import { tradingDaysBetween } from '../../market/calendar.ts';
import type { IsoDate } from '../../market/dates.ts';
import { sum } from '../../math/statistics.ts';
import type { Payment } from '../../products/resolution.ts';
import type { Resolution } from '../../products/resolve.ts';
import { marketNeedsOf, type Trade } from '../../products/trade.ts';
import { resolverOf } from '../pricing/resolver.ts';
import type { MarketInputs } from '../run.ts';
import { sameName } from '../verdict/trade-facts.ts';

export interface Paid {
  /** On one unit. */
  amount: number;
  /** The days that have no close, or on which its past could not be worked out. What it paid then is not counted. */
  unknownDays: IsoDate[];
}

/**
 * From the day of `before` up to, but not including, that of `after`. `versions` are the trade as it was then, and with
 * the past that the later book gives it: on a day between, whichever fits is taken.
 */
export function paidBetween(
  versions: readonly [Trade, Trade],
  before: readonly MarketInputs[],
  after: readonly MarketInputs[],
): Paid {
  const [then, now] = [before, after].map((markets) => neededBy(versions[0], markets));
  const [from, to] = [then, now].map(
    (markets) => markets.map(({ surface }) => surface.date).sort()[markets.length - 1],
  );
  const paid: Paid = { amount: from < to ? dueToday(resolverOf(then, null)(versions[0])) : 0, unknownDays: [] };
  const holidays = new Set(now.flatMap((market) => market.holidays));
  for (const date of tradingDaysBetween(from, to, holidays).filter((day) => day < to)) {
    const markets = now.flatMap((market) => atCloseOf(date, market) ?? []);
    const resolutions = markets.length === now.length ? versions.map(resolverOf(markets, null)) : [];
    const resolution = resolutions.find(({ status }) => status !== 'unpriced');
    if (resolution) paid.amount += dueToday(resolution);
    else paid.unknownDays.push(date);
  }
  return paid;
}

function neededBy(trade: Trade, markets: readonly MarketInputs[]): MarketInputs[] {
  const { underlyings } = marketNeedsOf(trade);
  return markets.filter(({ underlying }) => underlyings.some((name) => sameName(name, underlying)));
}

function atCloseOf(date: IsoDate, market: MarketInputs): MarketInputs | undefined {
  const close = market.history.findLast((each) => each.date === date);
  return close && { ...market, surface: { ...market.surface, date, spot: close.level } };
}

function dueToday(resolution: Resolution): number {
  return sum(paymentsOf(resolution).map(({ amount, paidInYears }) => (paidInYears === 0 ? amount : 0)));
}

function paymentsOf(resolution: Resolution): Payment[] {
  if (resolution.status === 'known') return [resolution, ...(resolution.alsoDue ?? [])];
  return resolution.status === 'live' && resolution.contract.kind === 'autocall' ? resolution.contract.due : [];
}
