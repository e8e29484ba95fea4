// What lower and higher correlations do to a trade's price, and the correlation that its mark implies.
import { CORRELATION_SCENARIOS, type CorrelationKind } from '../../calibration/cell.ts';
import type { Estimate } from '../../math/statistics.ts';
import type { CorrelationRisk } from '../assessment.ts';
import { estimateOf, REPLICATE_COUNT, type Replicates } from '../measures/jackknife.ts';
import { correlationWidthsOf } from '../measures/prudent-value.ts';
import type { Basis, Policy } from '../policy/policy.ts';
import { CORRELATION_LEVELS, meanCorrelations } from '../pricing/correlations.ts';
import type { PricedCell } from '../pricing/plan.ts';
import type { PlacedTrade } from './market-range.ts';
import { leastValueOf, type PriceRange, priceIn } from './range.ts';

/** The change in price under each kind's low and then its high correlations. None for a trade that has no correlation. */
function movesOf(basis: Basis, { market, slot, live }: PlacedTrade): Replicates[] {
  const cells = market.correlationCells;
  if (!cells || !live) return [];
  const priceOf = (cell: PricedCell): Replicates => priceIn(basis === 'market' ? cell.anchored : cell, slot);
  const central = priceOf(cells.central);
  return cells.variants.map((variant) => priceOf(variant ?? cells.central).map((price, at) => price - central[at]));
}

export function withCorrelations<Range extends PriceRange>(range: Range, basis: Basis, placed: PlacedTrade): Range {
  const moves = movesOf(basis, placed);
  if (moves.length === 0) return range;
  const correlationMoves = Array.from({ length: REPLICATE_COUNT }, (_, at) => moves.map((move) => move[at]));
  const { down, up } = correlationWidthsOf(correlationMoves[0]);
  const { low, high } = range;
  return {
    ...range,
    low: { ...low, value: Math.max(low.value - down, leastValueOf(range, 1)) },
    high: { ...high, value: high.value + up },
    correlationMoves,
  };
}

export function correlationRisksOf(policy: Policy, placed: PlacedTrade, independent: number): CorrelationRisk[] {
  const links = placed.market.plan.joint?.links;
  const moves = movesOf(policy.basis, placed).map(estimateOf);
  if (!links?.ok || moves.length === 0) return [];
  const { mark } = placed.trade;
  return CORRELATION_SCENARIOS.flatMap(({ kind }, at): CorrelationRisk[] => {
    const levels = meanCorrelations(links.value.correlations, kind);
    if (!levels) return [];
    const [low, high] = moves.slice(2 * at);
    const isClear = ({ value, standardError }: Estimate): boolean =>
      Math.abs(value) > policy.standardErrors * standardError;
    const points = CORRELATION_LEVELS.map((level, index) => ({
      correlation: levels[level],
      price: independent + [low.value, 0, high.value][index],
    })).filter((_, index) => index === 1 || isClear(index === 0 ? low : high));
    const least = kind === 'currency' ? -1 : -1 / (placed.market.plan.members.length - 1);
    const implied = mark === null ? null : impliedCorrelation(kind, points, mark);
    const prices = { low: independent + low.value, high: independent + high.value };
    return [{ kind, ...levels, prices, implied: implied !== null && implied >= least ? implied : null }];
  });
}

/**
 * On the line through the two priced points nearest to the mark. How far underlyings drift apart goes with the root of
 * one less their correlation, so a basket's price is nearly straight in that; a quanto's is in the correlation itself.
 */
function impliedCorrelation(
  kind: CorrelationKind,
  points: readonly { correlation: number; price: number }[],
  mark: number,
): number | null {
  const rising = points.toSorted((a, b) => a.price - b.price);
  const isMonotone = points.length === 2 || (points.length === 3 && rising[1] === points[1]);
  if (!isMonotone) return null;
  const [from, to] = mark > rising[1].price ? rising.slice(-2) : rising;
  const power = kind === 'currency' ? 1 : 2;
  const [start, end] = [from, to].map(({ correlation }) => (1 - correlation) ** (1 / power));
  const distance = start + ((end - start) * (mark - from.price)) / (to.price - from.price);
  return distance >= 0 ? 1 - distance ** power : null;
}
