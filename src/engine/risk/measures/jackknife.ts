// Cells and trades share their normals, so their errors are not independent. Every figure is therefore worked out
// again with each batch of paths left out (Quenouille 1956, Tukey 1958), and its error read off those replicates.
import type { Estimate } from '../../math/statistics.ts';
import { BATCH_COUNT } from '../../simulation/request.ts';

/** A figure from all the paths, then without each batch in turn. Replicates add and scale as the figure does. */
export type Replicates = number[];

export const REPLICATE_COUNT = BATCH_COUNT + 1;

const BLANK = new Array<number>(REPLICATE_COUNT).fill(Number.NaN);

/** `noise` is each batch's price less the batches' mean, from `first` on. */
export function replicatesOf(value: number, noise: ArrayLike<number>, first = 0): Replicates {
  const replicates = BLANK.slice();
  replicates[0] = value;
  for (let batch = 0; batch < BATCH_COUNT; batch++) {
    replicates[batch + 1] = value - noise[first + batch] / (BATCH_COUNT - 1);
  }
  return replicates;
}

function meanShift(replicates: Replicates): number {
  let total = 0;
  for (let at = 1; at < replicates.length; at++) total += replicates[at] - replicates[0];
  return total / (replicates.length - 1);
}

export function estimateOf(replicates: Replicates): Estimate {
  const value = replicates[0];
  const centre = meanShift(replicates);
  let squares = 0;
  for (let at = 1; at < replicates.length; at++) {
    const deviation = replicates[at] - value - centre;
    squares += deviation * deviation;
  }
  return { value, standardError: Math.sqrt((squares * (BATCH_COUNT - 1)) / BATCH_COUNT) };
}

/** Noise adds to any variance. For a quadratic form the jackknife's estimate of that bias is exact in the mean. */
export function deviationNetOfNoise(variances: Replicates): Replicates {
  const variance = variances[0];
  const bias = (BATCH_COUNT - 1) * meanShift(variances);
  const net = Math.sqrt(Math.max(variance - bias, 0));
  return variances.map((each) => net + (Math.sqrt(each) - Math.sqrt(variance)));
}

/** Unlike `map`, it keeps the numbers unboxed, which is most of the cost of a large book's figures. */
export function scaled(values: readonly number[], factor: number): number[] {
  const result = values.slice();
  for (let index = 0; index < result.length; index++) result[index] *= factor;
  return result;
}

export function addScaled(total: number[], values: readonly number[], factor: number): void {
  for (let index = 0; index < total.length; index++) total[index] += factor * values[index];
}
