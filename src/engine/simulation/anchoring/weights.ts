// The weights, as near to equal as can be, under which a cell's paths give the anchors their market prices. This is the
// linear form of weighted Monte Carlo (Avellaneda and others 2001): a weight is 1 plus a combination of the anchors.
import { NumericalError } from '../../errors.ts';
import { solvePositiveDefinite } from '../../math/cholesky.ts';
import { dot } from '../../math/statistics.ts';
import type { AnchorSample } from './anchor-sample.ts';
import { ANCHORS_A_DATE, type AnchorDate, anchorSpanOf, OPTIONS_A_DATE } from './anchors.ts';

/**
 * In vol. To leave an anchor missed by this much costs as much as weights with a variance of 1. It keeps the weights
 * finite where anchors nearly repeat each other, or where no path reaches a strike.
 */
const SLACK = 0.001;
/** Of an anchor's variance: single precision resolves no less. */
const ROUNDING = 2e-6;
/** A batch's covariances lean on those of all the paths as if on this many more, so that a small batch is solvable. */
const BORROWED_PATHS = 400;

/** A cell's rows of weights, for each horizon: these two, and then one for each spread move. Each is the weight less 1. */
export const WEIGHT_ROWS = { all: 0, ownBatch: 1, firstMove: 2 };

/** The market's prices of all the anchors, and then their changes under each spread move. */
export interface AnchorPrices {
  prices: number[];
  spreadMoves: number[][];
}

export interface HorizonWeights {
  /** By batch, and then by row: a constant, and a coefficient for each anchor of the horizon. */
  rows: number[][][];
  /** The share of the paths that equal weights would need for the same precision. */
  effectiveSample: number;
}

/** Each batch is also weighted by itself, so that the scatter of the batches' prices holds the weights' own noise. */
export function weightsOf(
  dates: readonly AnchorDate[],
  horizon: number,
  market: AnchorPrices,
  { pooled, batches }: { pooled: AnchorSample; batches: readonly AnchorSample[] },
): HorizonWeights {
  const { first, count } = anchorSpanOf(horizon);
  const anchors = Array.from({ length: count }, (_, at) => first + at);
  const covariances = pooled.covariances(anchors);
  const ridge = anchors.map((anchor) => slackOf(dates, anchor) ** 2 + ROUNDING * pooled.covariance(anchor, anchor));
  const solve = (matrix: readonly number[], sample: AnchorSample, changes: readonly number[]): number[] => {
    const stiffened = matrix.slice();
    for (let at = 0; at < count; at++) stiffened[at * (count + 1)] += ridge[at];
    const coefficients = solvePositiveDefinite(stiffened, changes);
    if (!coefficients) throw new NumericalError('Its paths are too wild to be weighted to the market’s prices.');
    const means = anchors.map((anchor) => sample.mean(anchor));
    return [-dot(coefficients, means), ...coefficients];
  };
  const missesOf = (sample: AnchorSample): number[] =>
    anchors.map((anchor) => market.prices[anchor] - sample.mean(anchor));
  const all = solve(covariances, pooled, missesOf(pooled));
  const moves = market.spreadMoves.map((move) => solve(covariances, pooled, move.slice(first, first + count)));
  const rows = batches.map((batch) => {
    const own = batch.paths / (batch.paths + BORROWED_PATHS);
    const blended = batch.covariances(anchors).map((each, at) => own * each + (1 - own) * covariances[at]);
    return [all, solve(blended, batch, missesOf(batch)), ...moves];
  });
  // Noise alone gives the weights a variance of one over the paths for each anchor.
  const variance = Math.max(dot(missesOf(pooled), all.slice(1)) - count / pooled.paths, 0);
  return { rows, effectiveSample: 1 / (1 + variance) };
}

/** A forward takes the vega at the money as its scale. */
function slackOf(dates: readonly AnchorDate[], anchor: number): number {
  const { vegas } = dates[Math.floor(anchor / ANCHORS_A_DATE)];
  return SLACK * (vegas[anchor % ANCHORS_A_DATE] ?? vegas[(OPTIONS_A_DATE - 1) / 2]);
}
