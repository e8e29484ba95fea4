import { standardDeviation } from '../../math/statistics.ts';

/** The standard error of a figure, from its value in each independent batch of paths. */
export function batchError(batchValues: readonly number[]): number {
  return standardDeviation(batchValues) / Math.sqrt(batchValues.length);
}
