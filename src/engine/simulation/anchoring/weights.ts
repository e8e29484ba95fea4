// The weights, as near to equal as can be, under which a cell's paths give the anchors their market prices. This is the
// linear form of weighted Monte Carlo (Avellaneda and others 2001): a weight is 1 plus a combination of the anchors.

import { remembered } from '../../../common/remembered.ts';
import { NumericalError } from '../../errors.ts';
import { choleskySolver, type Solver } from '../../math/cholesky.ts';
import { dot } from '../../math/statistics.ts';
import type { AnchorSample } from './anchor-sample.ts';
import { ANCHORS_A_DATE, type AnchorDate, anchorSpanOf, OPTIONS_A_DATE } from './anchors.ts';
import type { PlannedAnchors } from './layout.ts';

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

export interface AnchorSamples {
  pooled: AnchorSample;
  batches: readonly AnchorSample[];
}

/** By horizon. Each batch is also weighted by itself, so that the batches' scatter holds the weights' own noise. */
export function weightsOf(
  { dates, horizons, underlyings }: PlannedAnchors,
  market: AnchorPrices,
  samples: AnchorSamples,
): HorizonWeights[] {
  const { pooled, batches } = samples;
  const spans = horizons.map((horizon) => anchorSpanOf(horizon, underlyings));
  // Horizons that begin at one date share the factors of the longest.
  const solvers = new Map<number, { all: Solver; own: Solver[] }>();
  return spans.map(({ first, count }) => {
    const longest = Math.max(...spans.map((span) => (span.first === first ? span.count : 0)));
    const { all, own } = remembered(solvers, first, () => solversOf(dates, anchorsFrom(first, longest), samples));
    const anchors = anchorsFrom(first, count);
    const rowOf = (solve: Solver, sample: AnchorSample, changes: readonly number[]): number[] => {
      const coefficients = solve(changes);
      const means = anchors.map((anchor) => sample.mean(anchor));
      return [-dot(coefficients, means), ...coefficients];
    };
    const missesOf = (sample: AnchorSample): number[] =>
      anchors.map((anchor) => market.prices[anchor] - sample.mean(anchor));
    const overAll = rowOf(all, pooled, missesOf(pooled));
    const moves = market.spreadMoves.map((move) => rowOf(all, pooled, move.slice(first, first + count)));
    const rows = batches.map((batch, at) => [overAll, rowOf(own[at], batch, missesOf(batch)), ...moves]);
    // Noise alone gives the weights a variance of one over the paths for each anchor.
    const variance = Math.max(dot(missesOf(pooled), overAll.slice(1)) - count / pooled.paths, 0);
    // It judges the model, which is no worse for being asked to match more underlyings.
    return { rows, effectiveSample: 1 / (1 + variance / underlyings) };
  });
}

function anchorsFrom(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, at) => first + at);
}

function solversOf(
  dates: readonly AnchorDate[],
  anchors: readonly number[],
  { pooled, batches }: AnchorSamples,
): { all: Solver; own: Solver[] } {
  const covariances = pooled.covariances(anchors);
  const solverOf = (sample: AnchorSample): Solver => {
    const own = sample.paths / (sample.paths + BORROWED_PATHS);
    const matrix = sample.covariances(anchors);
    for (let at = 0; at < matrix.length; at++) matrix[at] = covariances[at] + own * (matrix[at] - covariances[at]);
    for (const [at, anchor] of anchors.entries()) {
      matrix[at * (anchors.length + 1)] += slackOf(dates, anchor) ** 2 + ROUNDING * pooled.covariance(anchor, anchor);
    }
    const solver = choleskySolver(matrix, anchors.length);
    if (!solver) throw new NumericalError('Its paths are too wild to be weighted to the market’s prices.');
    return solver;
  };
  return { all: solverOf(pooled), own: batches.map(solverOf) };
}

/** A forward takes the vega at the money as its scale. */
function slackOf(dates: readonly AnchorDate[], anchor: number): number {
  const { vegas } = dates[Math.floor(anchor / ANCHORS_A_DATE)];
  return SLACK * (vegas[anchor % ANCHORS_A_DATE] ?? vegas[(OPTIONS_A_DATE - 1) / 2]);
}
