// What a local vol is expected to look like, as penalties on its shape: the logs of its values at the knots.
import { KNOT_POSITIONS, KNOT_SPACING } from './knots.ts';
import { distanceBeyond, type Sides } from './wings.ts';

/** A weighted sum of neighbouring knots from `first` on, whose squared distance from `aim` is a cost. */
export interface ShapePenalty {
  first: number;
  weights: number[];
  aim: number;
}

// Each of these costs as much as a quote that is missed by its tolerance.
/** A second difference between neighbouring knots. */
const USUAL_BEND = 0.08;
/** A change, from the earlier expiries, in the difference between neighbouring knots. */
const USUAL_TILT = 0.08;
/** A knot's distance from the first guess. */
const USUAL_LEVEL = 2;
/** A difference between neighbouring knots that is off the wing's slope, one position beyond the quotes. */
const USUAL_WING_TILT = 0.08;

export interface Expectations {
  guess: readonly number[];
  /** Whether the guess has the shape of earlier expiries. */
  isInformed: boolean;
  edges: Sides;
  wingSlopes: Sides;
  /** From 1 up: how many times the usual bends and tilts the quotes have been found to need. */
  freedom: number;
}

export function penaltiesOf({ guess, isInformed, edges, wingSlopes, freedom }: Expectations): ShapePenalty[] {
  const penalties: ShapePenalty[] = [];
  const add = (first: number, weights: number[], aim: number, strength: number): void => {
    penalties.push({ first, weights: weights.map((weight) => weight * strength), aim: aim * strength });
  };
  KNOT_POSITIONS.forEach((position, knot) => {
    // The quotes' need for freedom says nothing of the wings.
    const allowed = 1 + (freedom - 1) * Math.max(1 - distanceBeyond(edges, position - KNOT_SPACING), 0);
    if (isInformed || position === 0) add(knot, [1], guess[knot], 1 / USUAL_LEVEL);
    if (knot >= 2) add(knot - 2, [1, -2, 1], 0, 1 / (allowed * USUAL_BEND));
    if (knot === 0) return;
    if (isInformed) add(knot - 1, [-1, 1], guess[knot] - guess[knot - 1], 1 / (allowed * USUAL_TILT));
    const middle = position - KNOT_SPACING / 2;
    const slope = middle < edges[0] ? -wingSlopes[0] : wingSlopes[1];
    const distance = distanceBeyond(edges, middle);
    if (distance > 0) add(knot - 1, [-1, 1], slope * KNOT_SPACING, distance / USUAL_WING_TILT);
  });
  return penalties;
}

export function breachOf({ first, weights, aim }: ShapePenalty, shape: readonly number[]): number {
  let total = -aim;
  for (let at = 0; at < weights.length; at++) total += weights[at] * shape[first + at];
  return total;
}
