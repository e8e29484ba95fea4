import type { Slice, Surface } from '../market/surface.ts';
import { interpolateLinearly } from '../math/interpolation.ts';
import { mean, median } from '../math/statistics.ts';
import { halfSpreadOf } from './targets.ts';

/** The quotes on each side of one whose median, and then whose mean, stands for its spread. */
const NEIGHBOURS = 2;

interface SpreadCurve {
  years: number;
  logStrikes: number[];
  halfSpreads: number[];
}

/**
 * Half the quotes' bid-ask spread in vol, smoothed along each expiry, linear between expiries and flat beyond the
 * quotes. Null where the day has no bids and asks. Keep the function to ask for many points.
 */
export function halfSpreadsOf({ slices }: Surface): ((years: number, logStrike: number) => number) | null {
  const curves = slices.map(spreadCurveOf).filter(({ logStrikes }) => logStrikes.length > 0);
  if (curves.length === 0) return null;
  const times = curves.map(({ years }) => years);
  return (years, logStrike) =>
    interpolateLinearly(
      times,
      curves.map(({ logStrikes, halfSpreads }) => interpolateLinearly(logStrikes, halfSpreads, logStrike)),
      years,
    );
}

function spreadCurveOf({ years, forward, quotes }: Slice): SpreadCurve {
  const points = quotes.flatMap((quote) => {
    const halfSpread = halfSpreadOf(quote);
    return halfSpread === null ? [] : { logStrike: Math.log(quote.strike / forward), halfSpread };
  });
  const running = (values: number[], average: (window: number[]) => number): number[] =>
    values.map((_, at) => average(values.slice(Math.max(at - NEIGHBOURS, 0), at + NEIGHBOURS + 1)));
  const raw = points.map(({ halfSpread }) => halfSpread);
  return {
    years,
    logStrikes: points.map(({ logStrike }) => logStrike),
    halfSpreads: running(running(raw, median), mean),
  };
}
