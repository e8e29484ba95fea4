// Markets that never were: one day's rates and carry, on another day or at another spot.
import { tradingDaysBetween } from '../../market/calendar.ts';
import { addDays, daysBetween, yearsBetween } from '../../market/dates.ts';
import { curvesWithDividends } from '../../market/pure-market.ts';
import { forwardAt } from '../../market/term-structure.ts';
import type { MarketInputs } from '../run.ts';

/** The later day, had the spot closed at the earlier one's level on every day since. */
export function withTimePassed(before: MarketInputs, after: MarketInputs): MarketInputs {
  const { date, spot } = before.surface;
  const since = [date, ...tradingDaysBetween(date, after.surface.date, new Set(after.holidays))];
  const history = [
    ...before.history,
    ...since.filter((day) => day < after.surface.date).map((day) => ({ date: day, level: spot })),
  ];
  return { ...rolledForward(before, after, spot), history };
}

/** The later day with its own spot and closes. */
export function withSpotMoved(before: MarketInputs, after: MarketInputs): MarketInputs {
  return rolledForward(before, after, after.surface.spot);
}

/** Rates and carry keep their tenors, and dividends their dates. */
function rolledForward(before: MarketInputs, after: MarketInputs, spot: number): MarketInputs {
  const { date } = after.surface;
  const days = daysBetween(before.surface.date, date);
  const elapsed = yearsBetween(before.surface.date, date);
  const curves = curvesWithDividends(before.surface, before.dividends);
  const payouts = curves.payouts?.flatMap((payout) =>
    payout.years > elapsed ? { ...payout, years: payout.years - elapsed } : [],
  );
  const slices = before.surface.slices.map((slice) => ({
    ...slice,
    expiry: addDays(slice.expiry, days),
    forward: forwardAt({ ...curves, spot, payouts }, slice.years),
  }));
  return {
    ...after,
    surface: { date, spot, slices },
    dividends: before.dividends.filter(({ exDate }) => exDate > date),
  };
}
