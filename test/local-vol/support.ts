import { addDays } from '../../src/engine/market/dates.ts';
import type { Surface } from '../../src/engine/market/surface.ts';
import { ssviVariance } from '../../src/engine/sample/ssvi.ts';

const DATE = '2026-06-30';

export const atmVariance = (years: number): number => 0.05 * years - 0.01 * (1 - Math.exp(-2 * years));
export const totalVariance = (years: number, logStrike: number): number =>
  ssviVariance(logStrike, atmVariance(years), { rho: -0.65, eta: 1.1 });
export const ssviVol = (years: number, logStrike: number): number => Math.sqrt(totalVariance(years, logStrike) / years);

export const evenly = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, at) => from + ((to - from) * at) / (count - 1));

interface Listing {
  days?: number[];
  /** Strikes, in at-the-money standard deviations. */
  deviations?: number[];
  volAt?: (years: number, logStrike: number) => number;
  halfSpread?: number;
}

/** A synthetic day on a forward of 100, by default from a skewed SSVI surface. */
export function listedDay({
  days = [30, 91, 182, 365, 730, 1095],
  deviations = evenly(-4, 2, 13),
  volAt = ssviVol,
  halfSpread,
}: Listing = {}): Surface {
  const slices = days.map((day) => {
    const years = day / 365;
    const quotes = deviations.map((deviation) => {
      const logStrike = deviation * Math.sqrt(atmVariance(years));
      const impliedVol = volAt(years, logStrike);
      const spread = halfSpread ? { bidVol: impliedVol - halfSpread, askVol: impliedVol + halfSpread } : {};
      return { strike: 100 * Math.exp(logStrike), impliedVol, ...spread };
    });
    return { expiry: addDays(DATE, day), years, forward: 100, discount: 1, quotes };
  });
  return { date: DATE, spot: 100, slices };
}
