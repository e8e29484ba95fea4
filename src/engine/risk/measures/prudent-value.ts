// Regulation (EU) 2016/101, Articles 9 and 11 and its Annex.

import { remembered } from '../../../common/remembered.ts';
import { normalQuantile } from '../../math/normal.ts';
import { risingOrder, sum } from '../../math/statistics.ts';
import type { Reserve, ReserveAmounts, ReserveSteps } from '../assessment.ts';
import type { Policy } from '../policy/policy.ts';
import { estimateOf, type Replicates, scaled } from './jackknife.ts';
import type { CellTree } from './measures.ts';

const WEIGHT_ROUNDING = 1e-12;

/** By cell. Models weigh the same, so that adding functionals to one does not outvote another. */
export function cellWeights(tree: CellTree): number[] {
  const weights: number[] = [];
  for (const functionals of tree) {
    for (const positions of functionals) {
      for (const position of positions) weights[position] = 1 / (tree.length * functionals.length * positions.length);
    }
  }
  return weights;
}

/**
 * The lowest value whose weight, with that of all below it, reaches `probability`. It is always one cell's value, and
 * repeating a cell changes nothing; neither would hold with interpolation.
 */
export function weightedQuantile(values: readonly number[], weights: readonly number[], probability: number): number {
  const rising = risingOrder(values);
  let reached = 0;
  for (const cell of rising) {
    reached += weights[cell];
    if (reached >= probability - WEIGHT_ROUNDING) return values[cell];
  }
  return values[rising[rising.length - 1]];
}

/** The mean of the middle half by weight. Unlike a median, it moves a little when a weight moves a little. */
export function middleHalfMean(values: readonly number[], weights: readonly number[], near?: number[]): number {
  const rising = risingOrder(values, near);
  const lowest = values[rising[0]];
  let reached = 0;
  let excess = 0;
  for (let at = 0; at < rising.length; at++) {
    const cell = rising[at];
    const overlap = Math.min(reached + weights[cell], 0.75) - Math.max(reached, 0.25);
    excess += Math.max(overlap, 0) * (values[cell] - lowest);
    reached += weights[cell];
  }
  return lowest + 2 * excess;
}

const deviationsByConfidence = new Map<number, number>();

/**
 * The low quantile of a normal law with the values' mean and deviation, but never below the lowest. Among so few models
 * the plain quantile is little but the worst fit, which wanders from day to day; this rests on all of them.
 */
export function steadyPrudentValue(values: readonly number[], weights: readonly number[], confidence: number): number {
  let lowest = Number.POSITIVE_INFINITY;
  let excess = 0;
  let variance = 0;
  for (let cell = 0; cell < values.length; cell++) lowest = Math.min(lowest, values[cell]);
  for (let cell = 0; cell < values.length; cell++) excess += weights[cell] * (values[cell] - lowest);
  for (let cell = 0; cell < values.length; cell++) {
    const deviation = values[cell] - lowest - excess;
    variance += weights[cell] * (deviation * deviation);
  }
  const deviations = remembered(deviationsByConfidence, confidence, () => normalQuantile(confidence));
  return lowest + Math.max(excess - deviations * Math.sqrt(variance), 0);
}

/** What the quotes leave open, as signed changes in a price or a position. Those of several positions add. */
export interface PriceUncertainty {
  /** Each can go either way. */
  spreadMoves: number[];
  extrapolations: number[];
}

/** How far a range reaches beyond the models' own: `spread` to either side, and the extrapolations `down` and `up`. */
export function widthsOf(uncertainty: PriceUncertainty | null): Record<'spread' | 'down' | 'up', number> {
  const { spreadMoves = [], extrapolations = [] } = uncertainty ?? {};
  return {
    spread: Math.max(0, ...spreadMoves.map(Math.abs)),
    down: -Math.min(0, ...extrapolations),
    up: Math.max(0, ...extrapolations),
  };
}

/** `moves` has each kind's change under its low and then its high correlations. The kinds can go wrong together. */
export function correlationWidthsOf(moves: readonly number[] = []): Record<'down' | 'up', number> {
  const widths = { down: 0, up: 0 };
  for (let at = 0; at < moves.length; at += 2) {
    widths.down -= Math.min(0, moves[at], moves[at + 1]);
    widths.up += Math.max(0, moves[at], moves[at + 1]);
  }
  return widths;
}

