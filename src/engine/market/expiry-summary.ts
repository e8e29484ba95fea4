import type { Slice, Surface } from './surface.ts';
import { atmVolOf, reachesTheMoney, surfaceVolAt } from './surface-vols.ts';

export interface ExpirySummary extends Omit<Slice, 'quotes'> {
  /** Continuous, as the next. */
  zeroRate: number;
  /** What the forward implies for dividends and the cost of borrowing. */
  dividendYield: number;
  atmVol: number;
  /** No quote of this expiry is near the money, so `atmVol` comes from its neighbours. */
  atmIsEstimated: boolean;
  quotes: number;
  lowestStrike: number;
  highestStrike: number;
}

export function summariseExpiry(slice: Slice, surface: Surface): ExpirySummary {
  const { expiry, years, forward, discount, quotes } = slice;
  const zeroRate = -Math.log(discount) / years;
  const atmIsEstimated = !reachesTheMoney(slice);
  return {
    ...{ expiry, years, forward, discount, zeroRate },
    dividendYield: zeroRate - Math.log(forward / surface.spot) / years,
    atmVol: atmIsEstimated ? surfaceVolAt(surface, years, forward) : atmVolOf(slice),
    atmIsEstimated,
    quotes: quotes.length,
    lowestStrike: quotes[0].strike,
    highestStrike: quotes[quotes.length - 1].strike,
  };
}
