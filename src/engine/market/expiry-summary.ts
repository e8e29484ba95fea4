import type { Slice } from './surface.ts';
import { atmVolOf } from './surface-vols.ts';

export interface ExpirySummary extends Omit<Slice, 'quotes'> {
  /** Continuous, as the next. */
  zeroRate: number;
  /** What the forward implies for dividends and the cost of borrowing. */
  dividendYield: number;
  atmVol: number;
  quotes: number;
  lowestStrike: number;
  highestStrike: number;
}

export function summariseExpiry(slice: Slice, spot: number): ExpirySummary {
  const { expiry, years, forward, discount, quotes } = slice;
  const zeroRate = -Math.log(discount) / years;
  return {
    ...{ expiry, years, forward, discount, zeroRate },
    dividendYield: zeroRate - Math.log(forward / spot) / years,
    atmVol: atmVolOf(slice),
    quotes: quotes.length,
    lowestStrike: quotes[0].strike,
    highestStrike: quotes[quotes.length - 1].strike,
  };
}
