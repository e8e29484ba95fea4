// The weights, as near to equal as can be, under which a cell's paths give the anchors their market prices. This is the
// linear form of weighted Monte Carlo (Avellaneda and others 2001): a weight is 1 plus a combination of the anchors.
// The combination is solved for on the regressed paths and applied to the rest. What all of them together still miss is
// then made up by the regressed paths' weights.

import { remembered } from '../../../common/remembered.ts';
import { NumericalError } from '../../errors.ts';
import { choleskySolver, type Solver } from '../../math/cholesky.ts';
import { dot, sum } from '../../math/statistics.ts';
import { totalOf } from '../batch/moments.ts';
import { AnchorSample } from './anchor-sample.ts';
import { ANCHORS_A_DATE, type AnchorDate, anchorSpanOf, OPTIONS_A_DATE } from './anchors.ts';
import type { PlannedAnchors, Weighting } from './layout.ts';

/**
 * In vol. To leave an anchor missed by this much costs as much as weights with a variance of 1. It keeps the weights
 * finite where anchors nearly repeat each other, or where no path reaches a strike.
 */
const SLACK = 0.001;
/** Of an anchor's variance: single precision resolves no less. */
const ROUNDING = 2e-6;

/**
 * What a batch's own paths still miss is made up by the regressed paths of this many batches, its team. Its own are so
 * few that their noise would overstate the error by a quarter.
 */
export const TEAM = 4;
/**
 * A cell's rows of weights, for each horizon: that of all the paths, one for each batch of the team, and one for each
 * spread move. Each is the weight less 1.
 */
export const WEIGHT_ROWS = { all: 0, firstOfTeam: 1, firstMove: 1 + TEAM };

export function teamOf(batch: number): number[] {
  return Array.from({ length: TEAM }, (_, at) => batch - (batch % TEAM) + at);
}

/** The market's prices of all the anchors, and then their changes under each spread move. */
export interface AnchorPrices {
  prices: number[];
  spreadMoves: number[][];
}

/** Over the paths of a batch that are not regressed. */
export interface RestSums {
  paths: number;
  anchors: Float64Array;
  /** By horizon: the sums of its anchors under its first weights. */
  weightedAnchors: Float64Array[];
}

/** Of all the paths of one batch, or of all the batches. */
interface Sample {
  regressed: AnchorSample;
  rest: RestSums;
  /** Of the anchors. */
  means: Float64Array;
}

export interface Samples {
  pooled: Sample;
  batches: Sample[];
}

interface Horizon {
  first: number;
  solve: Solver;
  /** A constant and coefficients, from the regressed paths alone. */
  firstRow: Float32Array;
  /** Of the anchors' misses, the part that the slack lets stand. */
  allowed: number[];
}

/** One round's weights in one scenario. */
export class Weigher {
  private readonly market: AnchorPrices;
  private readonly underlyings: number;
  private readonly batches: readonly AnchorSample[];
  private readonly pooled: AnchorSample;
  private readonly horizons: Horizon[];

  constructor(
    { dates, horizons, underlyings }: PlannedAnchors,
    market: AnchorPrices,
    batches: readonly AnchorSample[],
  ) {
    const pooled = AnchorSample.pooled(batches);
    const spans = horizons.map((horizon) => anchorSpanOf(horizon, underlyings));
    // Horizons that begin at one date share the factors of the longest.
    const solvers = new Map<number, Solver>();
    this.market = market;
    this.underlyings = underlyings;
    this.batches = batches;
    this.pooled = pooled;
    this.horizons = spans.map(({ first, count }) => {
      const longest = Math.max(...spans.map((span) => (span.first === first ? span.count : 0)));
      const solve = remembered(solvers, first, () => solverOf(dates, anchorsFrom(first, longest), pooled));
      const misses = anchorsFrom(first, count).map((anchor) => market.prices[anchor] - pooled.mean(anchor));
      const coefficients = solve(misses);
      const moved = pooled.covariancesWith(first, Float32Array.from(coefficients));
      const allowed = misses.map((miss, at) => miss - moved[at]);
      return { first, solve, firstRow: rowOf(pooled, first, coefficients), allowed };
    });
  }

  /** For the paths that are not regressed. */
  firstWeighting(): Weighting {
    return this.horizons.map(({ firstRow }) => [firstRow]);
  }

  /** `rests` is by batch, and empty where every path is regressed. */
  samplesWith(rests: readonly RestSums[]): Samples {
    const { count } = this.pooled;
    const weightedAnchors = this.horizons.map(({ allowed }) => new Float64Array(allowed.length));
    const none = { paths: 0, anchors: new Float64Array(count), weightedAnchors };
    const own = this.batches.map((_, batch) => rests[batch] ?? none);
    const all = {
      paths: sum(own.map(({ paths }) => paths)),
      anchors: totalOf(own.map(({ anchors }) => anchors)),
      weightedAnchors: weightedAnchors.map((_, at) => totalOf(own.map((rest) => rest.weightedAnchors[at]))),
    };
    return { pooled: sampleOf(this.pooled, all), batches: this.batches.map((each, at) => sampleOf(each, own[at])) };
  }

