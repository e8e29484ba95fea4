// An empty sample has no statistics: these return NaN for one, never a plausible number.

export function sum(values: readonly number[]): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function dot(row: readonly number[], values: readonly number[]): number {
  let total = 0;
  for (let at = 0; at < row.length; at++) total += row[at] * values[at];
  return total;
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** Of a sample: divides by n - 1. */
function covariance(xs: readonly number[], ys: readonly number[]): number {
  if (xs.length < 2) return Number.NaN;
  const meanX = mean(xs);
  const meanY = mean(ys);
  return sum(xs.map((x, index) => (x - meanX) * (ys[index] - meanY))) / (xs.length - 1);
}

export function standardDeviation(values: readonly number[]): number {
  return Math.sqrt(covariance(values, values));
}

export function correlation(xs: readonly number[], ys: readonly number[]): number {
  return covariance(xs, ys) / (standardDeviation(xs) * standardDeviation(ys));
}

/** Linear between order statistics, as spreadsheets' PERCENTILE.INC. */
export function quantile(values: readonly number[], probability: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const position = probability * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

export interface Estimate {
  value: number;
  standardError: number;
}
