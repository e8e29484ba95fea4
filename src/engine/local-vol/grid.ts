// The local volatility of X = spot / forward, a martingale that starts at 1. Throughout this folder a log strike is
// ln(strike / forward), and prices are undiscounted.
import { interpolateLinearly } from '../math/interpolation.ts';

/** From the end of the period before, the local vol is linear between the knots and flat beyond them. */
export interface LocalVolPeriod {
  /** In years. */
  until: number;
  /** At least one, rising. */
  logStrikes: number[];
  vols: number[];
}

export interface LocalVolGrid {
  /** At least one, by rising end. The last goes on for ever. */
  periods: LocalVolPeriod[];
}

export interface UniformLogStrikes {
  first: number;
  spacing: number;
  count: number;
}

/** At the very end of a period, the vol is still that period's. */
export function localVolAt({ periods }: LocalVolGrid, years: number, logStrike: number): number {
  const { logStrikes, vols } = periods.find(({ until }) => years <= until) ?? periods[periods.length - 1];
  return interpolateLinearly(logStrikes, vols, logStrike);
}

/** The local variance averaged over the time from `from` to the later `to`: a simulation's table for one step. */
export function meanLocalVariances(
  { periods }: LocalVolGrid,
  from: number,
  to: number,
  { first, spacing, count }: UniformLogStrikes,
): Float64Array {
  if (!(to > from)) throw new RangeError(`A step from ${from} to ${to} years has no length.`);
  const variances = new Float64Array(count);
  let start = from;
  for (let index = 0; start < to; index++) {
    const { until, logStrikes, vols } = periods[index];
    const end = index === periods.length - 1 ? to : Math.min(until, to);
    if (end <= start) continue;
    const share = (end - start) / (to - from);
    let above = 0;
    for (let at = 0; at < count; at++) {
      const logStrike = first + at * spacing;
      while (above < logStrikes.length && logStrikes[above] <= logStrike) above++;
      let vol = vols[Math.max(above - 1, 0)];
      if (above > 0 && above < logStrikes.length) {
        vol +=
          ((vols[above] - vol) * (logStrike - logStrikes[above - 1])) / (logStrikes[above] - logStrikes[above - 1]);
      }
      variances[at] += share * vol * vol;
    }
    start = end;
  }
  return variances;
}