export function scaledUncertainty({ spreadMoves, extrapolations }: PriceUncertainty, factor: number): PriceUncertainty {
  return { spreadMoves: scaled(spreadMoves, factor), extrapolations: scaled(extrapolations, factor) };
}

export interface ReserveReplicates extends Omit<Reserve, 'prudentValue'> {
  prudentValue: Replicates;
}

export interface ValuedPosition {
  /** Signed, by replicate and then by cell. Its low tail is the low prices of a long and the high prices of a short. */
  values: readonly number[][];
  weights: readonly number[];
  fairValue: number;
  /** What no move of the quotes takes it below. */
  least: number;
  /** Signed, as `correlationWidthsOf` takes them. */
  correlationMoves?: number[];
}

/**
 * `modelled` is the part of `whole` that has model risk; the rest of the adjustment is price uncertainty and correlation.
 * `uncertainty` is null on the fitted basis.
 */
export function reserveFor(
  whole: ValuedPosition,
  modelled: ValuedPosition | null,
  uncertainty: PriceUncertainty | null,
  prudence: Policy['prudence'],
): { reserve: ReserveReplicates; steps: ReserveSteps } {
  const { confidence } = prudence;
  const prudentValuesOf = ({ values, weights }: ValuedPosition): Replicates =>
    values.map((each) =>
      uncertainty ? steadyPrudentValue(each, weights, confidence) : weightedQuantile(each, weights, 1 - confidence),
    );
  const ofModels = prudentValuesOf(whole);
  const { spread, down } = widthsOf(uncertainty);
  // Any price between two ends is taken to be as likely as another.
  const lowered = (values: Replicates, width: number): Replicates =>
    width > 0 ? values.map((value) => Math.max(value - (2 * confidence - 1) * width, whole.least)) : values;
  const onQuotes = lowered(ofModels, spread + down);
  const prudentValue = lowered(onQuotes, correlationWidthsOf(whole.correlationMoves).down);
  const levels = levelsOf(whole, prudentValue[0]);
  const steps = {
    modelled: modelled && levelsOf(modelled, (modelled === whole ? ofModels : prudentValuesOf(modelled))[0]),
    prudentOnQuotes: onQuotes[0],
  };
  return { reserve: { ...levels, prudentValue, ...reserveLinesOf(levels, steps, prudence) }, steps };
}

type Levels = NonNullable<ReserveSteps['modelled']>;

function levelsOf({ values, weights, fairValue }: ValuedPosition, prudentValue: number): Levels {
  const expectedValue = prudentValue + sum(values[0].map((value, cell) => weights[cell] * (value - prudentValue)));
  return { fairValue, expectedValue, prudentValue };
}

/** The marks enter only here, as the fair values. */
export function reserveLinesOf(
  whole: Levels,
  { modelled, prudentOnQuotes }: ReserveSteps,
  prudence: Policy['prudence'],
): ReserveAmounts {
  const total = adjustmentsOf(whole, prudence);
  const withQuotes = adjustmentsOf({ ...whole, prudentValue: prudentOnQuotes }, prudence);
  const modelRisk = modelled ? adjustmentsOf(modelled, prudence) : { method1: 0, method2: 0 };
  return { ...modelRisk, priceUncertainty: excessOf(withQuotes, modelRisk), correlation: excessOf(total, withQuotes) };
}

type ByMethod = Reserve['priceUncertainty'];

function excessOf(larger: ByMethod, smaller: ByMethod): ByMethod {
  return {
    method1: Math.max(larger.method1 - smaller.method1, 0),
    method2: Math.max(larger.method2 - smaller.method2, 0),
  };
}

function adjustmentsOf(
  { fairValue, expectedValue, prudentValue }: Levels,
  { aggregationFactor }: Policy['prudence'],
): ByMethod {
  return {
    method1: Math.max(0, (1 - aggregationFactor) * (fairValue - prudentValue)),
    method2: Math.max(0, fairValue - prudentValue - aggregationFactor * (expectedValue - prudentValue)),
  };
}

export function reserveOf(replicates: ReserveReplicates): Reserve {
  return { ...replicates, prudentValue: estimateOf(replicates.prudentValue) };
}
