// Cells and trades share their normals, so their errors are not independent. Every figure is therefore worked out
// again with each batch of paths left out (Quenouille 1956, Tukey 1958), and its error read off those replicates.
import { type Estimate, mean, sum } from '../../math/statistics.ts';
import { BATCH_COUNT } from '../../simulation/request.ts';

/** A figure from all the paths, then without each batch in turn. Replicates add and scale as the figure does. */
export type Replicates = number[];

export const REPLICATE_COUNT = BATCH_COUNT + 1;

/** `noise` is each batch's price less the batches' mean. */
export function replicatesOf(value: number, noise: ArrayLike<number>): Replicates {
  const replicates = [value];
  for (let batch = 0; batch < BATCH_COUNT; batch++) replicates.push(value - noise[batch] / (BATCH_COUNT - 1));
  return replicates;
}

export function estimateOf([value, ...others]: Replicates): Estimate {
  const shifts = others.map((other) => other - value);
  const centre = mean(shifts);
  const squares = sum(shifts.map((shift) => (shift - centre) ** 2));
  return { value, standardError: Math.sqrt((squares * (BATCH_COUNT - 1)) / BATCH_COUNT) };
}

/** Noise adds to any variance. For a quadratic form the jackknife's estimate of that bias is exact in the mean. */
export function deviationNetOfNoise(variances: Replicates): Replicates {
  const [variance, ...others] = variances;
  const bias = (BATCH_COUNT - 1) * mean(others.map((other) => other - variance));
  const net = Math.sqrt(Math.max(variance - bias, 0));
  return variances.map((each) => net + (Math.sqrt(each) - Math.sqrt(variance)));
}

export function weightedSum<Item>(
  items: readonly Item[],
  replicatesOfItem: (item: Item) => Replicates,
  weightOf: (item: Item) => number,
): Replicates {
  const total = new Array<number>(REPLICATE_COUNT).fill(0);
  for (const item of items) addScaled(total, replicatesOfItem(item), weightOf(item));
  return total;
}

export function addScaled(total: number[], values: readonly number[], factor: number): void {
  for (let index = 0; index < total.length; index++) total[index] += factor * values[index];
}
