// The correlations that a basket or a quanto is priced with, and the lower and higher ones that its range allows for.

import { formatFixed } from '../../../common/format.ts';
import type { CorrelationKind } from '../../calibration/cell.ts';
import { inversePair } from '../../market/currencies.ts';
import type { PairCorrelation } from '../../market/joint-market.ts';
import { largestDifference, type Matrix, mapMatrix, nearestCorrelation } from '../../math/correlation-matrix.ts';
import { mean } from '../../math/statistics.ts';
import { Unpriceable } from '../../products/resolution.ts';
import type { Policy } from '../policy/policy.ts';
import type { RunInputs } from '../run.ts';
import { sameName } from '../verdict/trade-facts.ts';

export const CORRELATION_LEVELS = ['low', 'given', 'high'] as const;
export type CorrelationLevel = (typeof CORRELATION_LEVELS)[number];

export interface Correlations {
  underlyings: Record<CorrelationLevel, Matrix>;
  /** By underlying: with the price of its currency in that of the payment. Null where the two are the same. */
  currency: Record<CorrelationLevel, (number | null)[]>;
  /** What they were taken from. */
  pairs: PairCorrelation[];
  /** The most that a given entry was moved by to make the matrix valid. */
  repair: number;
}

/** `pairs` is by underlying: its currency and that of the payment, or null. Throws `Unpriceable`. */
export function correlationsOf(
  { jointMarket, policy: { baskets } }: RunInputs,
  names: readonly string[],
  currencyPairs: readonly (string | null)[],
): Correlations {
  const pairs = new Set<PairCorrelation>();
  const missing = new Set<string>();
  const rangeOf = (name: string, other: string, inverse?: string): Record<CorrelationLevel, number> => {
    const direct = findPair(jointMarket.correlations, name, other);
    const pair = direct ?? (inverse ? findPair(jointMarket.correlations, name, inverse) : undefined);
    if (!pair) {
      missing.add(`${name} with ${other}`);
      return { low: 0, given: 0, high: 0 };
    }
    pairs.add(pair);
    const { low, given, high } = widened(pair, baskets);
    return direct ? { low, given, high } : { low: -high, given: -given, high: -low };
  };
  const below = names.map((name, row) => names.slice(0, row).map((other) => rangeOf(other, name)));
  const withCurrency = currencyPairs.map((pair, at) => pair && rangeOf(names[at], pair, inversePair(pair)));
  if (missing.size > 0) {
    throw new Unpriceable(
      'missing-market',
      `There is no correlation of ${[...missing].join(', nor of ')}. Import a file with the columns first, second and ` +
        'correlation, or the daily closes of both, to estimate it from.',
    );
  }
  const blank = names.map(() => names.map(() => 1));
  const matrixOf = (level: CorrelationLevel): Matrix =>
    mapMatrix(blank, (one, i, j) => (i === j ? one : below[Math.max(i, j)][Math.min(i, j)][level]));
  const underlyings = byLevel((level) => nearestCorrelation(matrixOf(level)));
  const repair = largestDifference(matrixOf('given'), underlyings.given);
  if (repair > baskets.largestRepair) {
    throw new Unpriceable(
      'missing-market',
      `The correlations of ${names.join(', ')} cannot all hold at once: the nearest that can would move one by ` +
        `${formatFixed(repair, 2)}, and the policy allows ${formatFixed(baskets.largestRepair, 2)}. Correct them.`,
    );
  }
  const currency = byLevel((level) => withCurrency.map((range) => (range ? range[level] : null)));
  return { underlyings, currency, pairs: [...pairs], repair };
}

function findPair(pairs: readonly PairCorrelation[], one: string, other: string): PairCorrelation | undefined {
  const joins = (first: string, second: string): boolean => sameName(first, one) && sameName(second, other);
  return pairs.find(({ first, second }) => joins(first, second) || joins(second, first));
}

function widened(
  { correlation, low, high }: PairCorrelation,
  { correlationShift }: Policy['baskets'],
): Record<CorrelationLevel, number> {
  return {
    low: low ?? Math.max(correlation - correlationShift, -1),
    given: correlation,
    high: high ?? Math.min(correlation + correlationShift, 1),
  };
}

function byLevel<Value>(at: (level: CorrelationLevel) => Value): Record<CorrelationLevel, Value> {
  return { low: at('low'), given: at('given'), high: at('high') };
}

/** The mean over the pairs. Null where there is none of that kind. */
export function meanCorrelations(own: Correlations, kind: CorrelationKind): Record<CorrelationLevel, number> | null {
  const entriesOf = (level: CorrelationLevel): number[] =>
    kind === 'currency'
      ? own.currency[level].filter((each) => each !== null)
      : own.underlyings[level].flatMap((row, at) => row.slice(0, at));
  return entriesOf('given').length > 0 ? byLevel((level) => mean(entriesOf(level))) : null;
}
