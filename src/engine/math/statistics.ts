// An empty sample has no statistics: these return NaN for one, never a plausible number.

export function sum(values: readonly number[]): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at];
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
  let products = 0;
  for (let at = 0; at < xs.length; at++) products += (xs[at] - meanX) * (ys[at] - meanY);
  return products / (xs.length - 1);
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

/**
 * The places of a few values, from the lowest up. It sorts `order` in place, by insertion, so the order of similar
 * values takes next to no time to mend.
 */
export function risingOrder(values: readonly number[], order = [...values.keys()]): number[] {
  for (let next = 1; next < order.length; next++) {
    const place = order[next];
    let at = next;
    for (; at > 0 && (values[order[at - 1]] - values[place] || order[at - 1] - place) > 0; at--)
      order[at] = order[at - 1];
    order[at] = place;
  }
  return order;
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

export interface Estimate {
  value: number;
  standardError: number;
}
