// Regulation (EU) 2016/101, Article 11 and its Annex.
import { sum } from '../../math/statistics.ts';
import type { Reserve } from '../assessment.ts';
import type { Policy } from '../policy/policy.ts';
import { estimateOf, type Replicates } from './jackknife.ts';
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
  const rising = [...values.keys()].sort((a, b) => values[a] - values[b]);
  let reached = 0;
  for (const cell of rising) {
    reached += weights[cell];
    if (reached >= probability - WEIGHT_ROUNDING) return values[cell];
  }
  return values[rising[rising.length - 1]];
}

export interface ReserveReplicates extends Omit<Reserve, 'prudentValue'> {
  prudentValue: Replicates;
}

/**
 * `values` is the signed position by replicate, then by admitted cell. Its low tail is the low prices of a long
 * position and the high prices of a short one.
 */
export function reserveFor(
  values: readonly number[][],
  weights: readonly number[],
  fairValue: number,
  { confidence, aggregationFactor }: Policy['prudence'],
): ReserveReplicates {
  const prudentValue = values.map((each) => weightedQuantile(each, weights, 1 - confidence));
  const [prudent] = prudentValue;
  const expectedValue = prudent + sum(values[0].map((value, cell) => weights[cell] * (value - prudent)));
  return {
    fairValue,
    expectedValue,
    prudentValue,
    method1: Math.max(0, (1 - aggregationFactor) * (fairValue - prudent)),
    method2: Math.max(0, fairValue - prudent - aggregationFactor * (expectedValue - prudent)),
  };
}

export function reserveOf(replicates: ReserveReplicates): Reserve {
  return { ...replicates, prudentValue: estimateOf(replicates.prudentValue) };
}
