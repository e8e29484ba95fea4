import { standardDeviation } from '../../math/statistics.ts';

/**
 * The standard error of a figure, from its value in each independent batch of paths. The scatter of so few is itself
 * uncertain, so this is the deviation of Student's law, and two of it cover the truth as often as they should.
 */
export function batchError(batchValues: readonly number[]): number {
  const { length } = batchValues;
  return standardDeviation(batchValues) * Math.sqrt((length - 1) / (length - 3) / length);
}
