// Knots stand at fixed numbers of at-the-money standard deviations. A smile has much the same shape in those units at
// every maturity and on every day, so one expiry's shape is a good prior for the next, and for the time between them.
import type { LocalVolPeriod } from './grid.ts';

/** Knots are evenly spaced in their position, asinh(deviations / CORE). */
const CORE = 0.8;
export const KNOT_SPACING = 0.28;
const KNOTS_BELOW = 15;
const KNOTS_ABOVE = 12;

/** A period ends at most this many times later than it starts. */
const LONGEST_PERIOD = 1.3;
/** Before this the shape stops narrowing, as no daily simulation could follow it. */
const SHORTEST_PERIOD = 4 / 365;
const STORED_DIGITS = 5;

export const KNOT_POSITIONS = Array.from(
  { length: KNOTS_BELOW + 1 + KNOTS_ABOVE },
  (_, knot) => (knot - KNOTS_BELOW) * KNOT_SPACING,
);

/** A time, and the total variance at the money up to it. */
export interface Clock {
  years: number;
  variance: number;
}

/** Where a period's knots are. The periods of a span have the same vols at their knots, each times its `level`. */
export interface PeriodLayout extends Omit<LocalVolPeriod, 'vols'> {
  level: number;
}

export function periodOf({ until, logStrikes, level }: PeriodLayout, knotVols: readonly number[]): LocalVolPeriod {
  return { until, logStrikes, vols: knotVols.map((vol) => stored(level * vol)) };
}

export function positionOf(logStrike: number, variance: number): number {
  return Math.asinh(logStrike / Math.sqrt(variance) / CORE);
}

/**
 * Cuts the time between two expiries into periods, whose knots spread out as the variance grows. The log of their
 * level rises at the rate `trend` in the root of time.
 */
export function layOutPeriods(from: Clock, to: Clock, trend: number, longest: number = LONGEST_PERIOD): PeriodLayout[] {
  const first = Math.max(from.years, SHORTEST_PERIOD / longest);
  const count = Math.max(Math.ceil(Math.log(to.years / first) / Math.log(longest)), 1);
  let start = from.years;
  return Array.from({ length: count }, (_, period) => {
    const until = period === count - 1 ? to.years : first * (to.years / first) ** ((period + 1) / count);
    const middle = (start + until) / 2;
    const share = (middle - from.years) / (to.years - from.years);
    const deviation = Math.sqrt(from.variance + share * (to.variance - from.variance));
    start = until;
    return {
      until,
      logStrikes: KNOT_POSITIONS.map((position) => stored(deviation * CORE * Math.sinh(position))),
      level: Math.exp(trend * (Math.sqrt(middle) - Math.sqrt((from.years + to.years) / 2))),
    };
  });
}

/** Rounded, so that a surface is small as JSON. */
export function stored(value: number): number {
  return Number(value.toPrecision(STORED_DIGITS));
}
