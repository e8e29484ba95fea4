// A trade's range of prices, on either basis, from the cells that count for it.
import { type Estimate, risingOrder } from '../../math/statistics.ts';
import { BATCH_COUNT } from '../../simulation/request.ts';
import { REPLICATE_COUNT, type Replicates, replicatesOf } from '../measures/jackknife.ts';
import { middleHalfMean, type PriceUncertainty, widthsOf } from '../measures/prudent-value.ts';
import type { NoisyColumn } from '../pricing/plan.ts';
import type { Standing } from './standing.ts';

export interface RangeLimit extends Estimate {
  /** The cell of the grid that sets it. Null where no model does. */
  cell: number | null;
}

export interface PriceRange {
  standing: Standing;
  /** By replicate, then by counted cell. A cell that counts in part is drawn toward the independent price. */
  prices: number[][];
  independent: Replicates;
  low: RangeLimit;
  high: RangeLimit;
  /** Null on the fitted basis. */
  uncertainty: PriceUncertainty | null;
  /** By replicate: the change in price under each kind's low and then its high correlations. */
  correlationMoves?: number[][];
  /** Set where the payoff can be negative, whatever the models' prices. */
  canCostHolder?: boolean;
}

/** NaN where the cell has no price. */
export function priceIn(column: NoisyColumn | null, slot: number): Replicates {
  if (!column) return new Array<number>(REPLICATE_COUNT).fill(Number.NaN);
  return replicatesOf(column.values[slot] ?? Number.NaN, column.noise, slot * BATCH_COUNT);
}

function byReplicate(columns: readonly (NoisyColumn | null)[], slot: number): number[][] {
  const blank = new Array<number>(columns.length).fill(Number.NaN);
  const rows: number[][] = [];
  for (let replicate = 0; replicate < REPLICATE_COUNT; replicate++) rows.push(blank.slice());
  for (let at = 0; at < columns.length; at++) {
    const own = priceIn(columns[at], slot);
    for (let replicate = 0; replicate < REPLICATE_COUNT; replicate++) rows[replicate][at] = own[replicate];
  }
  return rows;
}

function limitsOf(
  standing: Standing,
  values: readonly number[],
  errorAt: (at: number) => number,
): Pick<PriceRange, 'low' | 'high'> {
  const limits = values.map((value, at) => ({ value, standardError: errorAt(at), cell: standing.counted[at].index }));
  return {
    low: limits.reduce((one, other) => (other.value < one.value ? other : one)),
    high: limits.reduce((one, other) => (other.value > one.value ? other : one)),
  };
}

/** Replicates rank the cells almost alike, so each starts from the last one's order. */
function medianOf(prices: readonly number[], near: number[]): number {
  const order = risingOrder(prices, near);
  const below = prices[order[(order.length - 1) >> 1]];
  return below + (prices[order[order.length >> 1]] - below) / 2;
}

/** From the lowest to the highest price as fitted. */
export function fittedRange(standing: Standing, slot: number): PriceRange {
  const { counted, reference } = standing;
  const columns = counted.map(({ prices }) => prices);
  const prices = byReplicate(columns, slot);
  const order = [...counted.keys()];
  const independent = prices.map((each) => (reference === null ? medianOf(each, order) : each[reference]));
  const limits = limitsOf(standing, prices[0], (at) => columns[at].standardErrors[slot] ?? 0);
  return { standing, prices, independent, ...limits, uncertainty: null };
}

/** What the models leave open once each reprices the market. */
export function anchoredRange(standing: Standing, slot: number): PriceRange {
  const { counted, weights, reference } = standing;
  const columns = counted.map(({ prices }) => prices.anchored);
  const prices = byReplicate(columns, slot);
  const order = [...counted.keys()];
  const independent = prices.map((each) =>
    reference === null ? middleHalfMean(each, weights, order) : each[reference],
  );
  for (const [at, { share }] of counted.entries()) {
    if (share === 1) continue;
    for (const [replicate, middle] of independent.entries()) {
      prices[replicate][at] = middle + share * (prices[replicate][at] - middle);
    }
  }
  const limits = limitsOf(standing, prices[0], (at) => columns[at]?.standardErrors[slot] ?? 0);
  return { standing, prices, independent, ...limits, uncertainty: { spreadMoves: [], extrapolations: [] } };
}

export function widened(range: PriceRange, uncertainty: PriceUncertainty): PriceRange {
  const { spread, down, up } = widthsOf(uncertainty);
  const { low, high } = range;
  return {
    ...range,
    low: { ...low, value: Math.max(low.value - spread - down, leastValueOf(range, 1)) },
    high: { ...high, value: high.value + spread + up },
    uncertainty,
  };
}

/** The least that a position can be worth. */
export function leastValueOf({ low, canCostHolder }: PriceRange, quantity: number): number {
  return quantity < 0 || canCostHolder || low.value < 0 ? -Infinity : 0;
}
