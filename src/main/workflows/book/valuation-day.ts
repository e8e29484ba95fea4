import type { IsoDate } from '../../../engine/market/dates.ts';
import { marketNeedsOf, type Trade } from '../../../engine/products/trade.ts';
import type { Context } from '../context.ts';
import { listMarketDays, loadMarketDay } from '../market/days.ts';

/** The last day with a surface of each of them, if there is one. */
export function lastSharedDay(context: Context, underlyings: readonly string[]): IsoDate | undefined {
  const [first, ...others] = underlyings.map((name) => new Set(listMarketDays(context, name).map(({ date }) => date)));
  return [...first].findLast((date) => others.every((dates) => dates.has(date)));
}

/** The day on which one trade is priced. As in a run, it is enough that one of its underlyings has a surface then. */
export function valuationDayOf(context: Context, trade: Trade, wanted?: IsoDate): IsoDate {
  const { underlyings } = marketNeedsOf(trade);
  const dates = underlyings.flatMap((name) => listMarketDays(context, name).map(({ date }) => date)).sort();
  const date = wanted ?? lastSharedDay(context, underlyings) ?? dates.at(-1);
  // The loading fails, with the nearest day that the workspace has.
  return date && dates.includes(date) ? date : loadMarketDay(context, underlyings[0], date).surface.date;
}
