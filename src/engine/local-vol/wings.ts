// What the surface assumes where nothing is quoted.
import { clamp, interpolateLinearly } from '../math/interpolation.ts';
import { KNOT_POSITIONS, KNOT_SPACING } from './knots.ts';

export const WINGS = ['central', 'low', 'high'] as const;
/** The central extrapolation, and one with less and one with more volatility beyond the quotes, in strike and time. */
export type Wings = (typeof WINGS)[number];

/** Something on the side of the low strikes, and on that of the high. */
export type Sides = [low: number, high: number];

const DIRECTIONS: Record<Wings, number> = { central: 0, low: -1, high: 1 };
/** Of the log of the vol in the knots' position. At this slope local variance is linear in log strike, as in SVI. */
const STEEPEST_SLOPE = 0.5;
/** The stretches of positions inside the last quote. A wing takes the steeper of their slopes. */
const SLOPE_WINDOWS = [0.6, 1.4];
/** The alternatives reach this multiple of the central local vol, or its inverse, over this stretch of positions. */
const STRIKE_FACTOR = 1.5;
const STRIKE_RAMP = 1;
const TIME_FACTOR = 1.2;

/** How far a position lies beyond the quotes, whose outermost positions are `edges`. */
export function distanceBeyond([low, high]: Sides, position: number): number {
  return Math.max(low - position, position - high, 0);
}

/** The outward slopes that the wings tend to: those near the last quotes but never falling, or the steepest. */
export function wingSlopesOf(wings: Wings, shape: readonly number[], [low, high]: Sides): Sides {
  if (wings === 'high') return [STEEPEST_SLOPE, STEEPEST_SLOPE];
  const at = (position: number): number => interpolateLinearly(KNOT_POSITIONS, shape, position);
  const slope = (edge: number, inwards: number): number => {
    const slopes = SLOPE_WINDOWS.map((window) => (at(edge) - at(edge + inwards * window)) / window);
    return clamp(Math.max(...slopes), 0, STEEPEST_SLOPE);
  };
  return [slope(low, 1), slope(high, -1)];
}

/** What an alternative adds to the log of the vol at each knot. It starts a knot out, to leave the last quote alone. */
export function wingOffsets(wings: Wings, edges: Sides): number[] {
  return KNOT_POSITIONS.map((position) => {
    const share = clamp((distanceBeyond(edges, position) - KNOT_SPACING) / STRIKE_RAMP, 0, 1);
    return DIRECTIONS[wings] * share * Math.log(STRIKE_FACTOR);
  });
}

/** What an alternative adds to the log of every vol after the last expiry. */
export function lateOffset(wings: Wings): number {
  return DIRECTIONS[wings] * Math.log(TIME_FACTOR);
}
