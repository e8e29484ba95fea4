// The price of missing a target. Misses are in tolerances.
import type { VolTarget } from './targets.ts';

/** A miss's cost, half its derivative, and the curvature that Gauss-Newton gives it. */
export interface Charge {
  cost: number;
  pull: number;
  stiffness: number;
}

export type Loss = (miss: number, kind: VolTarget['kind']) => Charge;

/** Beyond this many tolerances a target starts to lose its say. */
const DOUBT = 2;
/** Within this share of its half-spread a quote pulls gently towards its mid, and past it hard. */
const SAFE_SHARE = 0.7;
const INSIDE_SLOPE = 0.7;
const OUTSIDE_SLOPE = 3;

const FREE: Charge = { cost: 0, pull: 0, stiffness: 0 };

/** Grows like the miss's size, and is convex, so it finds the bulk of the quotes from any start. */
export const convexLoss: Loss = (miss, kind) => {
  if (kind === 'ceiling' && miss < 0) return FREE;
  const root = Math.sqrt(1 + (miss / DOUBT) ** 2);
  return { cost: 2 * DOUBT * DOUBT * (root - 1), pull: miss / root, stiffness: 1 / root };
};

/** Cauchy's loss, under which a target pulls the less the further off it is. It is steep at a bid and an ask. */
export const forgivingLoss: Loss = (miss, kind) => {
  if (kind === 'ceiling' && miss < 0) return FREE;
  let [excess, slope] = [miss, 1];
  if (kind === 'spread') {
    const outside = Math.max(Math.abs(miss) - SAFE_SHARE, 0);
    excess = INSIDE_SLOPE * miss + Math.sign(miss) * (OUTSIDE_SLOPE - INSIDE_SLOPE) * outside;
    slope = outside > 0 ? OUTSIDE_SLOPE : INSIDE_SLOPE;
  }
  const doubt = 1 + (excess / DOUBT) ** 2;
  return { cost: DOUBT * DOUBT * Math.log(doubt), pull: (slope * excess) / doubt, stiffness: (slope * slope) / doubt };
};
