// How far a cell's unweighted paths misprice the market's vanillas.
import { choleskySolver, type Solver } from '../../math/cholesky.ts';
import type { Estimate } from '../../math/statistics.ts';
import { batchError } from '../estimate/batch-error.ts';
import { ANCHORS_A_DATE, type AnchorDate, OPTIONS_A_DATE } from './anchors.ts';
import type { Samples } from './weights.ts';

/** A month, less a weekend. */
const SHORTEST_YEARS = 0.07;
/** Two, and enough more to take in the strike just beyond. */
const MOST_DEVIATIONS = 2.3;
const STANDARD_ERRORS = 2.5;
/** Keeps forwards that repeat each other solvable. */
const RIDGE = 1e-5;

/** In vol, without a sign. */
export interface SurfaceMiss extends Estimate {
  years: number;
  /** The part of `value` that noise does not explain. */
  beyondNoise: number;
}

/** By date: the worst up to that date, from a month on and near the money. Null before a month. */
export function surfaceMissesOf(
  dates: readonly AnchorDate[],
  marketPrices: readonly number[],
  samples: Samples,
): (SurfaceMiss | null)[] {
  const forwards = [...marketPrices.keys()].filter((anchor) => anchor % ANCHORS_A_DATE >= OPTIONS_A_DATE);
  const matrix = samples.pooled.regressed
    .covariances(forwards)
    .map((each, at) => (at % (forwards.length + 1) ? each : each * (1 + RIDGE) + RIDGE ** 2));
  const solve = choleskySolver(matrix, forwards.length) ?? ((covariances) => covariances.map(() => 0));
  let worst: SurfaceMiss | null = null;
  return dates.map(({ years, deviation, strikes, vegas }, date) => {
    const first = date * ANCHORS_A_DATE;
    const earlier = forwards.filter((forward) => forward < first + ANCHORS_A_DATE);
    for (let at = 0; years >= SHORTEST_YEARS && at < OPTIONS_A_DATE; at++) {
      if (Math.abs(Math.log(strikes[at])) > MOST_DEVIATIONS * deviation) continue;
      const hedged = hedgedMean(samples, first + at, earlier, solve);
      const value = Math.abs(hedged.value - marketPrices[first + at]) / vegas[at];
      const standardError = hedged.standardError / vegas[at];
      const beyondNoise = value - STANDARD_ERRORS * standardError;
      if (!worst || beyondNoise > worst.beyondNoise) worst = { years, value, standardError, beyondNoise };
    }
    return worst && { ...worst, beyondNoise: Math.max(worst.beyondNoise, 0) };
  });
}

/** Forwards are worth nothing in any model, so they serve as control variates. */
function hedgedMean(
  { pooled, batches }: Samples,
  option: number,
  forwards: readonly number[],
  solve: Solver,
): Estimate {
  const hedge = solve(forwards.map((forward) => pooled.regressed.covariance(option, forward)));
  const meanIn = ({ means }: Samples['pooled']): number =>
    forwards.reduce((mean, forward, at) => mean - hedge[at] * means[forward], means[option]);
  return { value: meanIn(pooled), standardError: batchError(batches.map(meanIn)) };
}
