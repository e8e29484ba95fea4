// Finds the shape of the local vol that leads up to one expiry. The search first locates the bulk of the quotes under
// a convex loss. Only then does it let go of those that it cannot reach.
import { clamp } from '../math/interpolation.ts';
import { median, quantile } from '../math/statistics.ts';
import { boundedVol } from './bounds.ts';
import { positionOf } from './knots.ts';
import { ceilingsOf, guidesOf } from './look-ahead.ts';
import { convexLoss, forgivingLoss, type Loss } from './losses.ts';
import { type Expectations, penaltiesOf } from './penalty.ts';
import type { Span } from './span.ts';
import { fitSpan, type SpanFit } from './span-fit.ts';
import type { QuotedSmile, VolTarget } from './targets.ts';
import { type Sides, type Wings, wingOffsets, wingSlopesOf } from './wings.ts';

/** The gains in cost under which a rough search and the last one stop. */
const ROUGH_GAIN = 1;
const FINE_GAIN = 0.05;
/** The penalties ease until three in four quotes are within this many tolerances, but by no more than `MOST_FREEDOM`. */
const GOOD_MISS = { spread: 0.12, mid: 0.5 };
const MOST_FREEDOM = { spread: 6, mid: 3 };
/** As a share of the vol. A tolerance is widened no further. */
const WIDEST_TOLERANCE = 0.02;

export interface ExpiryProblem {
  smile: QuotedSmile;
  later: readonly QuotedSmile[];
  span: Span;
  /** The total variance at the money by which the knots were placed. */
  variance: number;
  wings: Wings;
  guess: readonly number[];
  /** Those of the earlier expiries, and the say that this one has against them. It is 1 for the first expiry. */
  wingSlopes: Sides;
  say: number;
}

export interface ExpiryShape {
  /** The logs of the vols at the knots, before the bounds and an alternative's wings. */
  shape: number[];
  knotVols: number[];
  /** The quotes, with the tolerances that they were held to. */
  targets: VolTarget[];
  /** The positions of the outermost quotes and guides. */
  edges: Sides;
  wingSlopes: Sides;
}

export function fitExpiryShape(problem: ExpiryProblem): ExpiryShape {
  const { smile, later, span, variance, guess, say } = problem;
  const guides = guidesOf(smile, later);
  const positions = [...smile.targets, ...guides].map(({ logStrike }) => positionOf(logStrike, variance));
  const edges: Sides = [Math.min(0, ...positions), Math.max(0, ...positions)];
  const offsets = wingOffsets(problem.wings, edges);
  const volOf = (value: number, knot: number): number => boundedVol(value + offsets[knot], smile.atmVol);

  let { targets } = smile;
  let expected: Expectations = { guess, isInformed: say < 1, edges, wingSlopes: problem.wingSlopes, freedom: 1 };
  const search = (start: readonly number[], loss: Loss, smallestGain: number): SpanFit => {
    const all = [...targets, ...guides, ...ceilingsOf({ ...smile, targets }, later)];
    const penalties = penaltiesOf(expected);
    return fitSpan({ span, years: smile.years, volOf, targets: all, penalties, loss, smallestGain }, start);
  };

  const stiff = search(guess, convexLoss, ROUGH_GAIN);
  const ownSlopes = wingSlopesOf(problem.wings, stiff.shape, edges);
  const slope = (side: number): number => (1 - say) * problem.wingSlopes[side] + say * ownSlopes[side];
  expected = { ...expected, wingSlopes: [slope(0), slope(1)], freedom: freedomFor(targets, stiff.vols) };
  const eased = expected.freedom > 1 ? search(stiff.shape, convexLoss, ROUGH_GAIN) : stiff;
  targets = widened(targets, eased.vols);
  const { shape } = search(eased.shape, forgivingLoss, FINE_GAIN);
  return { shape, knotVols: shape.map(volOf), targets, edges, wingSlopes: expected.wingSlopes };
}

function missesOf(targets: readonly VolTarget[], fitted: readonly number[], wanted: VolTarget['kind']): number[] {
  return targets.flatMap(({ kind, vol, tolerance }, at) =>
    kind === wanted ? Math.abs(fitted[at] - vol) / tolerance : [],
  );
}

function freedomFor(targets: readonly VolTarget[], fitted: readonly number[]): number {
  const kind = targets.some((target) => target.kind === 'spread') ? 'spread' : 'mid';
  return clamp(quantile(missesOf(targets, fitted, kind), 0.75) / GOOD_MISS[kind], 1, MOST_FREEDOM[kind]);
}

/** Quotes without a spread that no local vol can follow are less exact than their smoothness suggests. */
function widened(targets: readonly VolTarget[], fitted: readonly number[]): VolTarget[] {
  const misses = missesOf(targets, fitted, 'mid');
  const factor = misses.length > 0 ? Math.max(2 * median(misses), 1) : 1;
  return targets.map((target) => {
    const widest = Math.max(WIDEST_TOLERANCE * target.vol, target.tolerance);
    return target.kind === 'mid' ? { ...target, tolerance: Math.min(factor * target.tolerance, widest) } : target;
  });
}