  /**
   * By batch, for the regressed paths. Each batch is also weighted by itself, so that the batches' scatter holds the
   * weights' own noise. The first order is enough for that, and needs no factors but those of all the paths.
   */
  lastWeightings({ pooled, batches }: Samples): Weighting[] {
    const scale = pathsIn(pooled) / pooled.regressed.paths;
    const byHorizon = this.horizons.map(({ first, solve, allowed, firstRow }, position) => {
      const [, ...coefficients] = firstRow;
      const corrected = (sample: Sample, change: readonly number[], factor: number): Float32Array => {
        const total = change.map((each, at) => coefficients[at] + factor * each);
        return rowOf(sample.regressed, first, total, -this.restWeightOf(position, sample) / sample.regressed.paths);
      };
      const all = corrected(pooled, this.correctionOf(position, pooled), scale);
      const moves = this.market.spreadMoves.map((move) =>
        rowOf(pooled.regressed, first, solve(allowed.map((_, at) => scale * move[first + at]))),
      );
      const changes = batches.map((batch) => this.correctionOf(position, batch));
      return batches.map((sample, batch) => {
        const teamPaths = sum(teamOf(batch).map((mate) => batches[mate].regressed.paths));
        const team = teamOf(batch).map((mate) => {
          const factor = pathsIn(batches[mate]) / teamPaths;
          if (mate === batch) return corrected(sample, changes[mate], factor);
          return rowOf(
            sample.regressed,
            first,
            changes[mate].map((each) => factor * each),
          );
        });
        return [all, ...team, ...moves];
      });
    });
    return batches.map((_, batch) => byHorizon.map((rows) => rows[batch]));
  }

  /** By horizon: the share of the paths that equal weights would need for the same precision. */
  effectiveSamples({ pooled }: Samples): number[] {
    return this.horizons.map(({ first, solve, allowed }) => {
      const misses = allowed.map((_, at) => this.market.prices[first + at] - pooled.means[first + at]);
      // Noise alone gives the weights a variance of about one over the paths for each anchor.
      const noise = misses.length / pathsIn(pooled);
      // It judges the model, which is no worse for being asked to match more underlyings.
      return 1 / (1 + Math.max(dot(misses, solve(misses)) - noise, 0) / this.underlyings);
    });
  }

  /** The sum of the first weights over the paths that are not regressed. The regressed paths must cancel it. */
  private restWeightOf(position: number, { rest }: Sample): number {
    const { first, firstRow } = this.horizons[position];
    return firstRow.reduce(
      (total, each, at) => total + each * (at === 0 ? rest.paths : rest.anchors[first + at - 1]),
      0,
    );
  }

  /** The change in the coefficients that takes out what a sample still misses under the first weights. */
  private correctionOf(position: number, sample: Sample): number[] {
    const { first, solve, firstRow, allowed } = this.horizons[position];
    const { regressed, rest, means } = sample;
    const restWeight = this.restWeightOf(position, sample);
    const covariances = regressed.covariancesWith(first, firstRow.subarray(1));
    const stillMissed = allowed.map((slack, at) => {
      const fromRest = rest.weightedAnchors[position][at] - restWeight * regressed.mean(first + at);
      const moved = (regressed.paths * covariances[at] + fromRest) / pathsIn(sample);
      return this.market.prices[first + at] - means[first + at] - moved - slack;
    });
    return solve(stillMissed);
  }
}

function pathsIn({ regressed, rest }: Sample): number {
  return regressed.paths + rest.paths;
}

function sampleOf(regressed: AnchorSample, rest: RestSums): Sample {
  const paths = regressed.paths + rest.paths;
  const means = rest.anchors.map((total, anchor) => (total + regressed.paths * regressed.mean(anchor)) / paths);
  return { regressed, rest, means };
}

/** Its constant gives it this mean over the sample. */
function rowOf(sample: AnchorSample, first: number, coefficients: readonly number[], mean = 0): Float32Array {
  const row = new Float32Array(1 + coefficients.length);
  row.set(coefficients, 1);
  row[0] = coefficients.reduce((total, each, at) => total - each * sample.mean(first + at), mean);
  return row;
}

function anchorsFrom(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, at) => first + at);
}

function solverOf(dates: readonly AnchorDate[], anchors: readonly number[], sample: AnchorSample): Solver {
  const matrix = sample.covariances(anchors);
  for (const [at, anchor] of anchors.entries()) {
    matrix[at * (anchors.length + 1)] += slackOf(dates, anchor) ** 2 + ROUNDING * sample.covariance(anchor, anchor);
  }
  const solver = choleskySolver(matrix, anchors.length);
  if (!solver) throw new NumericalError('Its paths are too wild to be weighted to the market’s prices.');
  return solver;
}

/** A forward takes the vega at the money as its scale. */
function slackOf(dates: readonly AnchorDate[], anchor: number): number {
  const { vegas } = dates[Math.floor(anchor / ANCHORS_A_DATE)];
  return SLACK * (vegas[anchor % ANCHORS_A_DATE] ?? vegas[(OPTIONS_A_DATE - 1) / 2]);
}
